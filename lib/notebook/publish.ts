// Publishing from a notebook, which says what was written and links to it.
import { isAbsolute, relative, sep } from "node:path";
import { outputRoot, projectRoot } from "../report/output.js";
import { type Publication, publishFrom } from "../report/publish.js";
import { inNotebook } from "./display.js";
import { type Link, remark } from "./lesson/remark.js";

/**
 * Writes `data/NAME.csv` and `figures/NAME.svg`, `.png`, `.pdf` and, where pgfplots can draw it, `.tex`, and
 * records the figure for the gallery and the report. Nothing is written unless every format can be made.
 * In a notebook it shows a link to each file.
 * @example await publish("my-error", { figure, rows, caption: "Error against the number of sensors." })
 */
export async function publish(name: string, publication: Publication): Promise<void> {
  const files = await publishFrom({}, name, publication);
  if (inNotebook()) remark("Saved", linksTo(files));
}

/** Links to published files, for the running notebook. A file that shares its name with the last shows its ending. */
export function linksTo(files: readonly string[]): Link[] {
  const root = outputRoot();
  const paths = files.map((file) => relative(root, file).split(sep));
  const stems = paths.map((parts) => parts.join("/").replace(/(\.plot\.csv|\.\w+)$/, ""));
  return paths.map((parts, index) => ({
    text: parts.join("/").slice(stems[index] === stems[index - 1] ? stems[index].length : 0),
    address: [addressOf(root), ...parts.map(encodeURIComponent)].join("/"),
  }));
}

/**
 * Jupyter serves the project, so a folder in it is given from the notebook's own. Any other is given in full:
 * the `figures` command publishes to a scratch folder, and then rewrites that path as the project's.
 */
function addressOf(root: string): string {
  const fromProject = relative(projectRoot(), root);
  if (fromProject.split(sep)[0] === ".." || isAbsolute(fromProject)) return root;
  return relative(process.cwd(), root).split(sep).map(encodeURIComponent).join("/") || ".";
}
