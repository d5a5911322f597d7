/**
 * What a signal must say about one sensor: how its samples become one statistic, and the law of that statistic.
 * Everything else is worked out from these, so no scheme or engine knows which signal it has.
 *
 * Powers are those of one sample, in units of the noise's nominal power. On a free channel the signal's power is 0.
 */
import type { Distribution } from "../../numerics/distribution.js";
import type { Random } from "../../numerics/random.js";
import type { Support } from "../../numerics/tabulated-distribution.js";
import type { Branch } from "../../numerics/transformed-distribution.js";

export interface Signal {
  /** How many real numbers a sensor records in a slot. */
  readonly values: number;
  /** The statistic in words, as they follow "a sensor computes". */
  readonly statisticName: string;
  /** Whether its densities may have corners, or tails as heavy as a gain's. */
  readonly mayBeIrregular?: boolean;
  drawSample(random: Random, power: number, noise: number): number;
  statisticOf(samples: ArrayLike<number>): number;
  /** The statistic in one step, from a random word and any more that it needs. */
  drawStatistic(word: number, random: Random, power: number, noise: number): number;
  logDensity(statistic: number, power: number, noise: number): number;
  /** The law of the statistic at a steady power and nominal noise. */
  lawAt(power: number): Distribution;
  /** For averaging over fading: the power that best explains a statistic, which may be negative, and how surely. */
  estimate?(statistic: number, noise: number): { power: number; error: number };
  /** If the LLR at a steady SNR is a line in the statistic. */
  llrLine?(snr: number): { slope: number; intercept: number };
  /** If the LLR at a steady SNR grows so slowly that subtracting the logs of two densities would lose it far out. */
  steadyLlr?(statistic: number, snr: number): number;
  /** If the LLR does not simply rise with the statistic. Under a gain, `averaged` is the busy law. */
  llrBranches?(snr: number, averaged?: Distribution): Branch[];
  /** If its statistic may lie anywhere: the law with this density, which is an average over the gain at a mean SNR. */
  averagedLaw?(logDensity: (statistic: number) => number, snr: number): Distribution;
}

/** Where a statistic is tabulated, given its lowest value (0 or −∞) and where it mostly lies. */
export function supportOf(lowest: number, centre: number, deviation: number): Support {
  return { lowest, from: lowest === 0 ? 1e-30 : -1e60, to: 1e60, centre, scale: 4 * deviation };
}
