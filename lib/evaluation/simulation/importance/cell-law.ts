/** Chances of the cells that importance sampling draws from, in place of the true ones. */
import type { SensorCells, SensorClass } from "./sensor-cells.js";

/** Its lists go class by class, with one entry more for a class than there are cells. */
export interface CellLaw {
  readonly chances: Float64Array;
  /** The chance of the cells before each. */
  readonly cumulative: Float64Array;
  /** For each class, the log of the sum of the weights that its chances were made from. */
  readonly logTotals: Float64Array;
}

/** For each cell of a class, the log of a number in proportion to its chance. */
export type LogWeights = (sensors: SensorClass) => Float64Array;

export function cellLawOf({ classes, magnitudes }: SensorCells, logWeightsOf: LogWeights): CellLaw {
  const stride = 2 * magnitudes.length - 1;
  const chances = new Float64Array(classes.length * stride);
  const cumulative = new Float64Array(chances.length);
  const logTotals = Float64Array.from(classes, (sensors, i) => {
    const logWeights = logWeightsOf(sensors);
    const largest = logWeights.reduce((a, b) => Math.max(a, b));
    if (largest === -Infinity) return largest;
    const [first, last] = [i * stride, (i + 1) * stride - 1];
    for (let at = first; at < last; at++) {
      chances[at] = Math.exp(logWeights[at - first] - largest);
      cumulative[at + 1] = cumulative[at] + chances[at];
    }
    const total = cumulative[last];
    for (let at = first; at <= last; at++) {
      chances[at] /= total;
      cumulative[at] /= total;
    }
    return largest + Math.log(total);
  });
  return { chances, cumulative, logTotals };
}
