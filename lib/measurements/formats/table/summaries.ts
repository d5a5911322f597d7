/** Columns that behave like readings, but are worked out from them: their mean, or an estimate of the floor. */
import { fromDecibels, nameKey, toDecibels } from "../../readings.js";
import type { Column } from "./columns.js";
import { traitsOf } from "./traits.js";

const FLOOR =
  /(?:^|[^a-z])(?:noise[ _-]?(?:floor|level|power|estimate)|threshold)(?![a-z])|^(?:noise|floor)(?:[ _-]?db\w*)?$/;
const STATISTIC = /^(?:mean|average|avg|median|min|max|sum|total)$/;
/** A mean differs from that of the row by rounding alone, which is less than this share of a step of noise. */
const CLOSE = 0.05;
const ROWS = { least: 12, most: 200 };

/** The one column that is the mean of the others, which is to say of all, as written or as linear power. */
function meanAmong(columns: readonly Column[], some: readonly number[]): Column | undefined {
  const rows = some
    .slice(0, ROWS.most)
    .filter((row) => columns.every(({ values }) => !Number.isNaN(values[row])));
  if (columns.length < 3 || rows.length < ROWS.least) return undefined;
  const meansOf = (scale: (value: number) => number): number[] =>
    rows.map((row) => columns.reduce((sum, { values }) => sum + scale(values[row]), 0) / columns.length);
  const kinds = [meansOf((value) => value), meansOf(fromDecibels).map(toDecibels)];
  const found = columns.filter(({ values }) => {
    const reach = CLOSE * traitsOf(values, rows).jitter * rows.length;
    return kinds.some(
      (means) => means.reduce((sum, mean, i) => sum + Math.abs(values[rows[i]] - mean), 0) < reach,
    );
  });
  return found.length === 1 ? found[0] : undefined;
}

export function summariesAmong(
  columns: readonly Column[],
  rows: readonly number[],
): { column: Column; reason: string }[] {
  const headed = (pattern: RegExp): Column[] => columns.filter(({ name }) => pattern.test(nameKey(name)));
  const [floors, statistics] = [headed(FLOOR), headed(STATISTIC)];
  // A heading alone does not rule out the only readings that there are.
  const others = columns.length - floors.length - statistics.length;
  const byHeading = [...(others > 0 ? floors : []), ...(others > 1 ? statistics : [])];
  const mean = meanAmong(
    columns.filter((column) => !byHeading.includes(column)),
    rows,
  );
  return [
    ...byHeading.map((column) => ({ column, reason: "by its heading" })),
    ...(mean ? [{ column: mean, reason: "it is the mean of the others" }] : []),
  ];
}
