// Axes that give each value of a column a slot of its own, for bars and the cells of a heat map.
import { mustBe } from "../../input/input-error.js";
import type { Row } from "../../input/row.js";
import type { Cell } from "../rows.js";
import { distinctNames, levelsOf } from "./levels.js";
import { numberMarkup, plainText } from "./markup.js";
import { type Scale, scaleFor } from "./scale.js";

const MAX_SLOTS = 2000;
/** Up to this many bars each have a tick, and are read one by one. More are read as a histogram. */
const FEW_BARS = 12;

/** Equal slots for a column's values, however unevenly they are spaced. */
export function slotScale(field: string, rows: Row[], column: string): Scale {
  const levels = levelsOf(rows, column).filter((level) => level !== null);
  if (levels.length < 1 || levels.length > MAX_SLOTS) {
    throw mustBe(`the number of different ${field} values`, `from 1 to ${MAX_SLOTS}`, levels.length);
  }
  const names = distinctNames(levels, (level, digits) =>
    typeof level === "number" ? numberMarkup(level, digits) : plainText(String(level)),
  );
  const nameOf = new Map<Cell, string>(levels.map((level, index) => [level, names[index]]));
  return {
    axis: { type: "category", categoryarray: names, range: [-0.5, names.length - 0.5] },
    place: (value) => nameOf.get(value) ?? null,
    fraction: (name) => (names.indexOf(String(name)) + 0.5) / names.length,
  };
}

/** The axis under bars: a true scale for counts and bins, which also shows the `guides`, and else slots. */
export function barScale(rows: Row[], column: string, guides: number[]): Scale & { spacing: number } {
  const slots = slotScale("x", rows, column);
  const levels = levelsOf(rows, column).filter((level) => level !== null) as number[];
  const spacing = levels.length > 1 ? Math.min(...levels.slice(1).map((level, i) => level - levels[i])) : 1;
  const [first, last] = [levels[0], levels[levels.length - 1]];
  const numeric = levels.every(Number.isFinite);
  if (!numeric && guides.length > 0)
    throw mustBe("guides", "level where x is not a number", { x: guides[0] });
  const emptySlots = (last - first) / spacing + 1 - levels.length;
  const suitsScale = levels.length > 1 && emptySlots <= mostEmptySlots(levels.length, spacing) + 1e-6;
  if (!numeric || (!suitsScale && guides.length === 0)) return { ...slots, spacing: 1 };
  const ends = [
    Math.min(first, ...guides) - 0.6 * spacing,
    Math.max(last, ...guides) + 0.6 * spacing,
  ] as const;
  const scale = scaleFor("x", levels, false, ends);
  // A few bars each get their own tick, but for counts, which the scale marks already.
  if (levels.length <= FEW_BARS && !(scale.axis.dtick === 1 && spacing === 1)) {
    const ticks = { tickvals: levels, ticktext: slots.axis.categoryarray };
    scale.axis = { type: "linear", range: scale.axis.range, ...ticks };
  }
  return { ...scale, spacing };
}

/** A histogram may have many empty bins, and a run of counts may skip one in four. Other bars leave no gap. */
function mostEmptySlots(bars: number, spacing: number): number {
  if (bars > FEW_BARS) return 2 * bars + 1;
  return spacing === 1 ? bars / 3 : 0;
}
