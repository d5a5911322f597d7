/** The law of each ranked report in both states, as probabilities of cells: what the programmes are designed on. */

import { serialOf } from "../../numerics/cache.js";
import type { Distribution } from "../../numerics/distribution.js";
import { logAdd } from "../../numerics/log-space.js";
import { asPart, type Work } from "../../numerics/work.js";
import { BUSY, FREE, forBoth, type Pair, type State } from "../channel.js";
import type { Group } from "../network.js";
import { MagnitudeCells } from "./magnitude-cells.js";
import { MagnitudeGrid, MagnitudeSpan, type Population } from "./magnitude-grid.js";
import { addSensor, logRankings, noSensors } from "./order-statistics.js";

/** The probability of each outcome of one report, in each state. Cell j is outcome 2j if positive, else 2j + 1. */
export type Observation = Pair<Float64Array>;

/** How closely a design looks. */
export interface Detail {
  /** Reports rarer than this are left out. */
  readonly neglected: number;
  /** Each of the usual cells is cut into so many. */
  readonly fineness: number;
}

/** Equal for the same sensors. */
export function keyOf(groups: readonly Group[]): string {
  return groups.map(({ law, count }) => `${serialOf(law)}×${count}`).join();
}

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
export function designGrid(
  groups: readonly Group[],
  ranks: number,
  step: number,
  neglected: number,
): MagnitudeGrid {
  const few = representatives(groups);
  const spans = forBoth((state) => new MagnitudeSpan(populationsOf(few, state), ranks, neglected));
  return MagnitudeGrid.over(spans, step);
}

/** A law at the middle of each cell, and its probability over the cell. */
interface Profile {
  readonly logWithin: Float64Array;
  readonly logBeyond: Float64Array;
  readonly logMass: Float64Array;
}

/** Among so many equal sensors. */
function weightsOfRank(
  { logWithin, logBeyond, logMass }: Profile,
  count: number,
  rank: number,
): Float64Array {
  const ways = logRankings(count, rank);
  const weights = new Float64Array(logMass.length);
  for (let outcome = 0; outcome < weights.length; outcome++) {
    const others = (rank - 1) * logBeyond[outcome >> 1] + (count - rank) * logWithin[outcome >> 1];
    weights[outcome] = Math.exp(ways + logMass[outcome] + others);
  }
  return weights;
}

/** Scales them, in place, to a sum of 1. */
function normalised(weights: Float64Array): Float64Array {
  let total = 0;
  for (let i = 0; i < weights.length; i++) total += weights[i];
  for (let i = 0; i < weights.length; i++) weights[i] /= total;
  return weights;
}

export class RankedCells {
  /** The magnitude at the middle of each cell. */
  readonly middles: Float64Array;
  private readonly points: Float64Array;
  private readonly profiles = new Map<Distribution, Profile>();

  constructor(groups: readonly Group[], ranks: number, { neglected, fineness }: Detail) {
    this.points = designGrid(groups, ranks, 0.48, neglected)
      .halved()
      .subdivided(6 * fineness);
    this.middles = this.points.filter((_, i) => i % 2 === 1);
  }

  /** One observation a rank, for these sensors: those that the cells were laid out for, or some of them. */
  *observations(groups: readonly Group[], ranks: number): Work<Observation[]> {
    const free = yield* asPart(this.ofRanks(populationsOf(groups, FREE), ranks), 0, 0.5);
    const busy = yield* asPart(this.ofRanks(populationsOf(groups, BUSY), ranks), 0.5, 1);
    return free.map((weights, rank) => [normalised(weights), normalised(busy[rank])]);
  }

  private ofRanks(populations: readonly Population[], ranks: number): Work<Float64Array[]> {
    return populations.length === 1
      ? this.ofEqual(populations[0], ranks)
      : this.ofUnequal(populations, ranks);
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

  private *ofEqual({ law, count }: Population, ranks: number): Work<Float64Array[]> {
    const profile = this.profileOf(law);
    const weights: Float64Array[] = [];
    for (let rank = 1; rank <= ranks; rank++) {
      weights.push(weightsOfRank(profile, count, rank));
      yield rank / ranks;
    }
    return weights;
  }

  private *ofUnequal(populations: readonly Population[], ranks: number): Work<Float64Array[]> {
    const unmarked = Array.from(this.middles, () => noSensors(ranks));
    const marked = Array.from({ length: 2 * unmarked.length }, () => new Float64Array(ranks));
    for (const [done, { law, count }] of populations.entries()) {
      yield done / populations.length;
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
