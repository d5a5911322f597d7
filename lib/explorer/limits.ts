/** What is too large for a page. The command line takes on more. */
import { planSweep } from "../experiments/sweep-plan.js";
import { type InputError, mustBe } from "../input/input-error.js";
import { written } from "../input/validation.js";
import { resolveScenario } from "../model/resolve-scenario.js";

export const PAGE_LIMITS = {
  /** Characters in a link. */
  address: 20_000,
  curves: 24,
  /** Along the x axis. */
  values: 100,
  /** On all curves together. */
  points: 500,
  /** With more, even guessing the time of a point can hold up the page. */
  sensors: 10_000,
  /** For one point, as the library guesses it. */
  seconds: 60,
  /** In the slot that is watched. */
  drawnSensors: 200,
} as const;

export function tooLarge(what: string, most: number, value: number): InputError {
  return mustBe(
    what,
    `at most ${written(most)}: more is too large for a page, and needs the command line`,
    value,
  );
}

/** Throws the library's own error for a scenario that it refuses, and ours for one that would take too long. */
export function checkPoint(scenario: unknown): void {
  const { sensors } = resolveScenario(scenario);
  if (sensors > PAGE_LIMITS.sensors) throw tooLarge("sensors", PAGE_LIMITS.sensors, sensors);
  const [{ seconds }] = planSweep({ base: scenario }, {});
  if (seconds > PAGE_LIMITS.seconds)
    throw tooLarge("the seconds that a point may take", PAGE_LIMITS.seconds, Math.ceil(seconds));
}
