// What a reader must be able to do with a notebook's charts, in any Jupyter.
import type { Locator } from "playwright-core";
import { expect } from "vitest";

/** A line chart, one with a slider, panels of bars, and a heat map. */
export const CHART_CELLS = [
  `import { barChart, heatMap, lineChart } from "ordered-sensing";
   const rows = [1, 2].flatMap((gain) => [1, 2, 3].map((x) => ({ gain, x, y: 137 * gain * x })));
   lineChart(rows.slice(0, 3), { x: "x", y: "y", title: "From $1 to $2 </script>" })`,
  'lineChart(rows, { x: "x", y: "y", slider: "gain" })',
  'barChart(rows, { x: "x", y: "y", panels: "gain" })',
  'heatMap(rows, { x: "x", y: "gain", z: "y" })',
];

const patiently = { timeout: 60_000 };

/** Rests the pointer on a chart's middle point, or on another mark, until its label holds some text. */
async function expectLabel(chart: Locator, text: string, mark = ".scatterlayer .point >> nth=1") {
  const position = mark.includes("image") ? { x: 10, y: 10 } : undefined;
  const label = async () => {
    await chart.locator(mark).hover({ force: true, position });
    return (await chart.locator(".hoverlayer").allTextContents()).join();
  };
  await expect.poll(label, patiently).toContain(text);
}

/** The outputs of CHART_CELLS answer to the pointer, the first at its picture's size, and none moves. */
export async function expectLiveCharts(outputs: Locator, picture: { width: number; height: number }) {
  const [plain, sliding, bars, heat] = CHART_CELLS.map((_, index) => outputs.nth(index));
  for (const [chart, text, mark] of [
    [plain, "274"],
    [sliding, "274"],
    [bars, "822", ".barlayer .point >> nth=5"],
    [heat, "274", ".heatmaplayer image"],
  ] as const) {
    await chart.locator("img, .main-svg").first().waitFor();
    const before = await chart.boundingBox();
    await chart.hover({ position: { x: 200, y: 100 } });
    await expectLabel(chart, text, mark);
    expect(Math.abs((await chart.boundingBox()).height - before.height)).toBeLessThan(1);
  }
  expect(await plain.locator(".main-svg").first().boundingBox()).toMatchObject(picture);
  expect(await plain.locator(".gtitle").textContent()).toBe("From $1 to $2 </script>");
  const buttons = await plain
    .locator(".modebar-btn")
    .evaluateAll((all) => all.map((one) => one.dataset.title));
  expect(buttons).toContain("Zoom");
  expect(buttons.join()).not.toMatch(/cloud|share|studio|plotly/i);

  const rail = sliding.locator(".slider-rail-touch-rect");
  await rail.click({ position: { x: (await rail.boundingBox()).width - 3, y: 10 }, force: true });
  await expectLabel(sliding, "548");
}
