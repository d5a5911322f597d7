/**
 * Backward induction for the paper's full programme (`minimum_cost`), on the true log-odds L and the latest
 * magnitude u. The next report either lies in the cell just below u, or is as if u had been one cell lower:
 *
 *   E(L, u_(j+1)) = P(below u_j) E(L′, u_j) + Σ± P(in cell j, ±) J_(k+1)(L±, cell j)
 *
 * Each L′ and L± is L plus the log-ratio of that event's two probabilities. So a stage is one pass up the
 * magnitudes. Each row of log-odds is offset so that L′ falls on a node, and the pass does not blur.
 */
import { BUSY, FREE, forBoth, type Pair } from "../../model/channel.js";
import { MagnitudeCells, SIGNS } from "../../model/ranking/magnitude-cells.js";
import { designGrid } from "../../model/ranking/ranked-cells.js";
import type { Problem } from "../rule.js";
import { OddsLattice, type Row } from "./odds-lattice.js";
import { type Line, StageCosts } from "./stage-costs.js";

export interface FullPolicy {
  readonly magnitudes: Float64Array;
  /** For each stage and magnitude, the log-odds of busy at which to stop. */
  readonly freeBelow: Float64Array[];
  readonly busyAbove: Float64Array[];
  /** For each stage, where free and busy cost the same. */
  readonly indifference: Float64Array;
  readonly predictedCost: number;
}

/** J at one stage: a row for each magnitude, and the lines that hold beyond the rows' ends. */
interface Layer {
  readonly rows: readonly Row[];
  readonly beyond: Pair<Line>;
}

/** How far, at the very most, all the reports can move the log-odds. */
function reachOfEvidence({ groups, sensors }: Problem): number {
  const [free, busy] = groups[0].law.given;
  const divergence = sensors * (busy.mean - free.mean);
  return divergence + 8 * Math.sqrt(divergence) + 16 * busy.deviation;
}

export function solveFullProgramme(problem: Problem): FullPolicy {
  const { groups, sensors, maxReports } = problem;
  const costs = new StageCosts(problem.scenario, maxReports);
  const lattice = new OddsLattice(costs, reachOfEvidence(problem));
  const magnitudes = designGrid(groups, maxReports, 0.4).subdivided(3);
  const cells = forBoth((state) => new MagnitudeCells(groups[0].law.given[state], magnitudes));

  /** Adds the reports that land in a cell, which have `weight` times the chance of doing so from its top. */
  const addCell = (expected: Row, next: Layer, cell: number, silent: number, weight: Pair<number>): void => {
    for (const sign of SIGNS) {
      // Half go to each end of the cell: the trapezoid rule.
      const chance = forBoth(
        (state) =>
          -0.5 *
          weight[state] *
          Math.expm1(-silent * cells[state].hazard(cell)) *
          cells[state].signShare(cell, sign),
      );
      lattice.add(expected, chance, next.rows[cell], next.beyond);
      lattice.add(expected, chance, next.rows[cell + 1], next.beyond);
    }
  };

  const [freeBelow, busyAbove] = [0, 1].map(() =>
    Array.from({ length: maxReports }, (_, i) => magnitudes.map(() => costs.indifference(i + 1))),
  );
  let next: Layer = { rows: [], beyond: [costs.free(maxReports), costs.busy(maxReports)] };
  for (let stage = maxReports - 1; stage >= 1; stage--) {
    const silent = sensors - stage;
    const rows: Row[] = [];
    // Below the lowest magnitude, a report tells nothing.
    let expected = lattice.row(0);
    lattice.add(expected, [1, 1], next.rows[0], next.beyond);
    for (let point = 0; point < magnitudes.length; point++) {
      if (point > 0) {
        const lower = expected;
        const logSkip = forBoth((state) => -silent * cells[state].hazard(point - 1));
        expected = lattice.row(lower.offset - (logSkip[BUSY] - logSkip[FREE]));
        lattice.add(expected, [Math.exp(logSkip[FREE]), Math.exp(logSkip[BUSY])], lower, next.beyond);
        addCell(expected, next, point - 1, silent, [1, 1]);
      }
      const best = lattice.bestOf(expected, stage);
      rows.push(best.row);
      freeBelow[stage - 1][point] = best.freeBelow;
      busyAbove[stage - 1][point] = best.busyAbove;
    }
    next = { rows, beyond: lattice.linesBeyond(stage) };
  }

  const prior = lattice.single(-problem.threshold);
  for (let cell = 0; cell < magnitudes.length - 1; cell++) {
    const allWithin = forBoth((state) => Math.exp(sensors * cells[state].logWithin[cell + 1]));
    addCell(prior, next, cell, sensors, allWithin);
  }
  return {
    magnitudes,
    freeBelow,
    busyAbove,
    indifference: new Float64Array(maxReports).map((_, i) => costs.indifference(i + 1)),
    predictedCost: costs.expected(prior.costs[0], -problem.threshold),
  };
}
