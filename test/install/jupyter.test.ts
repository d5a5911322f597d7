import { readdirSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { launchChromium } from "../support/chromium.js";
import { repository, runCli, startCli, succeed } from "../support/cli.js";
import { temporaryFolder } from "../support/folders.js";
import { outputsOf } from "../support/notebooks.js";
import { requireProgram } from "../support/programs.js";

const NOTEBOOK = "08-thresholds.ipynb";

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

test("lab opens a notebook that runs offline and shows its chart, table and equations", async (context) => {
  requireProgram(context, "jupyter-notebook");
  const study = await newStudy();
  const lab = startCli(["lab", "--no-browser", "--allow-root", "--ip=127.0.0.1"], study);
  context.onTestFinished(async () => {
    lab.child.kill();
    await lab.finished;
  });
  const address = /(http:\/\/127\.0\.0\.1:\d+)\/\S*(\?token=\w+)/;
  await expect.poll(() => lab.output.stderr, { timeout: 60_000 }).toMatch(address);
  const [, origin, token] = lab.output.stderr.match(address);

  const page = await (await launchChromium(context)).newPage({ viewport: { width: 1200, height: 900 } });
  page.setDefaultTimeout(180_000);
  await page.goto(`${origin}/notebooks/${NOTEBOOK}${token}`);
  await page.waitForFunction("window.Jupyter?.notebook?.kernel?.info_reply?.implementation === 'tslab'");
  await page.click("#celllink");
  await page.click("#run_all_cells");
  await page
    .locator(".input_prompt", { hasText: `[${study.codeCells}]` })
    .or(page.locator(".output_stderr"))
    .first()
    .waitFor();
  await page.locator(".text_cell_render .MathJax").first().waitFor();

  expect(await page.locator(".output_stderr").allInnerTexts()).toEqual([]);
  expect(await page.locator(".MathJax_Error, .merror, .noError").allInnerTexts()).toEqual([]);
  expect(await page.locator(".output_html table td:visible").count()).toBeGreaterThan(4);
  const chart = page.locator(".output_png img").first();
  expect(await chart.evaluate((image) => image.naturalWidth)).toBeGreaterThan(400);
  expect((await chart.boundingBox()).height).toBeGreaterThan(200);
  if (process.env.SCREENSHOT) {
    const { height } = await page.locator("#notebook").boundingBox();
    await page.setViewportSize({ width: 1200, height: Math.ceil(height) + 150 });
    await page.screenshot({ path: process.env.SCREENSHOT });
  }
});
