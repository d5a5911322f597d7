// A page that holds its charts and its own copy of plotly.js, and so works offline.
import { readFile } from "node:fs/promises";
import { InputError } from "../../input/input-error.js";
import { type FigureInput, hasSubplots } from "../figure.js";
import { fontFile } from "../render/fonts.js";
import { plotlySource } from "../render/plotly-source.js";
import { type Preset, sheetFor } from "../render/presets.js";
import { draw as drawPicture } from "../render/svg.js";
import { drawingScript, fittedChart, type KeepFitted, type Plotly } from "./fitted-chart.js";

/** Subplots that were placed by hand cannot be stacked, so a phone scrolls sideways rather than crush them. */
const LEAST_SUBPLOT_PIXELS = 640;

/** A picture is shown larger than in a journal, so that its text is about the size of the page's. */
const PIXELS_PER_POINT = 1.6;

const entities: Record<string, string> = { "&": "&amp;", "<": "&lt;", ">": "&gt;", '"': "&quot;" };

// The page may run what it holds and nothing else, so it can never reach the network.
const POLICY =
  "default-src 'none'; script-src 'unsafe-inline' 'unsafe-eval' blob:; style-src 'unsafe-inline'; img-src data: blob:; font-src data:";

/** A browser that darkens a page against its wish still leaves images alone, so a chart's white paper is one. */
const WHITE_PAPER = `url("data:image/svg+xml,%3Csvg xmlns='http://www.w3.org/2000/svg'%3E%3Crect width='100%25' height='100%25' fill='white'/%3E%3C/svg%3E")`;

// Charts are drawn in black, so a browser must not darken the page. Each has a picture, which stands in for it
// where scripts are off, and on paper, whose width a script is not told in time.
const STYLE = `
:root { color-scheme: only light; }
body { margin: 0 auto; padding: 1rem; max-width: 56rem; color: #1a1a1a; background: #fff;
  font: 1rem/1.5 system-ui, Arial, sans-serif; overflow-wrap: break-word; }
a { color: #0060a0; }
.plot-frame { overflow-x: auto; padding-top: 28px; }
.plot-frame .plot .plotly .modebar { top: -28px; }
.plot .main-svg:is([style*="255, 255, 255"], [style*="white"]) { background-image: ${WHITE_PAPER} !important; }
.picture { margin: 0 auto; }
.picture > svg { display: block; width: 100%; height: auto; }
:root:not(.scripted) .plot-frame { display: none; }
@media screen { .scripted .picture { display: none; } }
@media print { .plot-frame:not(.no-picture) { display: none; } }
`;

/** Runs in the browser. Charts are drawn one to a task, so that the page can be read and scrolled meanwhile. */
async function drawCharts(draw: KeepFitted): Promise<void> {
  const { Plotly: plotly } = window as unknown as { Plotly: Plotly };
  await Promise.allSettled(["1em Arimo", "italic 1em Arimo"].map((font) => document.fonts.load(font)));
  for (const box of Array.from(document.querySelectorAll<HTMLElement>(".plot"))) {
    await draw(plotly, box, JSON.parse(box.nextElementSibling?.textContent ?? ""));
    await new Promise((resolve) => setTimeout(resolve));
  }
}

/** Text that HTML shows as written, in an element or a double-quoted attribute. */
export function htmlText(text: string): string {
  return text.replace(/[&<>"]/g, (character) => entities[character]);
}

/** A value as an element that a script can read, whatever text it holds. */
export function jsonScript(value: object): string {
  return `<script type="application/json">${JSON.stringify(value).replaceAll("<", "\\u003c")}</script>`;
}

/** An interactive chart, as wide as the page or as a preset, and its picture. */
export async function plotHtml(input: FigureInput, name: string, preset?: Preset): Promise<string> {
  const sheet = preset && sheetFor(input, preset).figure;
  const chart = fittedChart(input, sheet);
  const config = { ...chart.config, toImageButtonOptions: { format: "svg", filename: name } };
  const isRigid = hasSubplots(chart) && !input.layout?.meta?.panels;
  const limit = isRigid ? `min-width: ${LEAST_SUBPLOT_PIXELS}px` : "";
  const style = `min-height: ${chart.layout.height}px; ${sheet ? `width: ${chart.layout.width}px` : limit}`;
  const box = `<div class="plot" style="${htmlText(style)}"></div>`;
  const live = `${box}${jsonScript({ ...chart, config })}`;
  const picture = await pictureHtml(input, name, preset);
  if (picture) return `<div class="plot-frame">${live}</div>${picture}`;
  return `<div class="plot-frame no-picture">${live}</div><noscript><p>This chart needs JavaScript.</p></noscript>`;
}

/** The figure as it is exported, unless it is of a kind that only a browser can draw, such as a 3-D one. */
async function pictureHtml(input: FigureInput, name: string, preset?: Preset): Promise<string | undefined> {
  try {
    const { svg, width, pointsPerPixel } = await drawPicture(input, preset);
    // It is inline, to use the page's font. Without Plotly's classes, nothing takes it for a live chart.
    const drawing = svg.replace(/<[^>]+>/g, (tag) => tag.replace(/ class="[^"]*"/, ""));
    const style = `max-width: ${Math.round(width * pointsPerPixel * PIXELS_PER_POINT)}px`;
    return `<div class="picture" role="img" aria-label="${htmlText(name)}" style="${style}">${drawing}</div>`;
  } catch (error) {
    if (error instanceof InputError) return undefined;
    throw error;
  }
}

/** The font that charts were laid out for. Where Arial is missing, a wider one would cut their labels off. */
async function fontFace(style: "normal" | "italic"): Promise<string> {
  const font = await readFile(fontFile(false, style === "italic"), "base64");
  return `@font-face { font-family: Arimo; font-style: ${style}; src: url(data:font/ttf;base64,${font}); }`;
}

/** A whole page that holds its own copy of plotly.js and draws each of its charts. */
export async function htmlPage(title: string, body: string, style = ""): Promise<string> {
  const plotly = (await plotlySource()).replace(/<(?=\/?script|!--)/gi, "\\x3c");
  const fonts = await Promise.all([fontFace("normal"), fontFace("italic")]);
  return `<!doctype html>
<html lang="en">
<head>
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<meta http-equiv="Content-Security-Policy" content="${POLICY}">
<meta name="color-scheme" content="only light">
<link rel="icon" href="data:,">
<title>${htmlText(title)}</title>
<style>${fonts.join("\n")}${STYLE}${style}</style>
<script>document.documentElement.classList.add("scripted")</script>
</head>
<body>
${body}
<script>${plotly}</script>
${drawingScript(drawCharts)}
</body>
</html>
`;
}
