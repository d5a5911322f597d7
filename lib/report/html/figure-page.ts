// One interactive figure as an offline page.
import { visibleText } from "../chart/markup.js";
import type { FigureInput } from "../figure.js";
import { type Preset, sheetFor } from "../render/presets.js";
import { htmlPage, plotHtml } from "./page.js";

/** With a preset the figure keeps that size; otherwise it fits the window. */
export async function figurePage(input: FigureInput, name: string, preset?: Preset): Promise<string> {
  const { figure } = sheetFor(input, preset);
  const { title } = figure.layout;
  const plot = await plotHtml(input, name, preset);
  return htmlPage(title?.text ? visibleText(title.text) : name, plot, preset && "body { max-width: none; }");
}
