// Uses the explorer in Chromium, as a reader would.
import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import axe from "axe-core";
import type { Page } from "playwright-core";
import { expect, test } from "vitest";
import { evaluate, traceSlot } from "../../dist/index.js";
import { launchChromium, troublesOf } from "../support/chromium.js";
import { repository, runCli, succeed } from "../support/cli.js";
import { rowsOf } from "../support/csv.js";
import { linkedProject } from "../support/folders.js";

const PAGE = pathToFileURL(join(repository, "dist/explorer/explorer.html")).href;
const hashOf = (view) => `#${encodeURIComponent(JSON.stringify(view))}`;
const SMALL = { scenario: { scheme: "ordered-map", sensors: 4 }, values: [2, 3] };

/** Opens the page. The test fails if the page throws, raises a dialog or makes a request. */
async function open(context, hash = "", options = {}): Promise<Page> {
  const page = await (await launchChromium(context)).newPage(options);
  const troubles = troublesOf(page, PAGE);
  context.onTestFinished(() => expect(troubles).toEqual([]));
  page.setDefaultTimeout(120_000);
  await page.goto(PAGE + hash);
  return page;
}

const settled = (page) => page.waitForFunction(() => !document.querySelector('[aria-busy="true"]'));
const curvesOf = (page, id = "#curve-plot") =>
  page.$eval(id, ({ data }) => data.map(({ name, x, y }) => ({ name, x, y })));
const says = (page, id, text) => page.locator(id).filter({ hasText: text }).waitFor();

async function follow(page, hash) {
  await page.evaluate(
    (next) =>
      new Promise((resolve) => {
        addEventListener("hashchange", () => resolve(0), { once: true });
        location.hash = next;
      }),
    hash,
  );
}

async function enter(page, id, text) {
  await page.fill(id, text);
  await page.locator(id).blur();
}

async function saved(page, button) {
  const [download] = await Promise.all([page.waitForEvent("download"), page.click(button)]);
  return readFileSync(await download.path(), "utf8");
}

/** The table's first column has the library's values, and intervals that hold the library's. */
async function expectTable(page, scenario) {
  await settled(page);
  for (const [name, { value, low, high }] of Object.entries((await evaluate(scenario)).metrics)) {
    const cell = await page.locator(`#metric-${name} td`).first().textContent();
    const [shown, from, to] = cell.split(/ (?:to )?/).map(Number);
    expect(Math.abs(shown - value), name).toBeLessThanOrEqual(1e-5 * Math.abs(value));
    // Browsers and Node differ in the last bits of exp and log.
    const slack = 1e-7 * Math.abs(value);
    expect([from <= low + slack, to >= high - slack], name).toEqual([true, true]);
    expect(to - from, name).toBeLessThanOrEqual(high - low + 2e-5 * Math.max(-low, high));
  }
}

/** The last bits of exp and log move an estimate of the error about a hundred times as far as they move the value. */
function expectSameRows(rows, expected) {
  expect(rows).toHaveLength(expected.length);
  for (const [index, row] of rows.entries()) {
    const close = Object.entries(row).map(([key, cell]) => [
      key,
      typeof cell === "number" ? expect.closeTo(cell, /(Low|High)$/.test(key) ? 7 : 9) : cell,
    ]);
    expect(expected[index]).toMatchObject(Object.fromEntries(close));
  }
}

test("it opens on a curve, follows the keyboard, and keeps each view in the history", async (context) => {
  const page = await open(context);
  await expectTable(page, { scheme: "ordered-map" });
  const opening = await curvesOf(page);
  expect(opening.map(({ name, y }) => [name, y.length])).toEqual([
    ["Modified B&S", 9],
    ["DP (error)", 9],
    ["DP (throughput)", 9],
  ]);

  await page.getByRole("slider", { name: "Number of sensors" }).press("ArrowRight");
  await expectTable(page, { scheme: "ordered-map", sensors: 11 });
  const link = page.url();
  await enter(page, "#sensors-number", "12");
  await expectTable(page, { scheme: "ordered-map", sensors: 12 });
  await page.goBack();
  expect([page.url(), await page.inputValue("#sensors-number")]).toEqual([link, "11"]);
  await page.goBack();
  await settled(page);
  expect(await curvesOf(page)).toEqual(opening);
});

test("the CSV, the experiment file and the notebook cell have the same numbers, exact and simulated", async (context) => {
  const view = {
    ...SMALL,
    compare: [{ scheme: "n-of-m", votes: "best" }, { actual: { llrBits: 3 } }],
    x: "snrDb",
    values: [0],
  };
  const page = await open(context, hashOf(view));
  await settled(page);
  const rows = rowsOf(await saved(page, "#save-csv"));
  expect(new Set(rows.map(({ method }) => method))).toEqual(new Set(["exact", "monte-carlo"]));
  expect(await saved(page, "#save-svg")).toMatch(/^<svg .*Modified B&amp;S.*<\/svg>$/s);

  const copied = async (button) => page.click(button).then(() => page.inputValue("#copied"));
  const cwd = linkedProject({ "experiment.json": await copied("#copy-experiment") });
  await runCli(["sweep", "experiment.json", "--out", "."], { cwd });
  expectSameRows(rows, rowsOf(readFileSync(join(cwd, "results.csv"), "utf8")));
  writeFileSync(join(cwd, "cell.mjs"), `${await copied("#copy-cell")}\nconsole.log(JSON.stringify(rows));`);
  const printed = await succeed(process.execPath, ["cell.mjs"], { cwd });
  expectSameRows(rows, JSON.parse(printed.trim().split("\n").at(-1)));
});

