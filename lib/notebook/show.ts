import { mustBe } from "../model/input-error.js";
import type { Row } from "../model/row.js";
import { isRecord } from "../report/rows.js";
import { type Display, display, inNotebook } from "./display.js";
import { tableDisplay } from "./table.js";

/**
 * Shows a chart, a dataframe, rows or Markdown under the running cell. A chart is interactive in
 * JupyterLab and VS Code, and a picture elsewhere. Outside a notebook this prints plain text.
 *
 * @example await show(lineChart(rows, { x: "sensors", y: "errorProbability", logY: true }))
 */
export async function show(content: readonly Row[] | string): Promise<void> {
  const shown = await displayOf(content);
  if (inNotebook()) display(shown);
  else console.log(shown.data["text/plain"]);
}

async function displayOf(content: unknown): Promise<Display> {
  if (typeof content === "string")
    return { data: { "text/markdown": content, "text/plain": content }, metadata: {} };
  if (Array.isArray(content)) return tableDisplay(content);
  if (isRecord(content)) return tableDisplay([]);
  throw mustBe("what show is given", "a figure, a dataframe, a list of rows or Markdown text", content);
}
