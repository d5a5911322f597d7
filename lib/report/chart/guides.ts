// Reference lines, and the places for their labels.
import { mustBe } from "../../input/input-error.js";
import type { Attributes } from "../figure.js";
import { checkKeys } from "../options.js";
import type { Cell } from "../rows.js";
import { type Label, markupOf, visibleText } from "./markup.js";
import type { Scale } from "./scale.js";

/** A labelled reference line: level at `y`, upright at `x`, or between two points. */
export type Guide =
  | { y: number; label?: Label }
  | { x: number; label?: Label }
  | { from: readonly number[]; to: readonly number[]; label?: Label };

/** A guide's two ends on each axis. It spans an axis on which it has none. */
export interface GuideLine {
  x: number[];
  y: number[];
  label: string;
}

type Point = [x: number, y: number];

const GREY = "#555555";
// A label's size as a share of a column-wide plot, which is the tightest case.
const CHARACTER_WIDTH = 0.022;
const LABEL_HEIGHT = 0.08;

/** Checks the user's guides and brings them to one form. */
export function readGuides(guides: readonly Guide[]): GuideLine[] {
  if (!Array.isArray(guides)) throw mustBe("guides", "a list", guides);
  return guides.map((guide: Attributes, index) => {
    const field = `guides[${index}]`;
    checkKeys(field, guide, ["x", "y", "from", "to", "label"]);
    const { x, y, from, to } = guide;
    const label = markupOf(`${field}.label`, guide.label ?? "");
    const given = [x, y, from, to].filter((part) => part !== undefined).length;
    const isPoint = (end: unknown): boolean =>
      Array.isArray(end) && end.length === 2 && end.every(Number.isFinite);
    if (given === 1 && Number.isFinite(y)) return { x: [], y: [y, y], label };
    if (given === 1 && Number.isFinite(x)) return { x: [x, x], y: [], label };
    if (given === 2 && isPoint(from) && isPoint(to)) {
      const ends = [from, to].sort((a, b) => a[0] - b[0] || a[1] - b[1]);
      return { x: ends.map((end) => end[0]), y: ends.map((end) => end[1]), label };
    }
    throw mustBe(field, "{ y }, { x } or { from: [x, y], to: [x, y] }, with finite numbers", guide);
  });
}

/** A height for the axis to reach, if curves rise towards a labelled ceiling and so leave no room under it. */
export function headroom(guides: GuideLine[], heights: Cell[], log: boolean): number[] {
  const ceiling = Math.max(...guides.map(({ x, y, label }) => (label && x.length === 0 ? y[0] : -Infinity)));
  const numbers = heights.filter(
    (height): height is number => Number.isFinite(height) && (!log || Number(height) > 0),
  );
  if (numbers.length === 0 || numbers.some((height) => height > ceiling)) return [];
  const least = numbers.reduce((a, b) => Math.min(a, b));
  return [log ? ceiling * (ceiling / least) ** LABEL_HEIGHT : ceiling + LABEL_HEIGHT * (ceiling - least)];
}

/** Guides as Plotly shapes, each with its label where the traces leave most room. */
export function guideShapes(guides: GuideLine[], traces: Attributes[], x: Scale, y: Scale): Attributes[] {
  if (guides.length === 0) return [];
  const placed = guides.map((guide, index) => {
    const [across, up] = [spanOn("x", x, guide, index), spanOn("y", y, guide, index)];
    const [start, end] = [0, 1].map((end): Point => [across.fractions[end], up.fractions[end]]);
    return { start, end, label: guide.label, ends: { ...across.attributes, ...up.attributes } };
  });
  const inked = traces.flatMap((trace) => inkOf(trace, x, y));
  return placed.map((guide) => {
    const others = placed.flatMap((other) => (other === guide ? [] : between(other.start, other.end, 40)));
    const { box, ...position } = clearestSpot(guide.start, guide.end, guide.label, inked.concat(others));
    inked.push(...box);
    // Plotly pads a label only across its line, so spaces keep it off the frame.
    const text = guide.label && `\u00a0${guide.label}\u00a0`;
    return {
      type: "line",
      layer: "above",
      ...guide.ends,
      line: { color: GREY, width: 1.2, dash: "5px,3px" },
      label: { text, font: { color: GREY, size: 12 }, padding: 4, ...position },
    };
  });
}

/** A guide's ends on one axis: as a shape's attributes, and as fractions of the plot. */
function spanOn(
  name: "x" | "y",
  scale: Scale,
  guide: GuideLine,
  index: number,
): { attributes: Attributes; fractions: number[] } {
  const spansAxis = guide[name].length === 0;
  const [first, last] = spansAxis ? [0, 1] : guide[name].map(scale.place);
  if (first === null || last === null) throw mustBe(`guides[${index}]`, "above 0 on a log axis", 0);
  return {
    attributes: { [`${name}ref`]: spansAxis ? "paper" : name, [`${name}0`]: first, [`${name}1`]: last },
    fractions: spansAxis ? [0, 1] : [first, last].map(scale.fraction),
  };
}

/** Points all along a trace, as fractions of the plot. */
function inkOf(trace: Attributes, x: Scale, y: Scale): Point[] {
  const corners: Point[] = (trace.x ?? []).flatMap((across: number | null, index: number) =>
    across === null || trace.y[index] === null ? [] : [[x.fraction(across), y.fraction(trace.y[index])]],
  );
  if (trace.mode === "markers" || corners.length > 200) return corners;
  return corners.flatMap((corner, index) => between(corner, corners[index + 1] ?? corner, 12));
}

function between([x0, y0]: Point, [x1, y1]: Point, count: number): Point[] {
  return Array.from({ length: count + 1 }, (_, step) => [
    x0 + ((x1 - x0) * step) / count,
    y0 + ((y1 - y0) * step) / count,
  ]);
}

/** Tries both sides of the line at its end, start and middle. Staying inside the frame comes first. */
function clearestSpot(
  start: Point,
  end: Point,
  label: string,
  inked: Point[],
): Attributes & { box: Point[] } {
  const length = Math.hypot(end[0] - start[0], end[1] - start[1]) || 1;
  const [dx, dy] = [(end[0] - start[0]) / length, (end[1] - start[1]) / length];
  const width = CHARACTER_WIDTH * visibleText(label).length;
  const offsets = { end: length - width, start: 0, middle: (length - width) / 2 };
  const spots = Object.entries(offsets).flatMap(([textposition, offset]) =>
    [1, -1].map((side) => {
      const at = (along: number): Point => [
        start[0] + along * dx - (side * dy * LABEL_HEIGHT) / 2,
        start[1] + along * dy + (side * dx * LABEL_HEIGHT) / 2,
      ];
      const box = between(at(offset), at(offset + width), 8);
      const margin = LABEL_HEIGHT / 3;
      const inside = box.every(
        (point) =>
          point.every((part) => part > -1e-9 && part < 1 + 1e-9) &&
          Math.abs(point[dx === 0 ? 0 : 1] - 0.5) < 0.5 - margin,
      );
      let room = 2 * LABEL_HEIGHT;
      for (const [x, y] of inked) for (const [u, v] of box) room = Math.min(room, Math.hypot(x - u, y - v));
      const xanchor = textposition === "start" ? "left" : textposition === "end" ? "right" : "center";
      return {
        score: room + Number(inside),
        box,
        textposition,
        xanchor,
        yanchor: side > 0 ? "bottom" : "top",
      };
    }),
  );
  const { score: _, ...best } = spots.reduce((a, b) => (b.score > a.score ? b : a));
  return best;
}
