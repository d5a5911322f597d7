// Works out a grid of panels for a given width, in which no tick label, title or colour bar meets another.
import { colorAxisOf } from "../chart/color-scale.js";
import { PANEL_TITLE, suffix, usualColumns } from "../chart/panels.js";
import type { Attributes, Figure } from "../figure.js";
import { fitNames, hasNames } from "./names.js";
import { heightOf, wrapped } from "./text.js";
import { type FittedTicks, fitTicks } from "./ticks.js";

/** The room that a grid may take, in pixels. */
export interface Room {
  width: number;
  font: number;
  leastFont: number;
  /** The height of a lone plot with its axis, and the most for the whole grid. */
  height: number;
  mostHeight: number;
  /** Whether the grid must take `mostHeight` exactly. */
  fill: boolean;
  /** Whether panels that were asked for side by side stay so even when narrow, as on paper. */
  keepColumns: boolean;
}

/** An axis or a colour bar with its wrapped title. `reach` is how far they stand out from the plot. */
export interface FittedAxis extends FittedTicks {
  title: string;
  reach: number;
}

/** One panel. A `shared` vertical axis is labelled by the panel on its left. */
export interface FittedPanel {
  title: string;
  x: FittedAxis;
  y: FittedAxis & { shared: boolean };
  colorbar?: FittedAxis & { key: string };
}

/** Panels of one size, with the space at each side of the grid and between them. */
export interface Grid {
  panels: FittedPanel[];
  columns: number;
  rows: number;
  width: number;
  height: number;
  /** Whether the plot is as high as it is wide, for equal scales. */
  square: boolean;
  space: Record<"left" | "right" | "top" | "bottom" | "across" | "down", number>;
}

/** The space from a plot to its colour bar, and the bar's thickness. */
export const COLORBAR = { gap: 10, thickness: 14 };
const TICK_AND_GAP = 8;
const STANDOFF = 8;
/** The narrowest plots, in ems: one that reads well, and one that still can be read. */
const [GOOD_WIDTH, LEAST_WIDTH] = [10, 4.5];
/** The lowest plot that can be read, and the highest that one grows to for its names, in ems. */
export const LEAST_HEIGHT = 5.5;
const MOST_HEIGHT = 100;
/** The share of the figure that the names along an axis may take. */
const NAME_SHARE = 0.4;

/** The grid for a figure's panels, with as many side by side as were asked for and fit. */
export function panelGrid(figure: Figure, room: Room): Grid {
  const { count = 1, columns: asked } = figure.layout.meta?.panels ?? {};
  const least = room.font * (asked && room.keepColumns ? LEAST_WIDTH : GOOD_WIDTH);
  // A wide sheet of fixed height, such as a slide, has more room across than down.
  const most = Math.min(count, asked ?? (room.fill && count > 6 ? 4 : usualColumns(count)));
  for (let columns = most; ; columns--) {
    const grid = gridOf(figure, count, columns, room);
    const tooTall = extentOf(grid).height > room.mostHeight + 1;
    if (columns < most && tooTall && !asked && room.keepColumns)
      return gridOf(figure, count, columns + 1, room);
    if (columns === 1 || grid.width >= least) return grid;
  }
}

/** What a reader of a grid will miss, for lack of room. */
export function faultsOf({ panels, width }: Grid, font: number): string[] {
  const incomplete = (["x", "y"] as const).filter((name) => panels.some((panel) => panel[name].incomplete));
  return [
    ...incomplete.map((name) => `names along the ${name} axis are cut short or left out`),
    ...(width < LEAST_WIDTH * font ? ["the plot is too narrow to read"] : []),
  ];
}

/** The size of a grid with all its labels. */
export function extentOf({ columns, rows, width, height, space }: Grid): { width: number; height: number } {
  return {
    width: space.left + columns * width + (columns - 1) * space.across + space.right,
    height: space.top + rows * height + (rows - 1) * space.down + space.bottom,
  };
}

/** The labels depend on the plots' size and that on the labels, so a few rounds settle both. */
function gridOf(figure: Figure, count: number, columns: number, room: Room): Grid {
  const { font } = room;
  const rows = Math.ceil(count / columns);
  const guess = { width: room.width / columns, height: room.fill ? room.mostHeight / rows : room.height };
  const square =
    count === 1 && figure.layout.yaxis?.scaleanchor === "x" && figure.layout.meta?.panels !== undefined;
  let grid = { columns, rows, square, ...guess } as Grid;
  for (let round = 0; round < 6; round++) {
    const panels = Array.from({ length: count }, (_, index) => fitPanel(figure, index, count, grid, room));
    const space = spaceAround(panels, columns, font);
    const labels = extentOf({ ...grid, space, width: 0, height: 0 });
    const width = Math.max(font, (room.width - labels.width) / columns);
    const lone = room.height - 4 * font;
    const natural = count === 1 ? lone : Math.min(lone, Math.max((rows > 1 ? 0.56 : 0.8) * width, 9 * font));
    const forNames = Math.min(MOST_HEIGHT * font, Math.max(...panels.map(({ y }) => y.wanted ?? 0)));
    const wanted = square ? Math.min(width, room.height) : Math.max(natural, forNames);
    const most = (room.mostHeight - labels.height) / rows;
    const height = Math.max(LEAST_HEIGHT * font, room.fill ? most : Math.min(wanted, most));
    // From the fourth round on the plots only shrink, so that two sizes cannot take turns.
    const limit = round < 3 ? { width, height } : grid;
    grid = {
      ...grid,
      panels,
      space,
      width: Math.min(width, limit.width),
      height: Math.min(height, limit.height),
    };
  }
  return square ? squared(grid) : grid;
}

