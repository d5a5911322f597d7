/** How soon the explorer answers in headless Chromium, at its opening view. The page's own clock takes the times. */
import { existsSync, statSync } from "node:fs";
import { delimiter, join } from "node:path";
import { pathToFileURL } from "node:url";
import { type Browser, chromium, type Page } from "playwright-core";
import { type Finding, ROOT, rounded } from "./measure.js";

const PAGE = join(ROOT, "dist/explorer/explorer.html");

function findChromium(): string | undefined {
  const folders = (process.env.PATH ?? "").split(delimiter);
  const names = ["chromium", "chromium-browser", "google-chrome"];
  return names
    .flatMap((name) => folders.map((folder) => join(folder, name)))
    .find((path) => existsSync(path));
}

declare function timeOf(selector: string): Promise<number>;

/** Gives a page `timeOf`: the time at which something first matches a selector. */
function addStopwatch(): void {
  const timeOf = (selector: string): Promise<number> =>
    new Promise((resolve) => {
      const observer = new MutationObserver(() => {
        if (!document.querySelector(selector)) return;
        observer.disconnect();
        resolve(performance.now());
      });
      observer.observe(document, { subtree: true, childList: true, attributeFilter: ["aria-busy"] });
    });
  const opening = Promise.all(["#curve-plot .trace", '#curve-plot[aria-busy="false"]'].map(timeOf));
  Object.assign(globalThis, { timeOf, opening });
}

/** Moves the SNR's slider on by one stop, which changes every point. */
async function moveSlider(): Promise<number[]> {
  const slider = document.getElementById("snrDb-slider") as HTMLInputElement;
  const times = ['#point-table[aria-busy="false"]', '#curve-plot[aria-busy="false"]'].map(timeOf);
  const start = performance.now();
  slider.stepDown();
  slider.dispatchEvent(new Event("input"));
  return (await Promise.all(times)).map((time) => time - start);
}

async function open(browser: Browser): Promise<{ page: Page; firstChart: number }> {
  const page = await browser.newPage();
  await page.addInitScript(addStopwatch);
  await page.goto(pathToFileURL(PAGE).href);
  const [firstChart] = await page.evaluate<number[]>("opening");
  return { page, firstChart };
}

function medianOf(measure: string, milliseconds: number[], most: number): Finding {
  const sorted = milliseconds.toSorted((a, b) => a - b);
  const detail = `median of ${sorted.length}, from ${rounded(sorted[0])} to ${rounded(Math.max(...sorted))}`;
  return { measure: `explorer: ${measure}, ms`, value: sorted[sorted.length >> 1], target: { most }, detail };
}

export async function* explorer(): AsyncGenerator<Finding> {
  const { size } = statSync(PAGE);
  yield { measure: "explorer: size, MB", value: size / 1e6, target: { most: 2.5 }, detail: "one file" };
  const executablePath = findChromium();
  if (!executablePath) return console.error("Chromium is not installed, so the explorer is not timed.");
  const browser = await chromium.launch({ executablePath, args: ["--disable-gpu"] });
  try {
    const openings: number[] = [];
    const moves: number[][] = [];
    for (let repeat = 0; repeat < 3; repeat++) {
      const { page, firstChart } = await open(browser);
      openings.push(firstChart);
      for (let move = 0; move < 3; move++) moves.push(await page.evaluate(moveSlider));
      await page.close();
    }
    const [toPoint, toCurve] = [0, 1].map((which) => moves.map((times) => times[which]));
    yield medianOf("opening to the first chart", openings, 1500);
    yield medianOf("a slider's move to the current point", toPoint, 150);
    yield medianOf("a slider's move to all three curves", toCurve, 2500);
  } finally {
    await browser.close();
  }
}
