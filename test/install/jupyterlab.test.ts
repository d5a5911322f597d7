// The whole of JupyterLab, used as a reader would use it: through its menus and keys.
import { mkdirSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import type { Page } from "playwright-core";
import { expect, test } from "vitest";
import { repository } from "../support/cli.js";
import { requireProgram } from "../support/programs.js";
import { addCharts, newStudy, openLab } from "./jupyter-server.js";
import { CHART_CELLS, expectLiveCharts } from "./live-charts.js";

const patiently = { timeout: 120_000 };

/** Takes effect at the next load of the page. Every cell is drawn, and not only those in view. */
function setUpLab({ env }, { plotlyExtension }) {
  const folder = join(env.JUPYTER_CONFIG_DIR, "labconfig");
  mkdirSync(folder, { recursive: true });
  const write = (name, value) => writeFileSync(join(folder, name), JSON.stringify(value));
  write("page_config.json", {
    disabledExtensions: {
      "@jupyterlab/plotly-extension": !plotlyExtension,
      "@jupyterlab/apputils-extension:announcements": true,
    },
  });
  write("default_setting_overrides.json", {
    "@jupyterlab/notebook-extension:tracker": { windowingMode: "none" },
  });
}

async function choose(page: Page, menu: string, ...items: string[]) {
  await page.locator(".lm-MenuBar-itemLabel").getByText(menu, { exact: true }).click();
  for (const item of items) await page.locator(".lm-Menu-itemLabel").getByText(item, { exact: true }).click();
}

async function openNotebook(page: Page, name: string) {
  await page.locator(".jp-DirListing-item", { hasText: name }).dblclick();
  await page.getByText("TypeScript (ordered-sensing) | Idle").waitFor();
}

/** Runs every cell from the menu. */
async function runAll(page: Page) {
  await choose(page, "Edit", "Clear Outputs of All Cells");
  await choose(page, "Run", "Run All Cells");
  await page.locator(".jp-CodeCell .jp-InputPrompt", { hasText: /\d/ }).first().waitFor();
  await expect.poll(() => page.locator(".jp-InputPrompt", { hasText: "*" }).count(), patiently).toBe(0);
  expect(await page.locator('[data-mime-type$="stderr"]').allInnerTexts()).toEqual([]);
}

async function saveAndReload(page: Page) {
  const saved = page.waitForResponse(
    (response) => /\/checkpoints/.test(response.url()) && response.status() === 201,
  );
  await choose(page, "File", "Save Notebook");
  await saved;
  await page.goto(page.url());
}

async function screenshot(page: Page, name: string) {
  if (process.env.SCREENSHOTS) await page.screenshot({ path: join(process.env.SCREENSHOTS, `${name}.png`) });
}

test("charts are pictures until they are run, then live, and the HTML export holds them", async (context) => {
  requireProgram(context, "jupyter-lab");
  const study = await newStudy();
  const scripted = `<img src="x" onerror="document.title = 1"><a href="javascript:void 0">link</a><script>let hidden</script>`;
  await addCharts(study, "rows", `# A heading\n\nSome *prose*. ${scripted}`);
  setUpLab(study, { plotlyExtension: false });
  const { page } = await openLab(context, study, "ServerApp");
  await openNotebook(page, "charts.ipynb");

  const outputs = page.locator(".jp-OutputArea-output");
  const picture = outputs.first().locator("img");
  await expect.poll(() => picture.evaluate((image) => image.naturalWidth), patiently).toBeGreaterThan(900);
  const { width, height } = await picture.boundingBox();
  expect(await outputs.first().innerText()).toMatch(/^A picture\. For the live chart, run all cells.*\s*$/);
  await screenshot(page, "picture");

  await runAll(page);
  await expectLiveCharts(outputs, { width, height });
  expect(await page.getByText("For the live chart").count()).toBe(0);
  await screenshot(page, "live");
  await saveAndReload(page);
  await expect.poll(() => page.locator(".js-plotly-plot").count(), patiently).toBe(CHART_CELLS.length);

  await choose(page, "File", "Save and Export Notebook As", "HTML");
  expect(await page.locator(".jp-Dialog input[type=checkbox]").isChecked()).toBe(true);
  const [download] = await Promise.all([
    page.context().waitForEvent("download"),
    page.locator(".jp-Dialog .jp-mod-accept").click(),
  ]);
  const exported = await page.context().browser().newPage();
  await exported.setContent(readFileSync(await download.path(), "utf8"));
  const widths = await exported
    .locator(".jp-OutputArea img")
    .evaluateAll((images) => images.map((image) => image.naturalWidth > 900));
  expect(widths).toEqual(CHART_CELLS.map(() => true));
  expect(await exported.locator("th").allInnerTexts()).toEqual(["gain", "x", "y"]);
  expect(await exported.locator("h1").innerText()).toContain("A heading");
  expect((await exported.locator(".jp-RenderedHTMLCommon").allInnerTexts()).join()).not.toMatch(
    /[<{]|live chart/,
  );
  expect(await exported.locator('main script, [onerror], [href^="javascript"]').count()).toBe(0);
  await screenshot(exported, "export");

  setUpLab(study, { plotlyExtension: true });
  await page.reload();
  await page.locator(".jp-RenderedPlotly").first().waitFor();
  await expectLiveCharts(outputs, { width, height });
});

test("a lesson runs offline, its files open, and a new cell is completed, explained and stopped", async (context) => {
  requireProgram(context, "jupyter-lab");
  const study = await newStudy();
  setUpLab(study, { plotlyExtension: false });
  const { page } = await openLab(context, study, "ServerApp");
  await openNotebook(page, "00-start-here.ipynb");
  await runAll(page);
  await page.locator("mjx-container").first().waitFor();
  expect(await page.locator("mjx-merror").allInnerTexts()).toEqual([]);
  expect(await page.locator(".jp-OutputArea td").count()).toBeGreaterThan(4);
  const table = "data/00-start-here.csv";
  expect
    .soft(readFileSync(join(study.cwd, table), "utf8"))
    .toBe(readFileSync(join(repository, table), "utf8"));

  await page.locator(".jp-Notebook-footer").click();
  const cell = page.locator(".jp-CodeCell").last();
  const editor = cell.locator(".cm-content");
  const complete = async (typed, explanation) => {
    await page.keyboard.insertText(typed);
    await page.keyboard.press("Tab");
    await page.locator(".jp-Completer-docpanel", { hasText: explanation }).waitFor();
    await screenshot(page, "completion");
    await page.keyboard.press("Enter");
  };
  await editor.click();
  await complete('const long = await sweep({ vary: { scheme: ["maj', "ordered-map");
  await complete('"], senso', "sensors: number");
  expect(await editor.innerText()).toMatch(/scheme: \["majority"\], sensors$/);
  await page.keyboard.insertText(': [9] } }, { method: "monte-carlo", slots: 1e11, threads: 1 }');
  await page.keyboard.press("Shift+Tab");
  await page.locator(".jp-Tooltip", { hasText: "Evaluates every point" }).waitFor();
  await screenshot(page, "tooltip");
  await page.keyboard.insertText(")");
  await page.keyboard.press("Control+Enter");
  await cell.getByText(/^Working .* left/).waitFor();
  await choose(page, "Kernel", "Interrupt Kernel");
  const output = async () => (await cell.locator(".jp-OutputArea").innerText()).trim();
  await expect.poll(output, patiently).toMatch(/^Interrupted: [^\n]*$/);
  await screenshot(page, "stopped");

  await page.locator(`.jp-OutputArea a[href*="${table}"]`).first().click();
  await page.locator(".jp-CSVViewer").waitFor();
});
