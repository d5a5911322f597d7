/** The law of a sensor's statistic, averaged over whatever is random in the powers that reach it. */
import { Curve } from "../../numerics/curve.js";
import type { Distribution } from "../../numerics/distribution.js";
import { logIntegral } from "../../numerics/log-integral.js";
import { logAdd } from "../../numerics/log-space.js";
import { TabulatedDistribution } from "../../numerics/tabulated-distribution.js";
import {
  FARTHEST_LOG_GAIN,
  gainOf,
  landmarksOf,
  NEPERS_PER_DECIBEL,
  nameOf,
  type Propagation,
} from "./gain.js";
import { type Signal, supportOf } from "./signal.js";

/** What reaches a sensor. On a free channel `snr` is 0. */
export interface Reception extends Propagation {
  readonly snr: number;
  readonly noiseUncertaintyDb?: number;
}

/** Text that is the same for receptions that mean the same. */
export function receptionName(reception: Reception): string {
  return [reception.snr, reception.noiseUncertaintyDb ?? 0, nameOf(reception.snr ? reception : {})].join(" ");
}

export function isSteady(reception: Reception): boolean {
  return receptionName(reception) === receptionName({ snr: reception.snr });
}

/** A rough guess at the time that the tables of one SNR's laws take, under these effects. */
export function tableSeconds({ noiseUncertaintyDb, ...gain }: Omit<Reception, "snr">): number {
  const hasGain = !isSteady({ ...gain, snr: 1 });
  if (hasGain && noiseUncertaintyDb) return 0.5;
  return hasGain || noiseUncertaintyDb ? 0.03 : 0;
}

/** In standard errors from the estimate of the power: points that bracket the peak of its likelihood. */
const BRACKET = [-10, -3, 3, 10];
const SHARP = 1e-5;

/** An average over the noise, which may hold one over the gain, is no part of a design. It is taken to fewer digits. */
const toleranceOf = ({ noiseUncertaintyDb }: Reception): number => (noiseUncertaintyDb ? 1e-7 : 1e-10);

function averagedOverGain(
  signal: Signal,
  reception: Reception,
): (statistic: number, noise: number) => number {
  const { snr } = reception;
  const gain = snr > 0 ? gainOf(reception) : undefined;
  if (!gain) return (statistic, noise) => signal.logDensity(statistic, snr, noise);
  const estimate = signal.estimate?.bind(signal) ?? (() => ({ power: 0, error: 0 }));
  return (statistic, noise) => {
    const { power, error } = estimate(statistic, noise);
    const z = Math.log(power / snr);
    const joint = (z: number): number =>
      gain.logDensity(z) + signal.logDensity(statistic, snr * Math.exp(z), noise);
    // A vast statistic tells the power so exactly that the average is one term, and would be lost in rounding.
    if (error / power < SHARP && (error / power) * (1 + Math.abs(gain.logDensity(z))) < SHARP * gain.spread) {
      const rise = estimate(1.01 * statistic, noise).power - estimate(0.99 * statistic, noise).power;
      const fromGain = gain.logDensity(z) + Math.log(rise / (0.02 * statistic * power));
      if (!signal.mayBeIrregular) return fromGain;
      // Noise with a heavy tail can give it too, at a usual gain.
      return logAdd(
        fromGain,
        logIntegral(joint, -FARTHEST_LOG_GAIN, z - 0.1, landmarksOf(gain), toleranceOf(reception)),
      );
    }
    // A corner is most likely at the peak itself.
    const likely = (signal.mayBeIrregular ? [...BRACKET, 0] : BRACKET).map((errors) =>
      Math.log((Math.max(0, power) + errors * error) / snr),
    );
    return logIntegral(
      joint,
      -FARTHEST_LOG_GAIN,
      FARTHEST_LOG_GAIN,
      [...landmarksOf(gain), ...likely],
      toleranceOf(reception),
    );
  };
}

export function logDensityUnder(signal: Signal, reception: Reception): (statistic: number) => number {
  const given = averagedOverGain(signal, reception);
  const bound = NEPERS_PER_DECIBEL * (reception.noiseUncertaintyDb ?? 0);
  if (bound === 0) return (statistic) => given(statistic, 1);
  const noises = { from: -bound, to: bound, centre: -bound, scale: 2 * bound };
  const tolerance = toleranceOf(reception);
  const isCostly = reception.snr > 0 && gainOf(reception) !== undefined;
  return (statistic) => {
    const exact = (z: number): number => given(statistic, Math.exp(z));
    // However steeply the density changes with the noise, its log is smooth, and a few values fix it.
    const curve = isCostly ? new Curve(exact, noises, tolerance) : undefined;
    return (
      logIntegral(curve ? (z) => curve.at(z) : exact, -bound, bound, [], tolerance) - Math.log(2 * bound)
    );
  };
}

/** Pass `logDensity` if there is a quicker way to it than averaging. */
export function statisticUnder(
  signal: Signal,
  reception: Reception,
  logDensity: (statistic: number) => number = logDensityUnder(signal, reception),
): Distribution {
  const steady = signal.lawAt(reception.snr);
  if (isSteady(reception)) return steady;
  if (signal.averagedLaw) return signal.averagedLaw(logDensity, reception.snr);
  return new TabulatedDistribution(
    logDensity,
    supportOf(steady.lowest, steady.mean, steady.deviation),
    toleranceOf(reception),
  );
}
