/** The table of signals. A new signal is one file, and its line here. */
import { DeterministicSignal } from "./deterministic.js";
import { GaussianSignal } from "./gaussian.js";
import { MeanShiftSignal } from "./mean-shift.js";
import type { Signal } from "./signal.js";

export type SignalName = keyof typeof SIGNALS;

/** Each is made for a number of real samples. */
export const SIGNALS = {
  gaussian: (values: number): Signal => new GaussianSignal(values),
  "mean-shift": (values: number): Signal => new MeanShiftSignal(values),
  deterministic: (values: number): Signal => new DeterministicSignal(values),
} as const;
