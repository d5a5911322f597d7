/** The chance that a sum of independent trials reaches a level, where each success adds a weight of its own. */
import { logChoose } from "./log-gamma.js";
import { asPart, type Work } from "./work.js";

/** So many trials that are alike. Each chance is given by itself, since either may be tiny. */
export interface Trials {
  readonly count: number;
  /** 0 or more. */
  readonly weight: number;
  readonly success: number;
  readonly failure: number;
}

export interface Passing {
  readonly below: number;
  readonly reaching: number;
  /** A bound on the error of both. */
  readonly doubt: number;
}

/** The values that a sum takes, rising, and their chances. */
interface Atoms {
  readonly values: Float64Array;
  readonly chances: Float64Array;
}

/** Sums are listed one by one, in two halves, while each half has at most this many. */
const MOST_ATOMS = 2 ** 16;
/** Past that they are held on a lattice, with up to so many points, and about so many steps in all. */
const LATTICE = { points: 2 ** 21, steps: 2e8 };
/** The share of the smaller chance that the lattice's tails and the bound on its rounding may each leave in doubt. */
const SLIGHT = 1e-6;

/** The chance of 0, 1, … successes. */
export function chancesOfCounts({ count, success, failure }: Omit<Trials, "weight">): Float64Array {
  const [logSuccess, logFailure] = [Math.log(success), Math.log(failure)];
  return new Float64Array(count + 1).map((_, n) =>
    Math.exp(logChoose(count, n) + (n && n * logSuccess) + (count - n && (count - n) * logFailure)),
  );
}

/** The same for trials of several kinds: Poisson's binomial law. */
function* chancesOfTotals(kinds: readonly Trials[]): Work<Float64Array> {
  let counts = Float64Array.of(1);
  for (const [done, trials] of kinds.entries()) {
    const added = chancesOfCounts(trials);
    const sums = new Float64Array(counts.length + trials.count);
    for (let more = 0; more < added.length; more++)
      for (let n = 0; n < counts.length; n++) sums[n + more] += counts[n] * added[more];
    counts = sums;
    if (done % 64 === 63) yield done / kinds.length;
  }
  return counts;
}

function sumOf(first: Atoms, second: Atoms): Atoms {
  const { length } = second.values;
  const values = new Float64Array(first.values.length * length).map(
    (_, i) => first.values[Math.floor(i / length)] + second.values[i % length],
  );
  const order = new Int32Array(values.length).map((_, i) => i).sort((a, b) => values[a] - values[b]);
  return {
    values: Float64Array.from(order, (i) => values[i]),
    chances: Float64Array.from(
      order,
      (i) => first.chances[Math.floor(i / length)] * second.chances[i % length],
    ),
  };
}

/** Each sum of the first half needs the second to pass a level, and a running total gives the chance of that. */
function meetInTheMiddle(first: Atoms, second: Atoms, level: number): Passing {
  const { length } = second.chances;
  const [before, from] = [new Float64Array(length + 1), new Float64Array(length + 1)];
  for (let i = 0, j = length - 1; j >= 0; i++, j--) {
    before[i + 1] = before[i] + second.chances[i];
    from[j] = from[j + 1] + second.chances[j];
  }
  let below = 0;
  let reaching = 0;
  for (let i = 0, enough = second.values.length; i < first.values.length; i++) {
    while (enough > 0 && first.values[i] + second.values[enough - 1] >= level) enough--;
    below += first.chances[i] * before[enough];
    reaching += first.chances[i] * from[enough];
  }
  return { below, reaching, doubt: 0 };
}

