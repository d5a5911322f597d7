import { readdirSync, readFileSync, rmSync, statSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { launchChromium } from "../support/chromium.js";
import { repository, runCli, startCli, succeed } from "../support/cli.js";
import { temporaryFolder } from "../support/folders.js";
import { notebookOf, outputsOf } from "../support/notebooks.js";
import { requireProgram } from "../support/programs.js";
import { CHART_CELLS, expectLiveCharts } from "./live-charts.js";

const NOTEBOOK = "00-start-here.ipynb";

/** A folder made by `init`, with Jupyter settings of its own, whose notebook has no outputs yet. */
async function newStudy() {
  const cwd = temporaryFolder();
  const folders = ["DATA", "CONFIG", "RUNTIME"].map((kind) => [`JUPYTER_${kind}_DIR`, join(cwd, kind)]);
  await runCli(["init", cwd]);
  const path = join(cwd, "notebooks", NOTEBOOK);
  const notebook = JSON.parse(readFileSync(path, "utf8"));
  const codeCells = notebook.cells.filter((cell) => cell.cell_type === "code");
  for (const cell of codeCells) Object.assign(cell, { outputs: [], execution_count: null });
  writeFileSync(path, JSON.stringify(notebook));
  return { cwd, env: Object.fromEntries(folders), path, codeCells: codeCells.length };
}

test("every notebook is valid nbformat, has been run, and names our kernel", async (context) => {
  const nbconvert = requireProgram(context, "jupyter-nbconvert");
  const [python, ...pythonOptions] = readFileSync(nbconvert, "utf8")
    .split("\n")[0]
    .slice(2)
    .trim()
    .split(" ");
  const folder = join(repository, "notebooks");
  const names = readdirSync(folder).filter((name) => name.endsWith(".ipynb"));
  expect(names).toContain(NOTEBOOK);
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

test("nbconvert runs a notebook on the registered kernel", async (context) => {
  const nbconvert = requireProgram(context, "jupyter-nbconvert");
  const study = await newStudy();
  await runCli(["kernel"], study);
  await succeed(nbconvert, ["--to", "notebook", "--execute", "--inplace", study.path], study);
  const outputs = outputsOf(study.path).flat();
  expect(outputs.filter((output) => output.name === "stderr")).toEqual([]);
  expect(outputs.some(({ data }) => data?.["application/vnd.plotly.v1+json"] && data["image/png"])).toBe(
    true,
  );
  const table = join("data", NOTEBOOK.replace(".ipynb", ".csv"));
  expect(readFileSync(join(study.cwd, table), "utf8")).toBe(readFileSync(join(repository, table), "utf8"));
});

/** Runs `lab` until the test ends, under a base URL as on a shared server, and opens a notebook in Chromium. */
async function openInJupyter(context, study, notebook) {
  requireProgram(context, "jupyter-notebook");
  const options = ["--no-browser", "--allow-root", "--ip=127.0.0.1", "--NotebookApp.base_url=/user/ada/"];
  const lab = startCli(["lab", ...options], study);
  context.onTestFinished(async () => {
    lab.child.kill();
    await lab.finished;
  });
  const address = /(http:\/\/127\.0\.0\.1:\d+)\/\S*(\?token=\w+)/;
  await expect.poll(() => lab.output.stderr, { timeout: 120_000 }).toMatch(address);
  const [, origin, token] = lab.output.stderr.match(address);
  const page = await (await launchChromium(context)).newPage({ viewport: { width: 1200, height: 900 } });
  page.setDefaultTimeout(180_000);
  await page.goto(`${origin}/user/ada/notebooks/${notebook}${token}`);
  await page.waitForFunction("window.Jupyter?.notebook?.kernel?.info_reply?.implementation === 'tslab'");
  return page;
}

/** Runs every cell from the menu, and waits for the last one or for an error. */
async function runAll(page, codeCells) {
  await page.click("#celllink");
  await page.click("#run_all_cells");
  await page
    .locator(".input_prompt", { hasText: `[${codeCells}]` })
    .or(page.locator(".output_stderr"))
    .first()
    .waitFor();
}

test("in Notebook 6 a chart is a picture until it is trusted, and then live, also when reopened", async (context) => {
  const study = await newStudy();
  const path = join(study.cwd, "notebooks", "charts.ipynb");
  writeFileSync(path, notebookOf(...CHART_CELLS));
  expect(await runCli(["figures", "charts"], study)).toMatchObject({ status: 0 });
  expect(statSync(path).size).toBeLessThan(500_000);
  const page = await openInJupyter(context, study, "charts.ipynb");
  const charts = page.locator(".output_html");
  const picture = charts.first().locator("img");
  await expect.poll(() => picture.evaluate((image) => image.naturalWidth)).toBeGreaterThan(900);
  const { width, height } = await picture.boundingBox();
  expect(await page.locator(".js-plotly-plot").count()).toBe(0);

  // Version 0.1.0 registered the kernel without it.
  rmSync(join(study.env.JUPYTER_DATA_DIR, "kernels", "ordered-sensing", "plotly.js"));
  await page.evaluate("Jupyter.notebook.clear_all_output()");
  await runAll(page, CHART_CELLS.length);
  await expectLiveCharts(charts, { width, height });

  await page.evaluate("Jupyter.notebook.save_notebook()");
  await page.reload();
  await expectLiveCharts(charts, { width, height });
  expect(statSync(path).size).toBeLessThan(500_000);
});

test("lab opens a notebook that runs offline and shows its chart, table and equations", async (context) => {
  const study = await newStudy();
  const page = await openInJupyter(context, study, NOTEBOOK);
  await runAll(page, study.codeCells);
  await page.locator(".text_cell_render .MathJax").first().waitFor();

  expect(await page.locator(".output_stderr").allInnerTexts()).toEqual([]);
  expect(await page.locator(".MathJax_Error, .merror, .noError").allInnerTexts()).toEqual([]);
  expect(await page.locator(".output_html table td:visible").count()).toBeGreaterThan(4);
  expect((await page.locator(".js-plotly-plot").first().boundingBox()).height).toBeGreaterThan(200);
  if (process.env.SCREENSHOT) {
    const { height } = await page.locator("#notebook").boundingBox();
    await page.setViewportSize({ width: 1200, height: Math.ceil(height) + 150 });
    await page.screenshot({ path: process.env.SCREENSHOT });
  }
});
