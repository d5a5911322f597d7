import type { Attributes } from "../figure.js";
import { latexMarkup } from "./text.js";

/** The pgfplots options of a Plotly axis. `categories` are its labels, if it shows text. */
export function axisOptions(name: "x" | "y", axis: Attributes, categories: string[]): string[] {
  const log = axis.type === "log";
  const options = [`${name}label={${latexMarkup(axis.title?.text)}}`];
  if (log) options.push(`${name}mode=log`, `${name}minorticks=false`);
  if (isNumbers(axis.range) && axis.range.length === 2) {
    const [first, last] = axis.range.map((end) => Number((log ? 10 ** end : end).toPrecision(12)));
    options.push(`${name}min=${Math.min(first, last)}`, `${name}max=${Math.max(first, last)}`);
    if (first > last) options.push(`${name} dir=reverse`);
  }
  const values = categories.length > 0 ? categories.map((_, index) => index) : axis.tickvals;
  const labels = categories.length > 0 ? categories : axis.ticktext;
  if (isNumbers(values)) {
    options.push(`${name}tick={${values}}`);
    if (Array.isArray(labels)) {
      options.push(`${name}ticklabels={${labels.map((label) => `{${latexMarkup(label)}}`)}}`);
    }
  } else if (log) {
    if (axis.range?.[1] - axis.range?.[0] < 1) options.push("log ticks with fixed point");
  } else {
    if (typeof axis.dtick === "number") options.push(`${name}tick distance=${axis.dtick}`);
    if (!(Math.abs(axis.range?.[1] - axis.range?.[0]) < 1e-3)) {
      const plain = "/pgf/number format/fixed, /pgf/number format/precision=5";
      options.push(`scaled ${name} ticks=false`, `${name}ticklabel style={${plain}}`);
    }
  }
  return options;
}

/** A line shape, such as a guide, as a TikZ path without its options. */
export function shapePath(shape: Attributes): string {
  const corner = (end: 0 | 1): string => {
    const [across, up] = (["x", "y"] as const).map((name) => {
      const value = Number(shape[`${name}${end}`]);
      const relative = /paper|domain/.test(shape[`${name}ref`]);
      // The other coordinate is discarded by |-, and 1 exists on every scale.
      return `{${relative ? "axis description" : "axis"} cs:${name === "x" ? `${value},1` : `1,${value}`}}`;
    });
    return `(${across} |- ${up})`;
  };
  const absolute = !/paper|domain/.test(`${shape.xref}${shape.yref}`);
  const [from, to] = ([0, 1] as const).map((end) =>
    absolute ? `(axis cs:${Number(shape[`x${end}`])},${Number(shape[`y${end}`])})` : corner(end),
  );
  const { text, textposition, yanchor } = shape.label ?? {};
  if (!text) return `${from} -- ${to}`;
  const [position, side] =
    textposition === "start" ? [0, " west"] : textposition === "end" ? [1, " east"] : [0.5, ""];
  const anchor = `${yanchor === "top" ? "north" : "south"}${side}`;
  return `${from} -- ${to}\n    node[pos=${position}, sloped, anchor=${anchor}, inner sep=2pt] {${latexMarkup(text)}}`;
}

function isNumbers(values: unknown): values is number[] {
  return Array.isArray(values) && values.every((value) => typeof value === "number");
}