/** A lone plot cut down to a square, in the middle of its room. */
function squared(grid: Grid): Grid {
  const { width, height, space } = grid;
  const side = Math.min(width, height);
  const [across, down] = [(width - side) / 2, (height - side) / 2];
  const { left, right, top, bottom } = space;
  const around = { left: left + across, right: right + across, top: top + down, bottom: bottom + down };
  return { ...grid, width: side, height: side, space: { ...space, ...around } };
}

function fitPanel(
  { data, layout }: Figure,
  index: number,
  count: number,
  grid: Grid,
  room: Room,
): FittedPanel {
  const { font } = room;
  const { columns, width, height } = grid;
  const axisOf = (name: string, panel: number): Attributes => layout[`${name}axis${suffix(panel)}`] ?? {};
  const repeats = (name: string, other: number): boolean =>
    JSON.stringify(axisOf(name, index)) === JSON.stringify(axisOf(name, other));
  const titledBelow = index + columns < count && repeats("x", index + columns);
  const y = fitAxis("y", axisOf("y", index), height, room);
  const heading = layout.annotations?.find?.(
    (note: Attributes) => note?.name === PANEL_TITLE && note.xref === `x${suffix(index)} domain`,
  );

  const colorKey = (panel: number): string | undefined =>
    colorAxisOf(data.find((trace) => colorAxisOf(trace) && (trace.xaxis ?? "x") === `x${suffix(panel)}`));
  const key = colorKey(index);
  // A colour bar between two panels keeps them from sharing an axis.
  const adjoins = index % columns > 0 && (colorKey(index - 1) ?? key) === key;
  const shared = adjoins && repeats("y", index - 1);
  // Panels that share a colour bar have it once, at the end of the first row.
  const hasBar = key && layout[key] && (colorKey(count - 1) !== colorKey(0) || index === columns - 1);
  return {
    title: heading ? wrapped(heading.text, width + font / 2, font) : "",
    x: fitAxis("x", { ...axisOf("x", index), ...(titledBelow && { title: "" }) }, width, room),
    y: shared ? { ...y, title: "", reach: TICK_AND_GAP, shared } : { ...y, shared },
    ...(hasBar && { colorbar: { ...fitColorbar(layout[key], height, room), key } }),
  };
}

function fitAxis(name: "x" | "y", axis: Attributes, length: number, room: Room): FittedAxis {
  const { font, leastFont } = room;
  const forNames = NAME_SHARE * (name === "y" ? room.width : Math.min(room.mostHeight, MOST_HEIGHT * font));
  const ticks = hasNames(axis)
    ? fitNames(name, axis, { length, depth: forNames, font, leastFont })
    : fitTicks(name, axis, length, font);
  const title = wrapped(axis.title?.text ?? "", length + (name === "x" ? 0.5 : 1.5) * font, font);
  const depth = ticks.ticks.length > 0 ? ticks.depth : (name === "x" ? 1.3 : 2.5) * font;
  return { ...ticks, title, reach: TICK_AND_GAP + depth + (title ? STANDOFF + heightOf(title, font) : 0) };
}

function fitColorbar({ cmin, cmax, colorbar }: Attributes, length: number, room: Room): FittedAxis {
  const axis = fitAxis("y", { ...colorbar, range: [cmin, cmax] }, length, room);
  return { ...axis, reach: COLORBAR.gap + COLORBAR.thickness + axis.reach + room.font / 2 };
}

function spaceAround(panels: FittedPanel[], columns: number, font: number): Grid["space"] {
  const most = (size: (panel: FittedPanel) => number, where: (index: number) => boolean): number =>
    Math.max(0, ...panels.filter((_, index) => where(index)).map(size));
  const lastRow = columns * Math.floor((panels.length - 1) / columns);
  const toLeft = ({ x, y }: FittedPanel): number => Math.max(y.reach, x.overhang);
  const toRight = ({ x, colorbar }: FittedPanel): number => Math.max(colorbar?.reach ?? 0, x.overhang);
  const above = ({ title }: FittedPanel): number => (title ? heightOf(title, font) + 4 : 0.7 * font);
  const below = ({ x }: FittedPanel): number => x.reach;
  const endsRow = (index: number): boolean => index % columns === columns - 1;
  return {
    left: most(toLeft, (index) => index % columns === 0) + 4,
    right: Math.max(font, most(toRight, endsRow) + 4),
    top: most(above, (index) => index < columns) + 3,
    bottom: most(below, (index) => index >= lastRow) + 4,
    across:
      most(toRight, (index) => !endsRow(index)) + most(toLeft, (index) => index % columns > 0) + 0.6 * font,
    down: most(below, (index) => index < lastRow) + most(above, (index) => index >= columns) + 0.3 * font,
  };
}
