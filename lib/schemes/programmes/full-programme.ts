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
import type { Group } from "../../model/network.js";
import { MagnitudeCells, SIGNS } from "../../model/ranking/magnitude-cells.js";
import { type Detail, designGrid, keyOf } from "../../model/ranking/ranked-cells.js";
import { Cache } from "../../numerics/cache.js";
import type { Work } from "../../numerics/work.js";
import { type Design, inEnoughDetail } from "./detail.js";
import { OddsLattice, type Row } from "./odds-lattice.js";
import type { Line, StageCosts } from "./stage-costs.js";

export interface FullPolicy extends Design {
  readonly magnitudes: Float64Array;
  /** For each stage and magnitude, the log-odds of busy at which to stop. */
  readonly freeBelow: Float64Array[];
  readonly busyAbove: Float64Array[];
  /** For each stage, where free and busy cost the same. */
  readonly indifference: Float64Array;
}

/** J at one stage: a row for each magnitude, and the lines that hold beyond the rows' ends. */
interface Layer {
  readonly rows: readonly Row[];
  readonly beyond: Pair<Line>;
}

/** How far, at the very most, all the reports can move the log-odds. */
function reachOfEvidence({ law, count: sensors }: Group): number {
  const [free, busy] = law.given;
  const divergence = sensors * (busy.mean - free.mean);
  return divergence + 8 * Math.sqrt(divergence) + 16 * busy.deviation;
}

/** The magnitudes that a design looks at, and both laws on them. They do not depend on the costs. */
interface Layout {
  readonly magnitudes: Float64Array;
  readonly cells: Pair<MagnitudeCells>;
  readonly slices: Pair<MagnitudeCells>;
}

/** The first report's evidence can change steeply across a cell, so for it each cell is cut into so many. */
const SLICES = 4;

/** The chance that the largest of so many magnitudes below a cell's top lies in that cell, and has this sign. */
const landing = (cells: MagnitudeCells, cell: number, sign: number, sensors: number): number =>
  -Math.expm1(-sensors * cells.hazard(cell)) * cells.signShare(cell, sign);

const knownLayouts = new Cache<string, Layout>(3e4, ({ magnitudes }) => magnitudes.length);
const knownPolicies = new Cache<string, FullPolicy>(
  2e6,
  (policy) => policy.magnitudes.length * policy.freeBelow.length,
);

function layoutOf(group: Group, ranks: number, { neglected, fineness }: Detail): Layout {
  return knownLayouts.get(`${keyOf([group])} ${ranks} ${neglected} ${fineness}`, () => {
    const grid = designGrid([group], ranks, 0.4, neglected);
    const magnitudes = grid.subdivided(3 * fineness);
    const [cells, slices] = [magnitudes, grid.subdivided(3 * fineness * SLICES)].map((points) =>
      forBoth((state) => new MagnitudeCells(group.law.given[state], points)),
    );
    return { magnitudes, cells, slices };
  });
}

/** Asking for the same policy again costs next to nothing. */
export function solveFullProgramme(group: Group, costs: StageCosts): Work<FullPolicy> {
  return knownPolicies.workOut(`${keyOf([group])} ${costs.key}`, () =>
    inEnoughDetail(costs, (detail) => solveInDetail(group, costs, detail)),
  );
}

function* solveInDetail(group: Group, costs: StageCosts, detail: Detail): Work<FullPolicy> {
  const [sensors, maxReports] = [group.count, costs.stages];
  const lattice = new OddsLattice(costs, reachOfEvidence(group));
  const { magnitudes, cells, slices } = layoutOf(group, maxReports, detail);

  /** Adds the reports with this chance, `along` the way from one magnitude to the next: the trapezoid rule at ½. */
  const addReports = (
    expected: Row,
    next: Layer,
    cell: number,
    along: number,
    chance: Pair<number>,
  ): void => {
    lattice.add(
      expected,
      [(1 - along) * chance[FREE], (1 - along) * chance[BUSY]],
      next.rows[cell],
      next.beyond,
    );
    lattice.add(expected, [along * chance[FREE], along * chance[BUSY]], next.rows[cell + 1], next.beyond);
  };

  const [freeBelow, busyAbove] = [0, 1].map(() =>
    Array.from({ length: maxReports }, (_, i) => magnitudes.map(() => costs.indifference(i + 1))),
  );
  let next: Layer = { rows: [], beyond: [costs.free(maxReports), costs.busy(maxReports)] };
  for (let stage = maxReports - 1; stage >= 1; stage--) {
    yield 1 - stage / maxReports;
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
        for (const sign of SIGNS) {
          const chance = forBoth((state) => landing(cells[state], point - 1, sign, silent));
          addReports(expected, next, point - 1, 0.5, chance);
        }
      }
      const best = lattice.bestOf(expected, stage);
      rows.push(best.row);
      freeBelow[stage - 1][point] = best.freeBelow;
      busyAbove[stage - 1][point] = best.busyAbove;
    }
    next = { rows, beyond: lattice.linesBeyond(stage) };
  }

  const prior = lattice.single(costs.prior);
  for (let slice = 0; slice < SLICES * (magnitudes.length - 1); slice++) {
    const [cell, along] = [Math.floor(slice / SLICES), ((slice % SLICES) + 0.5) / SLICES];
    for (const sign of SIGNS) {
      const chance = forBoth(
        (state) =>
          Math.exp(sensors * slices[state].logWithin[slice + 1]) *
          landing(slices[state], slice, sign, sensors),
      );
      addReports(prior, next, cell, along, chance);
    }
  }
  return {
    magnitudes,
    freeBelow,
    busyAbove,
    indifference: new Float64Array(maxReports).map((_, i) => costs.indifference(i + 1)),
    regret: costs.regretOf(prior.costs[0]),
  };
}
