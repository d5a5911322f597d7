/** The table of signals. A new signal is one file, and its line here. */
import { serialOf } from "../../numerics/cache.js";
import { type CustomSignal, OwnSignal } from "./custom/custom-signal.js";
import { DeterministicSignal } from "./deterministic.js";
import { energyOf } from "./energy.js";
import { GaussianSignal } from "./gaussian.js";
import type { SignalChoice } from "./keys.js";
import { MeanShiftSignal } from "./mean-shift.js";
import type { Signal } from "./signal.js";

export type SignalName = keyof typeof SIGNALS;

/** Each is made for a number of real samples. */
export const SIGNALS = {
  gaussian: (values: number): Signal => new GaussianSignal(values),
  "mean-shift": (values: number): Signal => new MeanShiftSignal(values),
  deterministic: (values: number): Signal => new DeterministicSignal(values),
} as const;

/** What is true of a signal, whatever its SNR. */
export interface SignalKind {
  /** Whether it is given as samples in noise, which can be complex or have another noise power. */
  readonly hasSamples: boolean;
  /** Whether its densities are smooth, as the tables of the laws of sums need. */
  readonly isSmooth: boolean;
  /** Whether its statistic is the energy of the samples, which a reading of power gives. */
  readonly isSensedByEnergy: boolean;
}

export function signalKindOf({ signal }: { signal: SignalChoice }): SignalKind {
  const isBuiltIn = typeof signal === "string";
  return {
    hasSamples: isBuiltIn,
    isSmooth: isBuiltIn,
    get isSensedByEnergy() {
      return isBuiltIn && SIGNALS[signal](1).statisticOf === energyOf;
    },
  };
}

/** It includes a few values, in case the functions read a variable that has since changed. */
function nameOfCustom({ free, busy, range = [-4, 4], log }: CustomSignal, samples: number): string {
  const inside = [0.3, 0.6].map((share) =>
    range[0] > -Infinity
      ? range[0] + share * Math.min(8, range[1] - range[0])
      : Math.min(range[1], 1) - share,
  );
  const values = inside.flatMap((x) => [free(x, { samples }), busy(x, { samples, snr: 1 })]);
  return [serialOf(free), serialOf(busy), range, log, ...values.map(String)].join();
}

/** How to make the signal for so many real samples, and text that is the same for signals that are. */
export function signalRecipe(
  choice: SignalChoice,
  values: number,
  hasGain: boolean,
): { name: string; make(): Signal } {
  if (typeof choice === "string") return { name: `${choice} ${values}`, make: () => SIGNALS[choice](values) };
  return {
    name: `${nameOfCustom(choice, values)} ${values} ${hasGain}`,
    make: () => new OwnSignal(choice, values, hasGain),
  };
}
