// Jupyter's other programs: nbconvert, and Notebook 6, which is the one in Debian.
import { readdirSync, readFileSync, rmSync, statSync, symlinkSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { repository, runCli, succeed } from "../support/cli.js";
import { temporaryFolder } from "../support/folders.js";
import { notebookOf, outputsOf } from "../support/notebooks.js";
import { requireProgram } from "../support/programs.js";
import { addCharts, newStudy, openLab } from "./jupyter-server.js";
import { CHART_CELLS, expectLiveCharts } from "./live-charts.js";

test("every notebook is valid nbformat, has been run, and names our kernel", async (context) => {
  const nbconvert = requireProgram(context, "jupyter-nbconvert");
  const [python, ...pythonOptions] = readFileSync(nbconvert, "utf8")
    .split("\n")[0]
    .slice(2)
    .trim()
    .split(" ");
  const folder = join(repository, "notebooks");
  const names = readdirSync(folder).filter((name) => name.endsWith(".ipynb"));
  expect(names).toContain("00-start-here.ipynb");
  // nbformat mends some faults, such as a missing cell id, with only a warning.
  const validate = `import json, sys, warnings, nbformat
warnings.simplefilter("error", FutureWarning)
for name in sys.argv[1:]:
    print(name)
    nbformat.validate(json.load(open(name, encoding="utf-8")))`;
  await succeed(python, [...pythonOptions, "-c", validate, ...names], { cwd: folder });
  for (const name of names) {
    const { cells, metadata } = JSON.parse(readFileSync(join(folder, name), "utf8"));
    expect(metadata.kernelspec.name, name).toBe("ordered-sensing");
    expect(
      cells.filter((cell) => cell.execution_count === null),
      name,
    ).toEqual([]);
  }
});

test("nbconvert runs a notebook on the registered kernel, and can go on after a failure", async (context) => {
  const nbconvert = requireProgram(context, "jupyter-nbconvert");
  const study = await newStudy();
  const path = join(study.cwd, "notebooks", "trial.ipynb");
  writeFileSync(path, notebookOf('const kept = 7; throw new Error("no luck")', "kept", CHART_CELLS[0]));
  await runCli(["kernel"], study);
  const options = ["--execute", "--allow-errors", "--ExecutePreprocessor.kernel_name=ordered-sensing"];
  await succeed(nbconvert, ["--to", "notebook", "--inplace", ...options, path], study);
  const [[failure], [kept], [chart]] = outputsOf(path);
  expect([failure.text[0], ...kept.text]).toEqual(["Error: no luck\n", "7\n"]);
  expect(Object.keys(chart.data)).toEqual(
    expect.arrayContaining(["application/vnd.plotly.v1+json", "image/png"]),
  );
});

test("in Notebook 6 a chart is a picture until it is run, and then live", async (context) => {
  const program = requireProgram(context, "jupyter-notebook");
  const version = await succeed(program, ["--version"]);
  context.skip(
    !version.startsWith("6.") && process.env.CI !== "ordered-sensing",
    "Notebook 6 is not installed",
  );
  const study = await newStudy();
  const path = await addCharts(study);
  // With JupyterLab on the PATH, `lab` would choose that.
  const PATH = temporaryFolder();
  symlinkSync(program, join(PATH, "jupyter-notebook"));
  const { page, base } = await openLab(
    context,
    { ...study, env: { ...study.env, PATH, HOME: PATH } },
    "NotebookApp",
  );
  await page.getByText("charts.ipynb").waitFor();
  await page.goto(`${base}notebooks/notebooks/charts.ipynb`);
  await page.waitForFunction("window.Jupyter?.notebook?.kernel?.info_reply?.implementation === 'tslab'");

  const charts = page.locator(".output_html");
  const picture = charts.first().locator("img");
  await expect.poll(() => picture.evaluate((image) => image.naturalWidth)).toBeGreaterThan(900);
  const { width, height } = await picture.boundingBox();
  expect(await charts.first().innerText()).toContain("For the live chart");

  // Version 0.1.0 registered the kernel without it.
  rmSync(join(study.env.JUPYTER_DATA_DIR, "kernels", "ordered-sensing", "plotly.js"));
  await page.evaluate("Jupyter.notebook.clear_all_output(); Jupyter.notebook.execute_all_cells()");
  await page.locator(".input_prompt", { hasText: `[${CHART_CELLS.length}]` }).waitFor();
  await expectLiveCharts(charts, { width, height });
  await page.evaluate("Jupyter.notebook.save_notebook()");
  expect(statSync(path).size).toBeLessThan(500_000);
});
