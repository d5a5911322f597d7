/** Readings that share one clock: a file, or one receiver of a log in which each has its own times. */
import type { Label } from "../readings.js";

export interface Clock {
  /** Each slot's time, counted from `start`. */
  readonly seconds: Float64Array;
  /** What places the track among others. Without it, they are taken to begin together. */
  readonly start?: number;
  /** Whether the times are known to be local, or UTC. */
  readonly zone?: "local" | "utc";
  /** How long a slot lasts, if that is known. */
  readonly duration?: number;
  /** Whether the numbers count slots, and are no seconds. */
  readonly countsSlots?: boolean;
}

export interface Track {
  /** A name is empty if the file's name must stand for it. */
  readonly receivers: readonly string[];
  /** Linear power, as `power[receiver][slot]`. */
  readonly power: readonly Float64Array[];
  readonly truth: readonly Label[];
  readonly times: readonly (string | null)[];
  readonly clock?: Clock;
}
