// A Plotly axis for pgfplots, whose arithmetic has about five digits and overflows far outside the frame.
import { extent, scaleFor } from "../chart/scale.js";
import type { Attributes } from "../figure.js";
import type { FittedAxis } from "../layout/panel-grid.js";
import { latexMarkup } from "./text.js";

/** Where values fall on an axis, and how pgfplots is told. */
export interface Ruler {
  /** The Plotly axis, with its type, its range and any categories filled in. */
  axis: Attributes;
  /** Whether it came without a range, and pgfplots may choose one. */
  free: boolean;
  /** Whether pgfplots gets shares of the axis, because it could not tell the values themselves apart. */
  rescaled: boolean;
  /** How far along the axis a value is, from 0 to 1 inside the frame. It is NaN for a gap. */
  fraction(value: unknown): number;
  /** The number that pgfplots gets for a place: its own `value`, where that will do. */
  coordinate(fraction: number, value?: unknown): number;
}

/** Beyond this many lengths of the axis, only the direction of a point matters. */
const FAR = 1e9;

/** The ruler of an axis that shows these values. It is never free if something is `pinned` to its frame. */
export function rulerOf(name: "x" | "y", given: Attributes, values: unknown[], pinned: boolean): Ruler {
  const axis = completed(name, given, values);
  const log = axis.type === "log";
  const places = new Map<string, number>(
    axis.categoryarray?.map((each: unknown, i: number) => [String(each), i]),
  );
  const along = (value: unknown): number => {
    if (axis.type === "category")
      return value === null ? Number.NaN : (places.get(String(value)) ?? Number.NaN);
    if (typeof value !== "number" || (log && value <= 0)) return Number.NaN;
    return log ? Math.log10(value) : value;
  };
  const [first, last] = axis.range;
  const [low, high] = extent(axis.range);
  const [span, size] = [high - low, Math.max(-low, high)];
  const rescaled = log ? span < 0.1 || size > 300 : span < 0.01 * size || size > 1e9 || size < 1e-9;
  // Bars stand on 0, or on the end that is nearest to it.
  const origin = log ? low : Math.min(Math.max(0, low), high);
  return {
    axis,
    free: !hasRange(given) && axis.type !== "category" && !rescaled && !pinned,
    rescaled,
    fraction: (value) => Math.max(-FAR, Math.min(FAR, (along(value) - first) / (last - first))),
    coordinate(fraction, value) {
      if (typeof value === "number" && !rescaled && axis.type !== "category") return value;
      const place = first + fraction * (last - first);
      if (rescaled) return Number(((first - origin) / span + fraction * Math.sign(last - first)).toFixed(6));
      return Number(
        log ? (10 ** place).toPrecision(10) : (Math.abs(place) < 1e-12 * span ? 0 : place).toPrecision(10),
      );
    },
  };
}

function hasRange({ range }: Attributes): boolean {
  return Array.isArray(range) && range.length === 2 && range.every(Number.isFinite) && range[0] !== range[1];
}

/** A figure that was made by hand may leave the type, the range and the ticks to Plotly. */
function completed(name: "x" | "y", axis: Attributes, values: unknown[]): Attributes {
  const present = values.filter((value) => value !== null && value !== undefined);
  if (axis.type === "category" || present.some((value) => typeof value !== "number")) {
    const categoryarray = [...new Set([axis.categoryarray ?? [], present].flat().map(String))];
    const range = [-0.5, Math.max(1, categoryarray.length) - 0.5];
    return { ...axis, type: "category", categoryarray, range };
  }
  const log = axis.type === "log";
  const numbers = (present as number[]).filter((value) => !log || value > 0);
  const ends = hasRange(axis) && log ? axis.range.map((end: number) => 10 ** end) : undefined;
  const canTick = ends?.every((end: number) => end > 0 && end < Infinity) && ends[0] !== ends[1];
  const own = scaleFor(name, numbers.length > 0 ? numbers : [1], log, canTick ? ends : undefined).axis;
  const ticks = log && !axis.tickvals && { tickvals: own.tickvals, ticktext: own.ticktext };
  const auto = axis.autorange === "reversed" ? own.range.reverse() : own.range;
  return { ...axis, ...ticks, type: own.type, range: hasRange(axis) ? axis.range : auto };
}

/** The pgfplots options of an axis, with the ticks and the title that were fitted to it. */
export function axisOptions(
  name: "x" | "y",
  ruler: Ruler,
  fitted: FittedAxis & { shared?: boolean },
): string[] {
  const { axis, free, rescaled } = ruler;
  const options = fitted.title ? [`${name}label={${latexMarkup(fitted.title)}}`] : [];
  if (axis.type === "log" && !rescaled) options.push(`${name}mode=log, ${name}minorticks=false`);
  if (axis.range[0] > axis.range[1]) options.push(`${name} dir=reverse`);
  if (axis.showgrid === false) options.push(`${name}majorgrids=false`);
  if (!free) {
    const [min, max] = extent([0, 1].map((end) => ruler.coordinate(end)));
    options.push(`${name}min=${min}, ${name}max=${max}`);
  }
  if (free && !axis.ticktext) return options;
  const ticks = fitted.ticks.filter(({ value }) => Math.abs(ruler.fraction(value) - 0.5) <= 0.5 + 1e-9);
  if (ticks.length === 0) return [...options, `${name}tick=\\empty`];
  const places = ticks.map(({ value }) => ruler.coordinate(ruler.fraction(value), value));
  const labels = fitted.shared ? [] : ticks.map(({ text }) => `{${latexMarkup(text)}}`);
  options.push(`${name}tick={${places}}, scaled ${name} ticks=false`, `${name}ticklabels={${labels}}`);
  if (fitted.attributes.tickangle)
    options.push(`${name}ticklabel style={rotate=90, anchor=east, align=right}`);
  if (name === "y" && axis.type === "category") options.push("yticklabel style={align=right}");
  return options;
}