/** The chances of sums of whole weights, for those from `lowest` on. Chances under `least` are dropped from both ends. */
function* latticeChances(
  kinds: readonly Trials[],
  least: number,
): Work<{ lowest: number; chances: Float64Array; dropped: number }> {
  const chances = new Float64Array(kinds.reduce((sum, { count, weight }) => sum + count * weight, 1));
  chances[0] = 1;
  let low = 0;
  let high = 0;
  let dropped = 0;
  for (const [done, { count, weight, success, failure }] of kinds.entries()) {
    for (let trial = 0; trial < count; trial++) {
      high += weight;
      for (let sum = high; sum >= low + weight; sum--)
        chances[sum] = failure * chances[sum] + success * chances[sum - weight];
      for (let sum = low + weight - 1; sum >= low; sum--) chances[sum] *= failure;
      for (; chances[low] < least; chances[low++] = 0) dropped += chances[low];
      for (; chances[high] < least; chances[high--] = 0) dropped += chances[high];
      yield (done + trial / count) / kinds.length;
    }
  }
  return { lowest: low, chances: chances.subarray(low, high + 1), dropped };
}

/**
 * Rounds each weight to a lattice. The rounding errors of the successes add up to nearly their mean, by Hoeffding's
 * inequality, so only sums that near to the level are in doubt.
 */
function* onLattice(kinds: readonly Trials[], level: number): Work<Passing> {
  const total = (of: (trials: Trials) => number): number =>
    kinds.reduce((sum, each) => sum + each.count * of(each), 0);
  const trials = total(() => 1);
  // Of many trials, only the sums within some deviations of their mean are held.
  const points = Math.min(LATTICE.points, LATTICE.steps / Math.min(trials, 10 * Math.sqrt(trials)));
  const step = total(({ weight }) => weight) / points;
  const errorOf = ({ weight }: Trials): number => weight / step - Math.round(weight / step);
  const rounded = kinds.map((each) => ({ ...each, weight: Math.round(each.weight / step) }));
  const { lowest, chances, dropped } = yield* latticeChances(
    rounded.sort((a, b) => a.weight - b.weight),
    1e-36,
  );
  const between = (from: number, before: number): number => {
    const [start, end] = [from, before].map((sum) => Math.max(0, Math.ceil(sum - lowest)));
    return chances.subarray(start, end).reduce((sum, chance) => sum + chance, 0);
  };
  const meanError = total((each) => each.success * errorOf(each));
  const needed = level / step - meanError;
  const [below, reaching] = [between(-Infinity, needed), between(needed, Infinity)];
  const risk = Math.max(1e-300, SLIGHT * Math.min(below, reaching));
  const likely = Math.sqrt((-Math.log(risk) * total((each) => errorOf(each) ** 2)) / 2);
  const rise = Math.min(likely, total((each) => Math.max(0, errorOf(each))) - meanError);
  const fall = Math.min(likely, meanError - total((each) => Math.min(0, errorOf(each))));
  const doubt = Math.max(between(needed - rise, needed), between(needed, needed + fall));
  return { below, reaching, doubt: doubt + risk + dropped };
}

/** It is exact if the weights are equal, or if there are up to 32 trials. */
export function* chanceOfReaching(kinds: readonly Trials[], level: number): Work<Passing> {
  const byWeight = new Map<number, Trials[]>();
  for (const trials of kinds) {
    if (!byWeight.has(trials.weight)) byWeight.set(trials.weight, []);
    byWeight.get(trials.weight)?.push(trials);
  }
  const halves: Atoms[] = [0, 1].map(() => ({ values: Float64Array.of(0), chances: Float64Array.of(1) }));
  const sizeOf = (alike: readonly Trials[]): number => alike.reduce((sum, { count }) => sum + count, 1);
  const sizes = [...byWeight.values()].map(sizeOf);
  if (sizes.reduce((product, size) => product * size, 1) > MOST_ATOMS ** 2)
    return yield* onLattice(kinds, level);
  let done = 0;
  for (const [weight, alike] of [...byWeight].sort((a, b) => sizeOf(b[1]) - sizeOf(a[1]))) {
    const chances = yield* asPart(chancesOfTotals(alike), done / byWeight.size, ++done / byWeight.size);
    const smaller = Number(halves[1].values.length < halves[0].values.length);
    halves[smaller] = sumOf(halves[smaller], { values: chances.map((_, n) => n * weight), chances });
  }
  return meetInTheMiddle(halves[0], halves[1], level);
}
