import { InputError, mustBe } from "../input/input-error.js";
import { rowsOf, type Table } from "../report/dataframe.js";
import type { FigureInput } from "../report/figure.js";
import { isRecord } from "../report/rows.js";
import { chartAsText, chartDisplay } from "./chart.js";
import { type Display, display, inNotebook } from "./display.js";
import { tableDisplay } from "./table.js";

/**
 * Shows a chart, a dataframe, rows or Markdown under the running cell. A chart is interactive in
 * JupyterLab and VS Code, and a picture elsewhere. Outside a notebook this prints plain text.
 *
 * @example await show(lineChart(rows, { x: "sensors", y: "errorProbability", logY: true }))
 */
export async function show(content: FigureInput | Table | string): Promise<void> {
  if (inNotebook()) display(isFigure(content) ? await chartDisplay(content) : displayOf(content));
  else console.log(isFigure(content) ? chartAsText(content) : displayOf(content).data["text/plain"]);
}

function isFigure(content: unknown): content is FigureInput {
  return isRecord(content) && !("columns" in content) && Array.isArray(content.data);
}

function displayOf(content: Table | string): Display {
  if (typeof content === "string")
    return { data: { "text/markdown": content, "text/plain": content }, metadata: {} };
  if (content instanceof Promise) throw new InputError("what is shown must be awaited first (got a promise)");
  if (Array.isArray(content) || (isRecord(content) && "columns" in content))
    return tableDisplay(rowsOf(content));
  throw mustBe("what is shown", "a figure, a dataframe, a list of rows or Markdown text", content);
}
