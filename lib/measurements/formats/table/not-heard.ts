/**
 * Finds the values that a logger writes for "not heard". Such a value recurs exactly, at one end of a receiver's
 * readings, with a gap before the rest. Whole-number RSSI recurs too, but leaves no gap. A floor or a ceiling
 * that the receiver really reads can leave one, and then the value is named and kept.
 */
import { median, thinned } from "../../quantiles.js";
import type { ReadSettings } from "../../read-options.js";
import { counted, type Label, type ReadSummary } from "../../readings.js";
import type { Track } from "../../timing/track.js";
import { DECIBEL_REACH } from "./unit.js";

interface Series {
  readonly values: Float64Array;
  readonly truth: readonly Label[];
}

interface Level {
  readonly value: number;
  count: number;
}

/** −1 for the low end of the readings, and 1 for the high. */
type Side = -1 | 1;

/** The levels that show how the readings are spaced at one end. */
const TAIL = 8;
/** The least gap, in those spacings, for a value among readings that recur too, and among readings that do not. */
const GAP = { coarse: 5, fine: 3 };
/** In dBm. No receiver reads beyond `least` and `most`, and noise floors lie above `floor`. */
const POWER = { least: -150, floor: -105, most: 30 };

/** The outermost different values, from the outside in. */
function tailOf(series: readonly Series[], side: Side): Level[] {
  const tail: Level[] = [];
  let edge = -Infinity;
  for (const { values } of series) {
    for (let i = 0; i < values.length; i++) {
      const value = values[i];
      if (!(side * value >= edge)) continue;
      const place = tail.findIndex((level) => side * level.value <= side * value);
      if (tail[place]?.value === value) tail[place].count++;
      else tail.splice(place < 0 ? tail.length : place, 0, { value, count: 1 });
      if (tail.length > TAIL) tail.pop();
      if (tail.length === TAIL) edge = side * tail[TAIL - 1].value;
    }
  }
  return tail;
}

/** The share of the free readings, and of the busy, that have this value. NaN where there are none. */
function sharesOf(series: readonly Series[], value: number): { free: number; busy: number } {
  const [hits, all] = [0, 1].map(() => ({ free: 0, busy: 0 }));
  for (const { values, truth } of series) {
    truth.forEach((label, i) => {
      if (!label || Number.isNaN(values[i])) return;
      all[label]++;
      if (values[i] === value) hits[label]++;
    });
  }
  return { free: hits.free / all.free, busy: hits.busy / all.busy };
}

/** Whether the receiver may really read this value: as a steady floor, or as a steady or clipped signal. */
function mayBeReal(
  series: readonly Series[],
  value: number,
  gap: number,
  side: Side,
  isFine: boolean,
): boolean {
  const { free, busy } = sharesOf(series, value);
  if (side < 0) {
    if (isFine || (value <= 0 && value + gap > 0)) return false;
    return Number.isNaN(free + busy) ? gap > 15 && value > POWER.floor : free > 0.9 && busy < 0.1;
  }
  if (!Number.isNaN(free + busy)) return free < busy / 4;
  const isCode =
    /^9{2,}(?:\.9+)?$/.test(String(value)) || (value > 100 && Number.isInteger(Math.log2(value + 1)));
  return !(free > 0 || isCode || (value >= -1 && value - gap < -20));
}

function judgeEnd(series: readonly Series[], side: Side): { value: number; isClear: boolean } | undefined {
  const [end, ...rest] = tailOf(series, side);
  if (rest.length === 0) return undefined;
  const { value, count } = end;
  const gap = Math.abs(value - rest[0].value);
  const isImpossible =
    gap > 50 && rest[0].value < 0 && (side > 0 ? value > POWER.most : value <= POWER.least);
  if (isImpossible) return { value, isClear: count > 1 || value <= -DECIBEL_REACH };
  const spacing = median(rest.slice(1).map((level, i) => Math.abs(level.value - rest[i].value))) || 1;
  const isFine =
    rest.some((level) => !Number.isInteger(2 * level.value)) &&
    median(rest.map((level) => level.count)) <= Math.max(1, count / 3);
  if (count < 2) return undefined;
  // A few readings in a long tail can coincide, so they need a wider gap.
  const needed = (isFine ? GAP.fine : GAP.coarse) * (count < 3 ? (isFine ? 10 : 5) : count < 5 ? 2 : 1);
  if (gap >= needed * spacing) return { value, isClear: !mayBeReal(series, value, gap, side, isFine) };
  return count >= 5 && gap >= 3 * spacing && count > 3 * rest[0].count
    ? { value, isClear: false }
    : undefined;
}

