/** What is too large for a page. The command line takes on more. */
import { planSweep } from "../experiments/sweep-plan.js";
import { InputError } from "../input/input-error.js";
import { written } from "../input/validation.js";

export const PAGE_LIMITS = {
  /** Characters in a link. */
  address: 20_000,
  curves: 24,
  /** Along the x axis. */
  values: 100,
  /** On all curves together. */
  points: 500,
  /** For one point, as the library guesses it. */
  seconds: 60,
  /** In the slot that is watched. */
  drawnSensors: 200,
} as const;

/** Throws the library's own error for a scenario that it refuses, and ours for one that would take too long. */
export function checkPoint(scenario: unknown): void {
  const [{ seconds }] = planSweep({ base: scenario }, {});
  if (seconds <= PAGE_LIMITS.seconds) return;
  throw new InputError(
    `this is too large for a page: a point must take at most ${PAGE_LIMITS.seconds} s ` +
      `(got about ${written(Number(seconds.toPrecision(2)))} s). Run it with the command line`,
  );
}
