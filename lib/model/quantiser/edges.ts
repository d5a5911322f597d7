/**
 * Places a quantiser's edges for a sensor's two laws. First they are made to keep the laws as far apart as they can, by
 * Bhattacharyya's distance: each edge then lies halfway between the LLRs of its two levels. If the network is small
 * enough to count its outcomes, they are then moved to where soft combining errs least.
 */
import { type Distribution, logMass } from "../../numerics/distribution.js";
import { forEachWay, waysToFall } from "../../numerics/multinomial.js";
import { BUSY, FREE, forBoth, type Pair } from "../channel.js";

/** The log-chance of each level in each state, and its LLR. */
export interface Cells {
  readonly logChances: Pair<number[]>;
  readonly llrs: number[];
}

const MOST_ROUNDS = 60;
const SETTLED = 1e-4;
/** The most ways in which the sensors may fall among the levels, for the error to be counted. */
const MOST_OUTCOMES = 2000;
/** An edge is tried at so many places on each side, and then again four times as closely. */
const TRIES = 12;
const ZOOMS = 4;

export function logChancesOf(law: Distribution, edges: readonly number[]): number[] {
  const tails = edges.map((edge) => law.logTails(edge));
  const inner = edges.slice(1).map((edge, i) => logMass(law, edges[i], edge, tails[i], tails[i + 1]));
  return [tails[0].below, ...inner, tails[edges.length - 1].above];
}

export function cellsOf(laws: Pair<Distribution>, edges: readonly number[]): Cells {
  const logChances = forBoth((state) => logChancesOf(laws[state], edges));
  const llrs = logChances[FREE].map((logFree, level) => {
    const low = edges[level - 1] ?? -Infinity;
    const high = edges[level] ?? Infinity;
    const llr = logChances[BUSY][level] - logFree;
    // A level's LLR lies within it. One that no honest sensor reaches is given a place there too.
    if (llr > low && llr < high) return llr;
    if (low === -Infinity) return high - 1;
    return high === Infinity ? low + 1 : (low + high) / 2;
  });
  return { logChances, llrs };
}

/** Lloyd's iteration, from one edge, with each level split in two at its own LLR for each further bit. */
function farthestApart(laws: Pair<Distribution>, bits: number): number[] {
  let edges = [0];
  for (let bit = 1; ; bit++) {
    for (let round = 0, moved = Infinity; round < MOST_ROUNDS && moved > SETTLED; round++) {
      const { llrs } = cellsOf(laws, edges);
      const next = edges.map((_, i) => (llrs[i] + llrs[i + 1]) / 2);
      moved = Math.max(...next.map((edge, i) => Math.abs(edge - edges[i]) / (llrs[i + 1] - llrs[i])));
      edges = next;
    }
    if (bit === bits) return edges;
    edges = [...edges, ...cellsOf(laws, edges).llrs].sort((a, b) => a - b);
  }
}

/** The error probability of the MAP decision on the levels of so many sensors. */
function errorOf({ logChances }: Cells, sensors: number, priorFree: number): number {
  let error = 0;
  forEachWay(sensors, logChances, (logOrders, [free, busy]) => {
    error += Math.min(priorFree * Math.exp(logOrders + free), (1 - priorFree) * Math.exp(logOrders + busy));
  });
  return error;
}

function withLeastError(
  laws: Pair<Distribution>,
  start: readonly number[],
  sensors: number,
  priorFree: number,
): number[] {
  const { llrs } = cellsOf(laws, start);
  let best = [...start];
  let least = errorOf(cellsOf(laws, best), sensors, priorFree);
  for (let zoom = 0; zoom < ZOOMS; zoom++) {
    for (const i of start.keys()) {
      const middle = best[i];
      const step = (llrs[i + 1] - llrs[i]) / (2 * TRIES * 4 ** zoom);
      for (let steps = -TRIES; steps <= TRIES; steps++) {
        const edges = best.with(i, middle + steps * step);
        if (edges[i] <= edges[i - 1] || edges[i] >= edges[i + 1]) continue;
        const error = errorOf(cellsOf(laws, edges), sensors, priorFree);
        if (error >= least * (1 - 1e-9)) continue;
        least = error;
        best = edges;
      }
    }
  }
  return best;
}

/** `equal` is the whole network, if its sensors all have these laws. */
export function placeEdges(
  laws: Pair<Distribution>,
  bits: number,
  equal?: { sensors: number; priorFree: number },
): number[] {
  const edges = farthestApart(laws, bits);
  if (!equal || waysToFall(equal.sensors, edges.length + 1) > MOST_OUTCOMES) return edges;
  return withLeastError(laws, edges, equal.sensors, equal.priorFree);
}
