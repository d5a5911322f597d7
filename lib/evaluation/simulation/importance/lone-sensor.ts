/**
 * Where an LLR has a heavy tail, an error comes from one sensor that is extreme while the others are ordinary.
 * A tilt moves them all, and seldom draws such a slot. These laws pick one sensor, and put it far out alone.
 *
 * A cell's depth is −log of how many sensors are expected there or further on the wrong side. Each law covers a band
 * of depths evenly. Within a cell, a sensor is picked as often as it would truly be the one that is there.
 */
import { logAdd } from "../../../numerics/log-space.js";
import { running } from "../../../numerics/polyline.js";
import { type CellLaw, cellLawOf } from "./cell-law.js";
import type { SensorCells } from "./sensor-cells.js";

export interface LoneSensor extends CellLaw {
  /** For each class, the chance that one given sensor of it is picked. */
  readonly picked: Float64Array;
  /** For each sensor, the chance that it or an earlier one is picked. */
  readonly pickedUpTo: Float64Array;
}

/** The law for the depths between two, unless no cell is there. */
export function loneSensor(cells: SensorCells, [shallow, deep]: readonly number[]): LoneSensor | undefined {
  const { classes, classOf, wrongFirst } = cells;
  const logFactors = new Float64Array(wrongFirst.length).fill(-Infinity);
  let logBeyond = -Infinity;
  for (const cell of wrongFirst) {
    const logHere = classes.reduce(
      (sum, { count, logChances }) => logAdd(sum, Math.log(count) + logChances[cell]),
      -Infinity,
    );
    const logFromHere = logAdd(logBeyond, logHere);
    const overlap = Math.min(deep, -logBeyond) - Math.max(shallow, -logFromHere);
    if (overlap > 0) logFactors[cell] = Math.log(overlap) - logHere;
    logBeyond = logFromHere;
  }
  const law = cellLawOf(cells, ({ logChances }) => logChances.map((log, cell) => log + logFactors[cell]));
  const total = classes.reduce((sum, { count }, i) => sum + count * Math.exp(law.logTotals[i]), 0);
  if (!(total > 0)) return undefined;
  const picked = law.logTotals.map((log) => Math.exp(log) / total);
  const bySensor = Float64Array.from(classOf, (each) => picked[each]);
  return { ...law, picked, pickedUpTo: running((a, b) => a + b, bySensor) };
}
