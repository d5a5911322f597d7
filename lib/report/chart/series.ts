// Splits rows into the series of a legend, and gives each a name and a style.
import { InputError } from "../../input/input-error.js";
import type { Row } from "../../input/row.js";
import { type Cell, cellOf } from "../rows.js";
import { distinctNames } from "./levels.js";
import { DASHES, type LineStyle, schemeStyle, stylesFor } from "./line-styles.js";
import { valueName } from "./quantities.js";

/** One entry of a legend: the rows of its curve and of its Monte Carlo points. */
export interface Series {
  name: string;
  style: LineStyle;
  column: string;
  curve: Row[];
  points: Row[];
  /** Its place in the legend, from 1. */
  rank: number;
  /** Whether an axis names it, so that the legend need not. */
  namedByAxis: boolean;
}

/** A column to draw, with its name in a legend. */
export interface Measure {
  column: string;
  name: string;
}

const MAX_SERIES = 60;

/** Splits rows into a series for each measure and each combination of the `by` columns. */
export function splitSeries(rows: Row[], points: Row[], by: string[], measures: Measure[]): Series[] {
  const groups = new Map<string, { values: Cell[]; curve: Row[]; points: Row[] }>();
  const add = (row: Row, part: "curve" | "points"): void => {
    const values = by.map((column) => cellOf(row, column));
    const key = JSON.stringify(values.map((value) => [typeof value, String(value)]));
    if (!groups.has(key)) groups.set(key, { values, curve: [], points: [] });
    groups.get(key)?.[part].push(row);
  };
  for (const row of rows) add(row, "curve");
  for (const row of points) add(row, "points");
  const count = groups.size * measures.length;
  if (count > MAX_SERIES) {
    throw new InputError(`series must split the rows into at most ${MAX_SERIES} curves (got ${count})`);
  }

  const all = [...groups.values()].flatMap((group) => measures.map((measure) => ({ ...group, measure })));
  const styles = stylesByFactors(all.map(({ values, measure }) => [...values, measure.name]));
  const names = distinctNames(all, ({ values, measure }, digits) => {
    const parts = values.map((value, index) => valueName(by[index], value, digits));
    if (measures.length > 1 || by.length === 0) parts.push(measure.name);
    return parts.join(", ");
  });
  return all.map(({ curve, points, measure }, index) => ({
    name: names[index],
    style: styles[index],
    column: measure.column,
    curve,
    points,
    rank: index + 1,
    namedByAxis: all.length === 1 && by.length === 0,
  }));
}

/** Colour and marker follow one factor, the scheme if it varies. The dash follows all the others. */
function stylesByFactors(series: Cell[][]): LineStyle[] {
  const factors = series[0].map((_, factor) => [...new Set(series.map((values) => values[factor]))]);
  const varying = factors.filter((levels) => levels.length > 1);
  const candidates = varying.length > 0 ? varying : factors;
  const leading = candidates.find((levels) => levels.some(schemeStyle)) ?? candidates[0];
  const lead = factors.indexOf(leading);
  const rest = series.map((values) => JSON.stringify(values.filter((_, factor) => factor !== lead)));
  const variants = [...new Set(rest)];
  if (variants.length > DASHES.length) return stylesFor(series.map((_, index) => index));
  const styles = stylesFor(leading);
  return series.map((values, index) => {
    const style = styles[leading.indexOf(values[lead])];
    // With one series for each level, the other factors add nothing to tell apart.
    return series.length === leading.length
      ? style
      : { ...style, dash: DASHES[variants.indexOf(rest[index])] };
  });
}
