/**
 * Tilts, which move every sensor towards an error. Most multiply its chance of a cell by e^(θλ), where λ is the cell's
 * evidence for the other state: θ = 0 is the truth, and θ = 1 the other state.
 *
 * That suits a centre that hears everyone. If it hears only the largest few, errors come from their signs more than
 * from everyone's magnitudes, so some tilts undo a share of the change in the magnitudes, and in who takes part.
 * Others see only a sensor's vote, or its silence.
 */
import { logAdd, logComplement, logistic } from "../../../numerics/log-space.js";
import { type CellLaw, cellLawOf, type LogWeights } from "./cell-law.js";
import type { SensorCells } from "./sensor-cells.js";

export interface Tilt extends CellLaw {
  /** For each class, the chance that a sensor takes part. */
  readonly participation: Float64Array;
}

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

function lowestIn(cell: number, magnitudes: Float64Array): number {
  return cell & 1 ? -magnitudes[(cell >> 1) + 1] : magnitudes[cell >> 1];
}

/** The cells below a sensor's level share one λ. So do those above it, unless it sends its LLR from there. */
function byVote(theta: number, { magnitudes, censors }: SensorCells): LogWeights {
  return ({ logChances, evidence, level }) => {
    const isAbove = (cell: number): boolean => lowestIn(cell, magnitudes) >= level;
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

function tiltOf(cells: SensorCells, logWeightsOf: LogWeights, undone: number): Tilt {
  const law = cellLawOf(cells, logWeightsOf);
  // An absent sensor has no evidence, so it keeps a weight of 1.
  const participation = Float64Array.from(cells.classes, ({ participation: usual }, i) =>
    logistic(Math.log(usual / (1 - usual)) + (1 - undone) * law.logTotals[i]),
  );
  return { ...law, participation };
}

export function tiltByLlr(cells: SensorCells, theta: number, undone: number): Tilt {
  return tiltOf(cells, byLlr(theta, undone), undone);
}

export function tiltByVote(cells: SensorCells, theta: number): Tilt {
  return tiltOf(cells, byVote(theta, cells), 0);
}

/** Gives every sensor this chance of being on the wrong side of its level. */
export function tiltToVote(cells: SensorCells, chance: number): Tilt {
  const { magnitudes, wrongFirst } = cells;
  const isHighWrong = lowestIn(wrongFirst[0], magnitudes) >= 0;
  const voting: LogWeights = ({ logChances, level }) => {
    const sideOf = (cell: number): number => Number(lowestIn(cell, magnitudes) >= level === isHighWrong);
    const logSides = [-Infinity, -Infinity];
    for (const [cell, log] of logChances.entries())
      logSides[sideOf(cell)] = logAdd(logSides[sideOf(cell)], log);
    const shifts = [Math.log(1 - chance) - logSides[0], Math.log(chance) - logSides[1]];
    return logChances.map((log, cell) => (log === -Infinity ? log : log + shifts[sideOf(cell)]));
  };
  return tiltOf(cells, voting, 1);
}

/** Each sensor follows the usual tilt, but one or two in a slot follow the extreme one. */
export function forAFew({ classOf }: SensorCells, usual: Tilt, extreme: Tilt): Tilt {
  const share = Math.min(0.5, 1.5 / classOf.length);
  const mixed = (list: "chances" | "cumulative"): Float64Array =>
    usual[list].map((chance, at) => (1 - share) * chance + share * extreme[list][at]);
  return { ...usual, chances: mixed("chances"), cumulative: mixed("cumulative") };
}

/** The same tilt, with only a few of the sensors that may be absent taking part. */
export function withFewer({ classes, classOf }: SensorCells, tilt: Tilt): Tilt {
  const few = (usual: number): number => (usual < 1 ? Math.min(usual / 2, 2 / classOf.length) : 1);
  return { ...tilt, participation: Float64Array.from(classes, ({ participation }) => few(participation)) };
}

/**
 * Raises the chance of each tail on the wrong side to a power below 1. It asks nothing of the other state, and so
 * reaches LLRs that are rare in both.
 */
export function tiltByTail(cells: SensorCells, power: number): Tilt {
  const raised: LogWeights = ({ logChances }) => {
    const weights = logChances.map(() => -Infinity);
    let logTail = -Infinity;
    for (const cell of cells.wrongFirst) {
      const logBeyond = logTail;
      logTail = logAdd(logTail, logChances[cell]);
      if (logChances[cell] === -Infinity) continue;
      // A cell that adds nothing to the tail in floating point still needs a chance.
      weights[cell] = Math.max(
        logChances[cell],
        power * logTail + logComplement(power * (logBeyond - logTail)),
      );
    }
    return weights;
  };
  return tiltOf(cells, raised, 1);
}
