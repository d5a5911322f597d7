/**
 * The laws that importance sampling draws from. Each multiplies every sensor's chance of a cell by e^(θλ), where λ
 * is the cell's evidence for the other state: θ = 0 is the truth, and θ = 1 the other state.
 *
 * That suits a centre that hears everyone. If it hears only the largest few, errors come from their signs more than
 * from everyone's magnitudes, so some tilts undo a share of the change in the magnitudes, and in who takes part.
 * Others see only a sensor's vote, or its silence. A pilot run finds which of them suit the rule.
 */
import { logAdd, logistic } from "../../../numerics/log-space.js";
import type { SensorCells, SensorClass } from "./sensor-cells.js";

/** Those above 1 serve a threshold that is far from the prior's, or a world that is not as assumed. */
const THETAS = [0.125, 0.25, 0.375, 0.5, 0.625, 0.75, 0.875, 1, 1.4, 2];
const SHARES_UNDONE = [0, 0.5, 1];

export interface Tilt {
  /** For each class and cell, the chance of the cells before it. A class has one entry more than it has cells. */
  readonly cumulative: Float64Array;
  /** For each class, the chance that a sensor takes part. */
  readonly participation: Float64Array;
}

type LogWeights = (sensors: SensorClass) => Float64Array;

function byLlr(theta: number, undone: number): LogWeights {
  return ({ logChances, evidence }) => {
    const weights = logChances.map((log, cell) => log + theta * evidence[cell]);
    for (let cell = 0; undone > 0 && cell < weights.length; cell += 2) {
      const own = logAdd(logChances[cell], logChances[cell + 1]);
      const other = logAdd(logChances[cell] + evidence[cell], logChances[cell + 1] + evidence[cell + 1]);
      const change = undone * (own + theta * (other - own) - logAdd(weights[cell], weights[cell + 1])) || 0;
      weights[cell] += change;
      weights[cell + 1] += change;
    }
    return weights;
  };
}

/** The cells below a sensor's level share one λ. So do those above it, unless it sends its LLR from there. */
function byVote(theta: number, { magnitudes, censors }: SensorCells): LogWeights {
  return ({ logChances, evidence, level }) => {
    const isAbove = (cell: number): boolean =>
      (cell & 1 ? -magnitudes[(cell >> 1) + 1] : magnitudes[cell >> 1]) >= level;
    const [below, above] = [false, true].map((side) => {
      const cells = [...logChances.keys()].filter((cell) => isAbove(cell) === side);
      const total = (power: number): number =>
        cells.reduce((sum, cell) => logAdd(sum, logChances[cell] + power * evidence[cell]), -Infinity);
      return total(1) - total(0) || 0;
    });
    return logChances.map(
      (log, cell) => log + theta * (isAbove(cell) ? (censors ? evidence[cell] : above) : below),
    );
  };
}

function tiltOf({ classes, magnitudes }: SensorCells, logWeightsOf: LogWeights, undone: number): Tilt {
  const stride = 2 * magnitudes.length - 1;
  const cumulative = new Float64Array(classes.length * stride);
  const participation = Float64Array.from(classes, (sensors, i) => {
    const own = cumulative.subarray(i * stride, (i + 1) * stride);
    const logWeights = logWeightsOf(sensors);
    const largest = logWeights.reduce((a, b) => Math.max(a, b));
    for (let cell = 1; cell < stride; cell++)
      own[cell] = own[cell - 1] + Math.exp(logWeights[cell - 1] - largest);
    const total = own[stride - 1];
    for (let cell = 1; cell < stride; cell++) own[cell] /= total;
    // An absent sensor has no evidence, so it keeps a weight of 1.
    return logistic(
      Math.log(sensors.participation / (1 - sensors.participation)) +
        (1 - undone) * (largest + Math.log(total)),
    );
  });
  return { cumulative, participation };
}

/** The first is the truth itself. */
export function tiltsOf(cells: SensorCells): Tilt[] {
  return [
    tiltOf(cells, byLlr(0, 0), 1),
    ...THETAS.flatMap((theta) => [
      ...SHARES_UNDONE.map((undone) => tiltOf(cells, byLlr(theta, undone), undone)),
      tiltOf(cells, byVote(theta, cells), 0),
    ]),
  ];
}
