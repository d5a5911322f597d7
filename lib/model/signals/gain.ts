/** The primary's power gain at a sensor: multipath fading with mean 1, times shadowing with a median of 0 dB. */
import { Cache } from "../../numerics/cache.js";
import { Curve } from "../../numerics/curve.js";
import { logPoissonPeak } from "../../numerics/log-gamma.js";
import { logIntegral } from "../../numerics/log-integral.js";
import { NoncentralGamma } from "../../numerics/noncentral-gamma.js";
import { NormalDistribution } from "../../numerics/normal-distribution.js";
import type { Random } from "../../numerics/random.js";

/** The law of the gain: at most one kind of multipath fading, and shadowing. It is new in each slot. */
export interface Propagation {
  /** Rayleigh fading: the SNR is multiplied by a unit exponential. By default there is none. */
  rayleigh?: boolean;
  /** m, for Nakagami fading: 1 is Rayleigh, and more is milder. By default there is none. */
  nakagami?: number;
  /** K, linear, for Rice fading: the steady power over the scattered. By default there is none. */
  rice?: number;
  /** The standard deviation of log-normal shadowing in decibels, 0 by default. Its median is 0 dB. */
  shadowingDb?: number;
}

export const NEPERS_PER_DECIBEL: number = Math.LN10 / 10;
/** The log of a gain is followed to ± this. */
export const FARTHEST_LOG_GAIN = 200;

/** The law of z, the log of a gain. Its peak is near 0. */
export interface Gain {
  /** Roughly, the standard deviation of z. */
  readonly spread: number;
  logDensity(z: number): number;
}

interface Multipath extends Gain {
  draw(random: Random): number;
}

function nakagami(m: number): Multipath {
  const logPeak = logPoissonPeak(m) + Math.log(m);
  return {
    spread: 1 / Math.sqrt(m),
    logDensity: (z) => logPeak + m * (z - Math.expm1(z)),
    draw: (random) => random.gamma(m) / m,
  };
}

function rice(k: number): Multipath {
  const scaled = new NoncentralGamma(1);
  return {
    spread: Math.sqrt(1 + 2 * k) / (1 + k),
    logDensity: (z) => scaled.logDensity((1 + k) * Math.exp(z), k) + Math.log1p(k) + z,
    draw: (random) => ((Math.sqrt(2 * k) + random.normal()) ** 2 + random.normal() ** 2) / (2 * (1 + k)),
  };
}

export function multipathOf(keys: Propagation): Multipath | undefined {
  if (keys.rice !== undefined) return rice(keys.rice);
  if (keys.nakagami !== undefined) return nakagami(keys.nakagami);
  return keys.rayleigh ? nakagami(1) : undefined;
}

function shadowing(decibels: number): Gain {
  const law = new NormalDistribution(0, NEPERS_PER_DECIBEL * decibels);
  return { spread: law.deviation, logDensity: (z) => law.logDensity(z) };
}

/** Points that bracket the peak of the density of z. */
export function landmarksOf({ spread }: Gain): number[] {
  return [-3 * spread, 0, 3 * spread];
}

function product(first: Gain, second: Gain): Gain {
  const spread = Math.hypot(first.spread, second.spread);
  const exact = (z: number): number => {
    const hints = [...landmarksOf(first), ...landmarksOf(second).map((own) => z - own)];
    const far = 2 * FARTHEST_LOG_GAIN;
    return logIntegral((own) => first.logDensity(own) + second.logDensity(z - own), -far, far, hints);
  };
  const table = new Curve(exact, {
    from: -FARTHEST_LOG_GAIN,
    to: FARTHEST_LOG_GAIN,
    centre: 0,
    scale: spread,
  });
  return { spread, logDensity: (z) => table.at(z) };
}

/** Text that is the same for keys that mean the same. */
export function nameOf({ rayleigh, nakagami: m, rice: k, shadowingDb }: Propagation): string {
  return [rayleigh ? 1 : m, k, shadowingDb || undefined].join();
}

const products = new Cache<string, Gain>(64);

/** The law of the gain, unless the gain is always 1. */
export function gainOf(keys: Propagation): Gain | undefined {
  const multipath = multipathOf(keys);
  const shadow = keys.shadowingDb ? shadowing(keys.shadowingDb) : undefined;
  return multipath && shadow
    ? products.get(nameOf(keys), () => product(shadow, multipath))
    : (multipath ?? shadow);
}
