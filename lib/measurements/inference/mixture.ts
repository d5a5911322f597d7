/**
 * Fits two states to readings, by expectation and maximisation (EM). All receivers share the state, which is a
 * Markov chain. In the lower state a receiver reads its own floor × χ²_N/N. In the upper state the signal is
 *
 * - steady: the same chi-square, at a higher level for each receiver;
 * - varying: normal in decibels, with each receiver's own mean and spread; or
 * - fading: skewed in decibels, with many readings close to the floor and none far below it.
 */
import { quantileOfSorted, thinned } from "../quantiles.js";
import { type Chain, smoothStates } from "./chain.js";
import { type Column, levelOf, type Scale } from "./columns.js";
import { addGamma, addLogGamma, addLogNormal, commonShape, type Moments, momentsOf } from "./laws.js";

type Signal = "steady" | "varying" | "fading";

export interface Mixture {
  readonly signal: Signal;
  /** Each slot's chance of being in the upper state. */
  readonly busy: Float64Array;
  readonly chain: Chain;
  /** Each receiver's floor, and the weight γ/(1 + γ) that its LLR gives to a reading. */
  readonly scales: readonly Scale[];
  /** The log-likelihood, less Schwarz's penalty for the spreads of a varying signal. */
  readonly score: number;
}

/** A lowest level with a smaller share of the slots is no floor, but a dip, such as a receiver makes as it starts. */
export const LEAST_FLOOR_SHARE = 0.015;
/** EM finds the nearest optimum, so it starts with each of these shares of the slots in the lower state. */
const STARTS = [0.03, 0.12, 0.5, 0.85, 0.98];
const STEPS = { trial: 6, most: 80 };
/** A step that adds less than this to the log-likelihood is the last. */
const SETTLED = 0.02;
/** A fading signal's readings reach this many deviations of the noise below the floor. */
const FADES_TO = 2;
const LEAST_WEIGHT = 0.01;

/** The logarithm of 1 + γ. */
const rise = (free: Moments, busy: Moments): number => Math.max(0, busy.meanLog - free.meanLog);

/** Improves a mixture, whose `busy` it overwrites. */
function improve(columns: readonly Column[], start: Mixture, steps: number): Mixture {
  const { signal, busy } = start;
  const [ifFree, ifBusy] = [new Float64Array(busy.length), new Float64Array(busy.length)];
  const penalty = signal !== "steady" ? (columns.length * Math.log(busy.length)) / 2 : 0;
  let mixture = start;
  for (let step = 0; step < steps; step++) {
    const lower = columns.map((column) => momentsOf(column, busy, "free"));
    const upper = columns.map((column) => momentsOf(column, busy, "busy"));
    if (lower.every((each, i) => rise(each, upper[i]) === 0)) return { ...mixture, score: -Infinity };
    const shape = commonShape(signal === "steady" ? [...lower, ...upper] : lower);
    ifFree.fill(0);
    ifBusy.fill(0);
    const scales = columns.map((column, i) => {
      const [floor, noiseShare] = [lower[i].mean, Math.exp(-rise(lower[i], upper[i]))];
      // Even a constant carrier varies this much, through its products with the noise.
      const least = (noiseShare * (2 - noiseShare)) / shape;
      const variance = Math.max(least, upper[i].logVariance);
      addGamma(ifFree, column, floor, shape);
      if (signal === "steady") addGamma(ifBusy, column, Math.max(floor, upper[i].mean), shape);
      else if (signal === "varying") addLogNormal(ifBusy, column, upper[i].meanLog, variance);
      else
        addLogGamma(
          ifBusy,
          column,
          lower[i].meanLog - FADES_TO / Math.sqrt(shape),
          lower[i].meanLog + rise(lower[i], upper[i]),
          variance,
        );
      return { floor, weight: Math.max(LEAST_WEIGHT, 1 - noiseShare) };
    });
    const { chain, logLikelihood } = smoothStates(ifFree, ifBusy, mixture.chain, busy);
    const gain = logLikelihood - penalty - mixture.score;
    mixture = { signal, busy, chain, scales, score: logLikelihood - penalty };
    if (Math.abs(gain) < SETTLED) break;
  }
  // With next to no free slots, a fading signal is only a skewed law for all of them.
  const { toBusy, toFree } = mixture.chain;
  return signal === "fading" && toFree < LEAST_FLOOR_SHARE * (toBusy + toFree)
    ? { ...mixture, score: -Infinity }
    : mixture;
}

const best = (mixtures: readonly Mixture[]): Mixture | undefined =>
  mixtures.filter(({ score }) => score > -Infinity).sort((a, b) => b.score - a.score)[0];

/** Undefined if the readings never vary. Every slot must have a reading. */
export function fitMixture(columns: readonly Column[]): Mixture | undefined {
  const { logs } = levelOf(columns);
  const sorted = thinned(logs).sort();
  const cuts = new Set(STARTS.map((share) => quantileOfSorted(sorted, Math.max(share, 3 / logs.length))));
  const fitted = (["steady", "varying", "fading"] as const).flatMap((signal) => {
    const trials = [...cuts].flatMap((cut) => {
      const busy = logs.map((log) => Number(log > cut));
      const share = busy.reduce((sum, each) => sum + each) / busy.length;
      const chain = { toBusy: share / 2, toFree: (1 - share) / 2 };
      return share > 0
        ? improve(columns, { signal, busy, chain, scales: [], score: -Infinity }, STEPS.trial)
        : [];
    });
    const leader = best(trials);
    return leader ? improve(columns, leader, STEPS.most) : [];
  });
  return best(fitted);
}
