// An exported chart in Chromium, as a reader zooms it, hides a curve and moves its slider.
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { expect, test } from "vitest";
import { exportFigure, heatMap, lineChart } from "../../dist/index.js";
import { gridRows } from "../report/samples.js";
import { launchChromium } from "../support/chromium.js";
import { temporaryFolder } from "../support/folders.js";

async function opened(context, figure) {
  const path = join(temporaryFolder(), "chart.html");
  await exportFigure(figure, path);
  const page = await (await launchChromium(context)).newPage({ viewport: { width: 900, height: 700 } });
  await page.goto(pathToFileURL(path).href);
  await page.waitForSelector(".js-plotly-plot .nsewdrag");
  return page;
}

const texts = (page, selector) => page.locator(`.js-plotly-plot ${selector}`).allTextContents();
const ticks = async (page) => [await texts(page, ".xtick text"), await texts(page, ".ytick text")];
const eventually = (read) => expect.poll(read, { timeout: 20_000 });

const lines = [0, 0.5, 1, 1e-12].map((y, x) => ({ x: x + 1, y }));
const cells = Array.from({ length: 10_000 }, (_, z) => ({ x: z % 100, y: Math.floor(z / 100), z }));

test.for([
  ["counts and decades", () => lineChart(lines, { x: "x", y: "y", logY: true })],
  ["cells", () => heatMap(cells, { x: "x", y: "y", z: "z" })],
])("zoomed axes of %s have numbers, and get their own ticks back", async ([, figure], context) => {
  const page = await opened(context, figure());
  const whole = await ticks(page);
  const { x, y, width, height } = await page.locator(".nsewdrag").boundingBox();
  await page.mouse.move(x + 0.42 * width, y + 0.4 * height);
  await page.mouse.down();
  await page.mouse.move(x + 0.47 * width, y + 0.47 * height, { steps: 3 });
  await page.mouse.up();
  const areNew = async () =>
    (await ticks(page)).map((axis, i) => axis.length >= 2 && `${axis}` !== `${whole[i]}`);
  await eventually(areNew).toEqual([true, true]);

  await page.locator('[data-title="Reset axes"]').click();
  await eventually(() => ticks(page)).toEqual(whole);
});

test("a curve hidden in the legend stays hidden as the slider moves, until it is clicked again", async (context) => {
  const rows = gridRows.filter((row) => row.reportCost === 0.01);
  const page = await opened(
    context,
    lineChart(rows, { x: "sensors", y: "errorProbability", slider: "snrDb" }),
  );
  const drawn = () => page.locator(".js-plotly-plot .scatterlayer .trace").count();
  const step = () =>
    page.evaluate(
      () => document.querySelector(".js-plotly-plot").data.findIndex(({ visible }) => visible) / 2,
    );
  const slideTo = async (index) => {
    const { x, y, width, height } = await page.locator(".slider-rail-touch-rect").boundingBox();
    await page.mouse.click(x + (0.02 + 0.48 * index) * width, y + height / 2);
    await eventually(step).toBe(index);
  };
  const toggle = async (count) => {
    await page.locator(".legendtoggle").first().click();
    await eventually(drawn).toBe(count);
  };
  await toggle(1);
  for (const index of [2, 0, 1]) {
    await slideTo(index);
    expect(await drawn()).toBe(1);
  }
  await page.setViewportSize({ width: 500, height: 700 });
  await eventually(async () => (await page.locator(".nsewdrag").boundingBox()).width).toBeLessThan(500);
  await slideTo(0);
  await toggle(2);
  await slideTo(2);
  expect(await drawn()).toBe(2);
});