test("bad JSON and bad links get a message, their text stays text, and the last good chart stays", async (context) => {
  const page = await open(context, "#%7B%22scenario%22%3A%7");
  await says(page, "#link-fault", "damaged");
  await follow(page, hashOf(SMALL));
  await settled(page);
  const good = await curvesOf(page);

  await page.fill("#json", '{ "sensers": 3 }');
  await says(page, "#json-fault", 'did you mean "sensors"?');
  await enter(page, "#json", '{ "sensors": 3 ');
  await says(page, "#json-fault", "line 1");
  await enter(page, "#maxReports-number", "9");
  await says(page, "#fault", "maxReports must be at most 4");

  const markup = "<img src=x onerror=alert(1)>";
  for (const [view, message] of [
    [{ scenario: { scheme: markup } }, markup],
    [{ scenario: { [markup]: 1 } }, markup],
    [{ x: "constructor.prototype" }, "x must be"],
    [{ values: Array(101).fill(1) }, "1 to 100 entries"],
    [{ scenario: { snr: Array(6000).fill(2) } }, "too large for a page"],
    [
      { scenario: { sensors: 10_000, scheme: "soft-combining", actual: { llrBits: 3 } } },
      "too large for a page",
    ],
  ]) {
    await follow(page, hashOf(view));
    expect(await page.textContent("#link-fault")).toContain(message);
  }
  expect(await page.locator("main img, header img").count()).toBe(0);
  expect(await curvesOf(page)).toEqual(good);
});

test("long work shows progress, and is dropped for a newer question", async (context) => {
  const long = { sensors: 1000, scheme: "ordered-map", slot: { report: 0.002 }, snr: 0.1 };
  const page = await open(context, hashOf({ scenario: long, x: "priorFree" }));
  await page.waitForFunction(() => document.querySelector("progress").value > 0);
  await enter(page, "#json", '{ "sensors": 3 }');
  await expectTable(page, { sensors: 3 });
  expect(await page.isHidden("progress")).toBe(true);
});

test("a slot is the library's own, step by step, and its surest sensor can lie", async (context) => {
  const page = await open(context, hashOf({ ...SMALL, slot: { seed: 4, step: 0 } }));
  const shown = async () => {
    await settled(page);
    const [[bars], sums] = [await curvesOf(page, "#sensors-plot"), await curvesOf(page, "#sum-plot")];
    return { llrs: bars.y, sums: sums.at(-1).y.slice(1) };
  };
  const close = (rows, key) => rows.map((row) => expect.closeTo(row[key], 9));
  const { sensors, steps } = await traceSlot(SMALL.scenario, { seed: 4 });
  expect(await shown()).toEqual({ llrs: close(sensors, "llr"), sums: [] });
  for (const _ of ["order", "first report"]) await page.click("#next");
  const ordered = sensors.toSorted((a, b) => Math.abs(b.llr) - Math.abs(a.llr));
  expect(await shown()).toEqual({ llrs: close(ordered, "llr"), sums: close(steps.slice(0, 1), "sum") });

  await page.click("#another");
  const another = await traceSlot(SMALL.scenario, { seed: 5 });
  expect((await shown()).sums).toEqual(close(another.steps, "sum"));
  await says(page, "#story", `declares the channel ${another.decision}`);
  await page.check("#lie");
  await says(page, "#story", `Had sensor ${another.steps[0].sensor} not lied`);
  const { llrs, sums } = await shown();
  expect([llrs[0], sums[0]]).toEqual(Array(2).fill(expect.closeTo(-another.steps[0].llr, 9)));
});

test("it passes axe's checks, and fits its window, on a desktop and a phone, light and dark", async (context) => {
  const page = await open(context, hashOf({ ...SMALL, compare: [{ scheme: "dp" }], thresholds: true }));
  await settled(page);
  await page.click("#copy-cell");
  await enter(page, "#json", "{");
  await page.addScriptTag({ content: axe.source });
  for (const [colorScheme, width] of [
    ["light", 1280],
    ["dark", 320],
  ]) {
    await page.emulateMedia({ colorScheme });
    await page.setViewportSize({ width, height: 800 });
    const { violations } = await page.evaluate("axe.run()");
    expect(violations.map(({ id, nodes }) => [id, nodes.map(({ target }) => target)])).toEqual([]);
    expect(await page.evaluate(() => document.documentElement.scrollWidth)).toBe(width);
  }
});
