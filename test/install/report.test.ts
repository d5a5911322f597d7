import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { createCanvas, loadImage } from "@napi-rs/canvas";
import { expect, test, vi } from "vitest";
import { lineChart } from "../../dist/index.js";
import { recordClaims } from "../../dist/report/claims.js";
import { publishFrom } from "../../dist/report/publish.js";
import { errorChart, errorRows } from "../report/samples.js";
import { launchChromium } from "../support/chromium.js";
import { runCli } from "../support/cli.js";
import { temporaryFolder } from "../support/folders.js";

test("the report names the paper's figures, and its panels stack on a phone and keep the slider's place", async (context) => {
  const root = temporaryFolder();
  vi.stubEnv("ORDERED_SENSING_OUT", root);
  const rows = [1, 2].flatMap((step) =>
    [1, 2, 3].flatMap((part) => [1, 2].map((x) => ({ step, part, x, y: step * part * x }))),
  );
  const figure = lineChart(rows, { x: "x", y: "y", panels: "part", slider: "step" });
  await publishFrom({ paperFigure: "3" }, "03-x", {
    figure,
    rows,
    title: "Errors",
    caption: "Of DP.",
    dpi: 50,
  });
  await recordClaims("03-x", [
    { claim: "Theirs", where: "§III", computed: 1, verdict: "holds" },
    { claim: "Ours", computed: 1, verdict: "holds" },
  ]);
  vi.unstubAllEnvs();
  const path = join(root, "report.html");
  expect(await runCli(["report", "--from", root, "--out", path])).toMatchObject({ status: 0, stderr: "" });

  const page = await (await launchChromium(context)).newPage({ viewport: { width: 1000, height: 900 } });
  page.setDefaultTimeout(120_000);
  await page.goto(pathToFileURL(path).href);
  const texts = (selector) => page.locator(selector).allTextContents();
  expect(await texts("h2")).toEqual([
    "Figure 3. Errors",
    "What the paper says",
    "Checks",
    "Names and symbols",
  ]);
  expect(await texts("nav a")).toEqual(await texts("h2"));
  expect(await texts("td:first-child")).toEqual(["Theirs§III", "Ours"]);
  expect(await page.locator("header").textContent()).toContain("arXiv:1105.6120");

  const shown = () =>
    page.evaluate(() => {
      const boxes = [...document.querySelectorAll(".nsewdrag")].map((area) => area.getBoundingClientRect());
      const { data, layout } = document.querySelector(".js-plotly-plot");
      return {
        rows: new Set(boxes.map(({ top }) => Math.round(top))).size,
        fits: boxes.every(({ right, width }) => right <= window.innerWidth && width > 200),
        step: layout.sliders[0].active,
        ends: data.filter(({ visible }) => visible).map(({ y }) => y.at(-1)),
      };
    });
  const rail = page.locator(".slider-rail-touch-rect");
  await rail.click({ position: { x: (await rail.boundingBox()).width - 3, y: 10 }, force: true });
  const moved = { fits: true, step: 1, ends: [4, 8, 12] };
  await expect.poll(shown, { timeout: 60_000 }).toEqual({ ...moved, rows: 1 });
  await page.setViewportSize({ width: 360, height: 740 });
  await expect.poll(shown, { timeout: 60_000 }).toEqual({ ...moved, rows: 3 });
});

/** The mean of the pixels of a page or of a part, from 0 to 255. */
async function brightness(part) {
  const context = createCanvas(200, 200).getContext("2d");
  context.drawImage(await loadImage(await part.screenshot()), 0, 0, 200, 200);
  const reds = context.getImageData(0, 0, 200, 200).data.filter((_, index) => index % 4 === 0);
  return reds.reduce((sum, red) => sum + red, 0) / reds.length;
}

test("a chart is whole on paper, is a picture without scripts, and stays light in a darkened browser", async (context) => {
  const root = temporaryFolder();
  vi.stubEnv("ORDERED_SENSING_OUT", root);
  await publishFrom({}, "f", { figure: errorChart(), rows: errorRows, caption: "", dpi: 50 });
  vi.unstubAllEnvs();
  const path = join(root, "report.html");
  expect(await runCli(["report", "f", "--from", root, "--out", path])).toMatchObject({ status: 0 });
  const browser = await launchChromium(context);
  const open = async (options) => {
    const page = await browser.newPage({ viewport: { width: 1400, height: 900 }, ...options });
    page.setDefaultTimeout(120_000);
    await page.goto(pathToFileURL(path).href);
    return page;
  };
  const showing = (page) => Promise.all([".plot", ".picture"].map((part) => page.locator(part).isVisible()));

  const plain = await open({ javaScriptEnabled: false });
  expect(await showing(plain)).toEqual([false, true]);
  expect((await plain.locator(".picture").boundingBox()).height).toBeGreaterThan(200);

  const page = await open({});
  await page.locator(".legendtext").first().waitFor();
  expect(await showing(page)).toEqual([true, false]);
  const session = await page.context().newCDPSession(page);
  await session.send("Emulation.setAutoDarkModeOverride", { enabled: true });
  // With a light scheme, Chromium darkens even a page that asks it not to. The chart keeps its white.
  expect(await brightness(page)).toBeLessThan(160);
  expect(await brightness(page.locator(".plot"))).toBeGreaterThan(200);
  await page.emulateMedia({ colorScheme: "dark" });
  expect(await brightness(page)).toBeGreaterThan(200);

  await page.emulateMedia({ media: "print" });
  await page.setViewportSize({ width: 300, height: 900 });
  expect(await showing(page)).toEqual([false, true]);
  const { x, width } = await page.locator(".picture").boundingBox();
  expect(x + width).toBeLessThanOrEqual(300);
});
