/** One point of a tidy table. Sweeps return rows; charts, dataframes and exports take them. */
export type Row = Record<string, string | number | boolean | null>;

/** A threshold as a cell. One that is never reached is null, and so is one that stands for infinity. */
export function finiteOrNull(threshold: number): number | null {
  return Math.abs(threshold) < 1e14 ? threshold : null;
}
