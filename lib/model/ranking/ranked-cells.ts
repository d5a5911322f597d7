/** The law of each ranked report in both states, as probabilities of cells: what the programmes are designed on. */

import type { Distribution } from "../../numerics/distribution.js";
import { logAdd } from "../../numerics/log-space.js";
import { forBoth, type Pair, type State } from "../channel.js";
import type { Group } from "../network.js";
import { MagnitudeCells } from "./magnitude-cells.js";
import { MagnitudeGrid, MagnitudeSpan, type Population } from "./magnitude-grid.js";
import { addSensor, logRankings, noSensors } from "./order-statistics.js";

/** The probability of each outcome of one report, in each state. Cell j is outcome 2j if positive, else 2j + 1. */
export type Observation = Pair<Float64Array>;

/** Reports rarer than this have no bearing on a design. */
const NEGLECTED = 1e-13;

export function populationsOf(groups: readonly Group[], state: State): Population[] {
  return groups.map(({ law, count }) => ({ law: law.given[state], count }));
}

/** A few groups that stand for many in laying out a grid. The strongest report first, so they are kept. */
function representatives(groups: readonly Group[]): Group[] {
  const kept: Group[] = [];
  for (let first = 0, size = 1; first < groups.length; first += size) {
    size = Math.ceil((Math.min(first, groups.length - first - 1) + 1) / 3);
    const count = groups.slice(first, first + size).reduce((sum, group) => sum + group.count, 0);
    kept.push({ ...groups[first], count });
  }
  return kept;
}

/** A grid that covers the first `ranks` reports in both states. */
export function designGrid(groups: readonly Group[], ranks: number, step: number): MagnitudeGrid {
  const few = representatives(groups);
  const spans = forBoth((state) => new MagnitudeSpan(populationsOf(few, state), ranks, NEGLECTED));
  return MagnitudeGrid.over(spans, step);
}

/** A law at the middle of each cell, and its probability over the cell. */
interface Profile {
  readonly logWithin: Float64Array;
  readonly logBeyond: Float64Array;
  readonly logMass: Float64Array;
}

function normalised(weights: Float64Array): Float64Array {
  const total = weights.reduce((sum, weight) => sum + weight, 0);
  return weights.map((weight) => weight / total);
}

export class RankedCells {
  /** The magnitude at the middle of each cell. */
  readonly middles: Float64Array;
  private readonly points: Float64Array;
  private readonly profiles = new Map<Distribution, Profile>();

  constructor(groups: readonly Group[], ranks: number) {
    this.points = designGrid(groups, ranks, 0.48).halved().subdivided(6);
    this.middles = this.points.filter((_, i) => i % 2 === 1);
  }

  /** One observation a rank, for these sensors: those that the cells were laid out for, or some of them. */
  observations(groups: readonly Group[], ranks: number): Observation[] {
    const [free, busy] = forBoth((state) => {
      const populations = populationsOf(groups, state);
      return populations.length === 1
        ? this.ofEqual(populations[0], ranks)
        : this.ofUnequal(populations, ranks);
    });
    return free.map((weights, rank) => [normalised(weights), normalised(busy[rank])]);
  }

  private profileOf(law: Distribution): Profile {
    const known = this.profiles.get(law);
    if (known) return known;
    const halves = new MagnitudeCells(law, this.points);
    const profile = {
      logWithin: this.middles.map((_, cell) => halves.logWithin[2 * cell + 1]),
      logBeyond: this.middles.map((_, cell) => halves.logBeyond[2 * cell + 1]),
      logMass: new Float64Array(2 * this.middles.length).map((_, outcome) => {
        const [side, half] = [outcome % 2 ? halves.logNegative : halves.logPositive, outcome - (outcome % 2)];
        return logAdd(side[half], side[half + 1]);
      }),
    };
    // Designs for subsets of a small network use each law again and again.
    if (this.profiles.size < 128) this.profiles.set(law, profile);
    return profile;
  }

  private ofEqual({ law, count }: Population, ranks: number): Float64Array[] {
    const { logWithin, logBeyond, logMass } = this.profileOf(law);
    return Array.from({ length: ranks }, (_, earlier) => {
      const ways = logRankings(count, earlier + 1);
      return logMass.map((mass, outcome) => {
        const cell = outcome >> 1;
        return Math.exp(ways + mass + earlier * logBeyond[cell] + (count - earlier - 1) * logWithin[cell]);
      });
    });
  }

  private ofUnequal(populations: readonly Population[], ranks: number): Float64Array[] {
    const unmarked = Array.from(this.middles, () => noSensors(ranks));
    const marked = Array.from({ length: 2 * unmarked.length }, () => new Float64Array(ranks));
    for (const { law, count } of populations) {
      const { logWithin, logBeyond, logMass } = this.profileOf(law);
      unmarked.forEach((ways, cell) => {
        const [beyond, within] = [Math.exp(logBeyond[cell]), Math.exp(logWithin[cell])];
        const [positive, negative] = [Math.exp(logMass[2 * cell]), Math.exp(logMass[2 * cell + 1])];
        for (let sensor = 0; sensor < count; sensor++) {
          addSensor(marked[2 * cell], beyond, within, positive, ways);
          addSensor(marked[2 * cell + 1], beyond, within, negative, ways);
          addSensor(ways, beyond, within);
        }
      });
    }
    return Array.from({ length: ranks }, (_, rank) => Float64Array.from(marked, (ways) => ways[rank]));
  }
}
