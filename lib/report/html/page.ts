import { SCREEN_FONT_SIZE, themed } from "../chart/theme.js";
import type { FigureInput } from "../figure.js";
import { plotlySource } from "../render/plotly-source.js";
import { fitTitle } from "../render/presets.js";

const PHONE_PIXELS = 300;

const entities: Record<string, string> = { "&": "&amp;", "<": "&lt;", ">": "&gt;", '"': "&quot;" };

// The page may run what it holds and nothing else, so it can never reach the network.
const POLICY =
  "default-src 'none'; script-src 'unsafe-inline' 'unsafe-eval' blob:; style-src 'unsafe-inline'; img-src data: blob:";

const STYLE = `
body { margin: 0 auto; padding: 1rem; max-width: 56rem; color: #1a1a1a; background: #fff;
  font: 1rem/1.5 system-ui, Arial, sans-serif; overflow-wrap: break-word; }
a { color: #0060a0; }
.plot-frame { overflow-x: auto; padding-top: 28px; }
.plot-frame .plot .plotly .modebar { top: -28px; }
`;

/** How every interactive chart behaves. Nothing in it leads to the network. */
export const PLOT_CONFIG = {
  displaylogo: false,
  showSendToCloud: false,
  typesetMath: false,
  modeBarButtonsToRemove: ["select2d", "lasso2d"],
};

// Charts are drawn one to a task, so that the page can be read and scrolled while they appear.
const DRAW = `
(async () => {
  for (const plot of document.querySelectorAll(".plot")) {
    const { data, layout } = JSON.parse(plot.nextElementSibling.textContent);
    if (plot.clientWidth < 480) layout.font = { size: 12, ...layout.font };
    // On a touch screen, a drag scrolls the page.
    if (matchMedia("(pointer: coarse)").matches) layout.dragmode ??= false;
    await Plotly.newPlot(plot, data, layout, {
      ...${JSON.stringify(PLOT_CONFIG)},
      responsive: true,
      toImageButtonOptions: { format: "svg", filename: plot.dataset.name },
    }).catch((error) => plot.append("This figure cannot be drawn: " + error.message));
    await new Promise((resolve) => setTimeout(resolve));
  }
})();
`;

/** Text that HTML shows as written, in an element or a double-quoted attribute. */
export function htmlText(text: string): string {
  return text.replace(/[&<>"]/g, (character) => entities[character]);
}

/** A value as an element that a script can read, whatever text it holds. */
export function jsonScript(value: object): string {
  return `<script type="application/json">${JSON.stringify(value).replaceAll("<", "\\u003c")}</script>`;
}

/** An interactive chart as wide as the page. `style` gives its height, and any limits to its width. */
export function plotHtml(input: FigureInput, name: string, style: string): string {
  const { data, layout } = themed(input);
  if (!layout.width) fitTitle(layout, PHONE_PIXELS, SCREEN_FONT_SIZE);
  const figure = { data, layout: { ...layout, width: undefined, height: undefined, autosize: true } };
  const plot = `<div class="plot" data-name="${htmlText(name)}" style="${htmlText(style)}"></div>`;
  return `<div class="plot-frame">${plot}${jsonScript(figure)}</div>`;
}

/** A whole page that holds its own copy of plotly.js and draws each of its charts. */
export async function htmlPage(title: string, body: string, style = ""): Promise<string> {
  const plotly = (await plotlySource()).replace(/<(?=\/?script|!--)/gi, "\\x3c");
  return `<!doctype html>
<html lang="en">
<head>
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<meta http-equiv="Content-Security-Policy" content="${POLICY}">
<link rel="icon" href="data:,">
<title>${htmlText(title)}</title>
<style>${STYLE}${style}</style>
</head>
<body>
<noscript><p>The charts on this page need JavaScript.</p></noscript>
${body}
<script>${plotly}</script>
<script>${DRAW}</script>
</body>
</html>
`;
}
