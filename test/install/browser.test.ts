import { readFileSync } from "node:fs";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import type { Page } from "playwright-core";
import { expect, test, vi } from "vitest";
import { exportFigure, publish } from "../../dist/index.js";
import { recordClaims } from "../../dist/report/claims.js";
import { fontFile } from "../../dist/report/render/fonts.js";
import { plotlySource } from "../../dist/report/render/plotly-source.js";
import { renderSvg } from "../../dist/report/render/svg.js";
import { awkward, awkwardChart, errorChart, errorRows } from "../report/samples.js";
import { launchChromium, troublesOf } from "../support/chromium.js";
import { runCli } from "../support/cli.js";
import { temporaryFolder } from "../support/folders.js";

/** Opens a file, waits for its charts, and gives its troubles. */
async function open(page: Page, path: string): Promise<string[]> {
  const url = pathToFileURL(path).href;
  const troubles = troublesOf(page, url);
  page.setDefaultTimeout(120_000);
  await page.goto(url);
  await page.waitForFunction(() =>
    [...document.querySelectorAll(".plot")].every((plot) => plot.querySelector(".legendtext")),
  );
  return troubles;
}

test("our layout is Chromium's to within half a pixel", async (context) => {
  const figure = errorChart({ title: "Error against sensors" });
  Object.assign(figure.layout, { width: 640, height: 440 });
  figure.layout.annotations = [{ x: 70, y: -3, text: "a <b>note</b><br>on two lines", borderwidth: 1 }];

  const page = await (await launchChromium(context)).newPage();
  await page.setContent(`<div id="ours">${await renderSvg(figure)}</div><div id="theirs"></div>`);
  await page.addScriptTag({ content: await plotlySource() });
  const faces = [
    [false, false],
    [false, true],
    [true, false],
  ].map(([bold, italic]) => ({
    source: `url(data:font/ttf;base64,${readFileSync(fontFile(bold, italic), "base64")})`,
    traits: { weight: bold ? "700" : "400", style: italic ? "italic" : "normal" },
  }));
  await page.evaluate(
    async ({ faces, figure }) => {
      for (const { source, traits } of faces)
        document.fonts.add(await new FontFace("Arimo", source, traits).load());
      await window.Plotly.newPlot("theirs", figure.data, figure.layout, { staticPlot: true });
    },
    { faces, figure },
  );
  const [ours, theirs] = await page.evaluate(() =>
    [...document.querySelectorAll("#ours, #theirs")].map((root) => {
      const origin = root.getBoundingClientRect();
      return [...root.querySelectorAll("text, .js-line, .point, .annotation .bg")]
        .filter((part) => part.localName !== "text" || part.textContent)
        .map((part) => {
          const { x, y, width, height } = part.getBoundingClientRect();
          return { name: part.textContent, box: [x - origin.x, y - origin.y, width, height] };
        });
    }),
  );
  expect(ours.length).toBeGreaterThan(25);
  expect(ours.map(({ name }) => name)).toEqual(theirs.map(({ name }) => name));
  const gaps = ours.flatMap(({ box }, part) =>
    box.map((length, side) => Math.abs(length - theirs[part].box[side])),
  );
  expect(Math.max(...gaps)).toBeLessThanOrEqual(0.5);
});

test("an exported page draws offline, with users' text as written", async (context) => {
  const path = join(temporaryFolder(), "figure.html");
  const figure = awkwardChart();
  figure.layout.meta = "</script><!--<script>";
  await exportFigure(figure, path);
  const page = await (await launchChromium(context)).newPage();
  const troubles = await open(page, path);
  expect(await page.title()).toBe(awkward[0]);
  expect(await page.evaluate(() => [...document.fonts].map(({ status }) => status))).toEqual([
    "loaded",
    "loaded",
  ]);
  expect(await page.locator(".legendtext").allTextContents()).toEqual(awkward);
  expect(troubles).toEqual([]);
});

test("the report works offline on a phone: charts, captions, parameters, data and claims", async (context) => {
  const root = temporaryFolder();
  vi.stubEnv("ORDERED_SENSING_OUT", root);
  const parameters = { slot: { report: 0.1 }, [awkward[0]]: [1, Infinity] };
  await publish("1 error", {
    figure: errorChart(),
    rows: errorRows,
    caption: "Errors.",
    parameters,
    dpi: 50,
  });
  await publish("2-names", { figure: awkwardChart(), rows: [{ name: "γ" }], caption: awkward[0], dpi: 50 });
  await recordClaims("1 error", [{ claim: awkward[0], computed: "x".repeat(80), verdict: "holds" }]);
  vi.unstubAllEnvs();
  const path = join(temporaryFolder(), "report.html");
  expect(await runCli(["report", "--from", root, "--out", path])).toMatchObject({ status: 0, stderr: "" });

  const phone = { viewport: { width: 360, height: 740 }, isMobile: true, hasTouch: true, offline: true };
  const page = await (await launchChromium(context)).newPage(phone);
  const troubles = await open(page, path);
  const texts = (selector: string) => page.locator(selector).allTextContents();
  expect(await texts("figcaption")).toEqual(["Errors.", awkward[0]]);
  expect(await texts(".parameters div")).toEqual(["Time of a report, τ 0.1", `${awkward[0]} 1, Infinity`]);
  expect(await texts("td")).toEqual([awkward[0], "x".repeat(80), "holds", "1 error"]);
  expect(await page.evaluate(() => document.documentElement.scrollWidth)).toBe(360);

  const chart = page.locator(".plot").first();
  const [plot, legend] = await Promise.all(
    [".xtitle", ".legend"].map((part) => chart.locator(part).boundingBox()),
  );
  expect(legend.y).toBeGreaterThanOrEqual(plot.y + plot.height - 1);
  await chart.locator(".legendtoggle").first().click();
  await expect.poll(() => chart.locator(".scatterlayer .js-line").count()).toBe(2);

  const [download] = await Promise.all([
    page.waitForEvent("download"),
    page.getByText("Download 2-names").click(),
  ]);
  expect(download.suggestedFilename()).toBe("2-names.csv");
  expect(readFileSync(await download.path(), "utf8")).toBe("name\nγ\n");
  await page.locator("td a").click();
  expect(await page.locator(":target h2").textContent()).toBe("1 error");
  expect(troubles).toEqual([]);
});
