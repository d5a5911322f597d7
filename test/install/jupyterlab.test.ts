// JupyterLab is not in Debian, so its own output area and Plotly's extension are bundled from npm into a page.
import { readFileSync } from "node:fs";
import { createRequire } from "node:module";
import { join } from "node:path";
import { expect, test } from "vitest";
import { launchChromium } from "../support/chromium.js";
import { runCli } from "../support/cli.js";
import { temporaryFolder } from "../support/folders.js";
import { notebookOf, outputsOf } from "../support/notebooks.js";
import { folderWithPackages } from "../support/npm.js";
import { CHART_CELLS, expectLiveCharts } from "./live-charts.js";

const PACKAGES = [
  "@jupyterlab/rendermime@4.6.6",
  "@jupyterlab/outputarea@4.6.6",
  "jupyterlab-plotly@5.24.1",
  "esbuild@0.28.2",
];

const ENTRY = `
import { OutputArea, OutputAreaModel } from "@jupyterlab/outputarea";
import { RenderMimeRegistry, standardRendererFactories } from "@jupyterlab/rendermime";
import "@jupyterlab/outputarea/style/base.css";
import "@jupyterlab/rendermime/style/base.css";
import { Widget } from "@lumino/widgets";
import extensions from "jupyterlab-plotly/lib/plotly-renderer.js";

window.showOutputs = ({ values, trusted, withExtension }) => {
  const rendermime = new RenderMimeRegistry({ initialFactories: standardRendererFactories });
  if (withExtension) rendermime.addFactory(extensions[0].rendererFactory, extensions[0].rank);
  Widget.attach(new OutputArea({ model: new OutputAreaModel({ values, trusted }), rendermime }), document.body);
};`;

const BASE = "http://127.0.0.1/user/ada/";
const PAGE = `<!doctype html><meta charset="utf-8"><link rel="stylesheet" href="lab.css">
<script id="jupyter-config-data" type="application/json">{"baseUrl": "/user/ada/"}</script>
<body><script src="lab.js"></script></body>`;

async function bundleLab() {
  const folder = await folderWithPackages(...PACKAGES);
  const { outputFiles } = await createRequire(join(folder, "package.json"))("esbuild").build({
    stdin: { contents: ENTRY, resolveDir: folder },
    // As in JupyterLab, the extension shares the application's widgets.
    alias: { "@lumino/widgets": "@lumino/widgets" },
    absWorkingDir: folder,
    bundle: true,
    write: false,
    outfile: "lab.js",
    loader: { ".svg": "text" },
    define: { global: "globalThis" },
    logLevel: "error",
  });
  return { "lab.js": outputFiles[0].text, "lab.css": outputFiles[1].text };
}

test("JupyterLab's renderer shows live charts of a steady size, with and without Plotly's extension", async (context) => {
  const browser = await launchChromium(context);
  const cwd = temporaryFolder({ "notebooks/charts.ipynb": notebookOf(...CHART_CELLS) });
  const study = { cwd, env: { JUPYTER_DATA_DIR: cwd } };
  for (const command of [["kernel"], ["figures", "charts"]])
    expect(await runCli(command, study)).toMatchObject({ status: 0 });
  const values = outputsOf(cwd, "notebooks/charts.ipynb").flat();
  // Jupyter's server joins the lines that a notebook file keeps apart.
  for (const { data } of values) data["text/html"] = data["text/html"].join("");
  const { width, height } = values[0].data["application/vnd.plotly.v1+json"].layout;
  const plotly = readFileSync(join(cwd, "kernels/ordered-sensing/plotly.js"));
  const lab = { "lab.html": PAGE, ...(await bundleLab()) };
  const registered = { ...lab, "kernelspecs/ordered-sensing/plotly.js": plotly };

  const open = async (files, setting) => {
    const page = await browser.newPage({ viewport: { width: 1100, height: 1200 } });
    page.setDefaultTimeout(120_000);
    await page.route("**", (route) => {
      const body = files[route.request().url().replace(BASE, "")];
      return route.fulfill(body ? { body } : { status: 404 });
    });
    await page.goto(`${BASE}lab.html`);
    await page.evaluate((shown) => window.showOutputs(shown), { values, ...setting });
    return page.locator(".jp-OutputArea-output");
  };
  const expectPicture = async (outputs) => {
    const picture = outputs.first().locator("img");
    await expect.poll(() => picture.boundingBox(), { timeout: 60_000 }).toMatchObject({ width, height });
    expect(await outputs.allInnerTexts()).toEqual(CHART_CELLS.map(() => ""));
  };

  await expectPicture(await open(registered, { trusted: false }));
  await expectPicture(await open(lab, { trusted: true }));
  await expectLiveCharts(await open(registered, { trusted: true }), { width, height });
  const extended = await open(lab, { trusted: true, withExtension: true });
  await expectPicture(extended);
  await expectLiveCharts(extended, { width, height });
});
