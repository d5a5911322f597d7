// The settings with which `lab` starts Jupyter. They last for one run, and the user's own files are left alone.
import { join } from "node:path";
import { writeAtomically } from "../report/atomic-write.js";
import { HINT_CLASS } from "./live-chart.js";

/**
 * JupyterLab's HTML export is sanitised by default, and nbconvert's sanitiser prints pictures, paragraphs and table
 * headings as their source. This one keeps them. It still lets through no script, style or event handler.
 */
const SANITISER = `
def clean_html(html):
    import re, bleach, bs4
    page = bs4.BeautifulSoup(html.decode() if isinstance(html, bytes) else str(html), "html.parser")
    for element in page.select("script, style, .${HINT_CLASS}"):
        element.extract()
    tags = "br del div h1 h2 h3 h4 h5 h6 hr img p pre span sub sup table tbody td th thead tr".split()
    def is_safe(tag, name, value):
        if name == "href":
            return bool(re.match(r"https?://|mailto:|[^:]*$", value))
        return name in ("alt", "class", "id", "title", "width") or (tag, name) == ("img", "src")
    protocols = ["data", "http", "https", "mailto"]
    return bleach.clean(str(page), tags=[*bleach.ALLOWED_TAGS, *tags], attributes=is_safe, protocols=protocols)

c.HTMLExporter.filters = {"clean_html": clean_html}
`;

/** Serves a project and shows its notebooks. Notebook 6 has its own names for both, of which later ones complain. */
function rootedAt(project: string): string {
  return `
import sys
if "notebook.notebookapp" in sys.modules:
    c.NotebookApp.notebook_dir = ${JSON.stringify(project)}
    c.NotebookApp.default_url = "/tree/notebooks"
else:
    c.ServerApp.root_dir = ${JSON.stringify(project)}
    c.LabApp.default_url = "/lab/tree/notebooks"
    c.JupyterNotebookApp.default_url = "/tree/notebooks"
`;
}

/** Tab shows each word's doc comment, and waits longer than a second for the compiler. */
const LAB_DEFAULTS = {
  "@jupyterlab/completer-extension:manager": { showDocumentationPanel: true, providerTimeout: 10_000 },
};

/** Fills a folder for JUPYTER_CONFIG_PATH. Without a project, Jupyter chooses what to serve. */
export async function writeJupyterSettings(folder: string, project: string | undefined): Promise<void> {
  const python = SANITISER + (project === undefined ? "" : rootedAt(project));
  for (const application of ["server", "lab", "notebook"])
    await writeAtomically(join(folder, `jupyter_${application}_config.py`), python);
  await writeAtomically(
    join(folder, "labconfig", "default_setting_overrides.json"),
    JSON.stringify(LAB_DEFAULTS),
  );
}
