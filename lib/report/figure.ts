import { InputError, mustBe } from "../input/input-error.js";
import { isRecord } from "./rows.js";

/** Attributes of a Plotly trace or layout, as in https://plotly.com/javascript/reference/. */
// biome-ignore lint/suspicious/noExplicitAny: Plotly's own types would slow every notebook cell down.
export type Attributes = Record<string, any>;

/** A Plotly figure: plain data, which you may edit before showing or exporting it. */
export interface Figure {
  data: Attributes[];
  layout: Attributes;
}

/** A figure as one writes it by hand, where the layout may be left out. */
export interface FigureInput {
  data: readonly Attributes[];
  layout?: Attributes;
}

const MAX_VALUES = 2_000_000;

/** A checked copy that holds only JSON values. Typed arrays become lists, and NaN a gap, as in Plotly. */
export function copyFigure(figure: FigureInput): Figure {
  if (!isRecord(figure) || !Array.isArray(figure.data)) {
    throw mustBe("figure", "a Plotly figure, { data: [traces], layout }", figure);
  }
  const { data, layout = {} } = figure;
  const stray = data.findIndex((trace) => !isRecord(trace));
  if (stray >= 0) throw mustBe(`figure.data[${stray}]`, "a trace object", data[stray]);
  if (!isRecord(layout)) throw mustBe("figure.layout", "an object", layout);
  return copyJson("figure", { data, layout });
}

/** A copy of a value through JSON, refusing what is circular or too large to draw. */
export function copyJson<Value>(
  field: string,
  value: Value,
  convert = (part: unknown): unknown => part,
): Value {
  let count = 0;
  const plain = (_key: string, part: unknown): unknown => {
    if (++count > MAX_VALUES) throw new InputError(`${field} must hold at most ${MAX_VALUES} values`);
    return ArrayBuffer.isView(part) ? Array.from(part as Float64Array) : convert(part);
  };
  try {
    return JSON.parse(JSON.stringify(value, plain));
  } catch (error) {
    if (error instanceof InputError) throw error;
    throw new InputError(`${field} must be plain data (${(error as Error).message.split("\n")[0]})`);
  }
}

/** Whether a figure has more than one pair of axes. */
export function hasSubplots({ data, layout }: Figure): boolean {
  if (layout.meta?.panels?.count > 1) return true;
  return new Set(data.map((trace) => `${trace.xaxis ?? "x"}${trace.yaxis ?? "y"}`)).size > 1;
}
