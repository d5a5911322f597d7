import { visibleText } from "../chart/markup.js";
import type { FigureInput } from "../figure.js";
import { type Preset, sheetFor } from "../render/presets.js";
import { htmlPage, plotHtml } from "./page.js";

/** One interactive figure as an offline page. With a preset it keeps that size; otherwise it fits the window. */
export function figurePage(input: FigureInput, name: string, preset?: Preset): Promise<string> {
  const { figure } = sheetFor(input, preset);
  const { width, height, title } = figure.layout;
  const plot = preset
    ? plotHtml(figure, name, `width: ${width}px; height: ${height}px`)
    : plotHtml(input, name, `height: ${input.layout?.height ?? Math.max(height, 480)}px`);
  return htmlPage(title?.text ? visibleText(title.text) : name, plot, preset && "body { max-width: none; }");
}