/** A value that recurs far more than any other, among readings that seldom do. */
function spikeIn({ values }: Series): number | undefined {
  const counts = new Map<number, number>();
  for (const value of thinned(values))
    if (!Number.isNaN(value)) counts.set(value, (counts.get(value) ?? 0) + 1);
  const [first, second] = [...counts].sort((a, b) => b[1] - a[1]);
  const isFine = [...counts.keys()].some((value) => !Number.isInteger(2 * value));
  return isFine && counts.size > TAIL && first[1] >= 4 + 3 * second[1] ? first[0] : undefined;
}

/** Whether a value that is a mark elsewhere lies in the thick of this receiver's whole-number readings. */
function isReadBy({ values }: Series, mark: number): boolean {
  const count = (value: number): number => values.reduce((sum, each) => sum + Number(each === value), 0);
  const [below, above] = [count(mark - 1), count(mark + 1)];
  return below + above > 0 && count(mark) <= 3 * (below + above) && !values.some((value) => value % 1);
}

/** Blanks the values that mean "not heard", in place: those that are given, and those that plainly do. */
export function blankMarks(
  tracks: readonly Track[],
  { missingValues, findMissing }: ReadSettings,
): Pick<ReadSummary, "missingValues"> & { warnings: string[] } {
  const all = tracks.flatMap(({ power, truth }) => power.map((values) => ({ values, truth })));
  const counts = new Map<number, number>();
  const blank = (mark: number, series: readonly Series[]): void => {
    let count = counts.get(mark) ?? 0;
    for (const { values } of series) {
      for (let i = values.indexOf(mark); i >= 0; i = values.indexOf(mark, i + 1), count++)
        values[i] = Number.NaN;
    }
    if (count > 0) counts.set(mark, count);
  };
  for (const mark of missingValues) blank(mark, all);

  const doubts = new Set<number>();
  // A second mark may hide behind the first. Receivers that seldom hear anything tell more together.
  for (let round = 0, found = findMissing; found && round < 3; round++) {
    const varying = all.filter(({ values }) => new Set(thinned(values)).size > 2);
    const groups = [...all.map((series) => [series]), ...(varying.length > 1 ? [varying] : [])];
    const ends = groups.flatMap((group) => [judgeEnd(group, -1) ?? [], judgeEnd(group, 1) ?? []].flat());
    const marks = new Set(ends.filter(({ isClear }) => isClear).map(({ value }) => value));
    for (const { value } of ends) doubts.add(value);
    for (const mark of [...marks].slice(0, 5))
      blank(
        mark,
        all.filter((series) => !isReadBy(series, mark)),
      );
    found = marks.size > 0;
  }
  if (findMissing) for (const spike of all.map(spikeIn)) if (spike !== undefined) doubts.add(spike);

  const taken = [...counts].filter(([value]) => !missingValues.includes(value));
  const kept = [...doubts].filter((value) => !counts.has(value)).slice(0, 5);
  return {
    missingValues: [...counts].map(([value, count]) => ({ value, count })),
    warnings: [
      ...taken.map(
        ([value, count]) =>
          `${value} stands apart from the readings, so it is taken as "not heard" (${counted(count, "time")}): keep it with --missing none`,
      ),
      ...kept.map(
        (value) =>
          `${value} stands out, but is kept as a reading: if it means "not heard", give --missing ${value}, or else --missing none`,
      ),
    ],
  };
}
