import type { Result } from "../evaluation/result.js";
import { InputError, mustBe } from "../input/input-error.js";
import type { Row } from "../input/row.js";
import type { Replay } from "../measurements/index.js";
import { type DataFrame, rowsOf, type Table } from "../report/dataframe.js";
import type { FigureInput } from "../report/figure.js";
import { formatCell, isRecord } from "../report/rows.js";
import { chartAsText, chartDisplay } from "./chart.js";
import { type Display, display, inNotebook } from "./display.js";
import { isResult, resultDisplay } from "./result-table.js";
import { tableDisplay } from "./table.js";

type Showable = FigureInput | Table | Result | Result["metrics"] | Replay | string;

/**
 * Shows a chart, a dataframe, rows, a result or Markdown under the running cell. A chart is interactive in
 * Jupyter and VS Code, and a picture elsewhere. Outside a notebook this prints plain text.
 *
 * @example await show(lineChart(rows, { x: "sensors", y: "errorProbability", logY: true }))
 */
export async function show(content: Showable): Promise<void> {
  if (inNotebook()) display(isFigure(content) ? await chartDisplay(content) : displayOf(content));
  else console.log(isFigure(content) ? chartAsText(content) : displayOf(content).data["text/plain"]);
}

/** Whether a value that nobody passed to `show` is plainly a chart, a table or a result. */
export function isMeantToBeShown(value: unknown): value is Showable {
  if (Array.isArray(value)) return value.length > 0 && value.every(isPlainObject);
  if (!isFigure(value)) return isDataFrame(value) || isResult(value);
  const isTrace = (trace: unknown) =>
    isRecord(trace) && [trace.y, trace.x, trace.z, trace.values].some(isList);
  return isRecord(value.layout) || value.data.some(isTrace);
}

function isPlainObject(value: unknown): boolean {
  return isRecord(value) && Object.getPrototypeOf(value) === Object.prototype;
}

function isList(value: unknown): boolean {
  return Array.isArray(value) || ArrayBuffer.isView(value);
}

function isFigure(content: unknown): content is FigureInput {
  return isRecord(content) && !("columns" in content) && Array.isArray(content.data);
}

function isDataFrame(content: unknown): content is DataFrame {
  return isRecord(content) && Array.isArray(content.columns) && Array.isArray(content.values);
}

/** A dataframe's rows, each after its label in the index. `rowsOf` keeps only labels that are names. */
function indexedRows(frame: DataFrame): Row[] {
  const { columns, values, index, shape } = frame;
  return rowsOf({ columns, values, index: index?.map(indexLabel), shape });
}

function indexLabel(label: unknown): string {
  return typeof label === "number" ? formatCell(label) : String(label);
}

function displayOf(content: unknown): Display {
  if (typeof content === "string")
    return { data: { "text/markdown": content, "text/plain": content }, metadata: {} };
  if (content instanceof Promise) throw new InputError("what is shown must be awaited first (got a promise)");
  if (Array.isArray(content)) return tableDisplay(rowsOf(content));
  if (isDataFrame(content)) return tableDisplay(indexedRows(content));
  if (isResult(content)) return resultDisplay(content);
  throw mustBe("what is shown", "a figure, a dataframe, a list of rows, a result or Markdown text", content);
}
