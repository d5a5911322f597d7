// A chart as HTML for Jupyter: a picture, and a short script that swaps it for the interactive chart.
// Jupyter serves plotly.js from the kernel's folder. Where scripts do not run, or it is missing, the picture stays.
import {
  drawingScript,
  type FittedChart,
  type KeepFitted,
  type Plotly,
} from "../report/html/fitted-chart.js";
import { htmlText, jsonScript } from "../report/html/page.js";
import { NOT_MATHEMATICS } from "./display.js";
import { PLOTLY_ADDRESS } from "./kernel/kernelspec.js";

/** The class of the line above a picture, which says how to make it live. */
export const HINT_CLASS = "ordered-sensing-hint";

/** Jupyter runs a notebook's scripts only if it trusts every output, so to run one cell again is not enough. */
const HINT = 'A picture. For the live chart, run all cells, or use the command "Trust Notebook".';
const HINT_STYLE =
  "min-height: 26px; font-size: 12px; line-height: 26px; color: #555; background-color: #fff";

/** In a live chart the hint's strip holds Plotly's buttons, where they cover nothing. */
const STYLE = `<style>
.ordered-sensing-chart { position: relative; background: #fff; }
.ordered-sensing-chart .js-plotly-plot .plotly .modebar { top: -26px; }
</style>`;

/** The chart keeps its size unless the page is narrower. `png` is in base 64. */
export function liveChartHtml(chart: FittedChart, description: string, png?: string): string {
  const { width, height } = chart.layout;
  const picture = png
    ? `<img src="data:image/png;base64,${png}" width="${width}" alt="${htmlText(description)}" style="display: block; margin: 0">`
    : htmlText(description);
  return [
    `<div class="ordered-sensing-chart ${NOT_MATHEMATICS}" style="max-width: ${width}px">`,
    `<div class="${HINT_CLASS}" style="${HINT_STYLE}">${png ? HINT : ""}</div>`,
    `<div style="min-height: ${height}px">${picture}</div>`,
    jsonScript(chart),
    "</div>",
    STYLE,
    drawingScript(drawCharts, PLOTLY_ADDRESS, HINT_CLASS),
  ].join("\n");
}

/** Runs in the browser, so it uses nothing else of this file. It draws every chart that is still a picture. */
async function drawCharts(draw: KeepFitted, address: string, hintClass: string): Promise<void> {
  const page = window as { Plotly?: Plotly; orderedSensingPlotly?: Promise<Plotly | undefined> };
  const hint = (text: string): void => {
    for (const line of Array.from(document.getElementsByClassName(hintClass)))
      if (line.parentElement?.querySelector("script")) line.textContent = text;
  };
  hint("");
  if (!location.protocol.startsWith("http")) return;
  page.orderedSensingPlotly ??= new Promise((resolve) => {
    // JupyterLab and Notebook 6 each have their own place for the server's base URL.
    const settings = JSON.parse(document.getElementById("jupyter-config-data")?.textContent || "{}");
    const script = document.createElement("script");
    script.src = (settings.baseUrl ?? document.body.dataset.baseUrl ?? "/") + address;
    script.onload = () => resolve(page.Plotly);
    script.onerror = () => resolve(undefined);
    document.head.append(script);
  });
  const plotly = await page.orderedSensingPlotly;
  if (!plotly) {
    page.orderedSensingPlotly = undefined;
    hint('A picture. For the live chart, open the notebook with "ordered-sensing lab".');
    return;
  }
  for (const json of Array.from(document.querySelectorAll(".ordered-sensing-chart > script"))) {
    const box = json.previousElementSibling as HTMLElement;
    json.remove();
    void draw(plotly, box, JSON.parse(json.textContent ?? ""));
  }
}
