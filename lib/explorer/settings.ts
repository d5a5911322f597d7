/** Reads and changes a scenario by dotted keys, as a sweep does. */
import type { FullScenario, Scenario } from "../core.js";
import { type Setting, settingsOf, valueAt, withSettings } from "../experiments/experiment-settings.js";
import { resolveScenario } from "../model/resolve-scenario.js";

/** What a function gives, or the message of its error. */
export function attempt<Value>(
  work: () => Value,
): { value: Value; fault?: never } | { value?: never; fault: string } {
  try {
    return { value: work() };
  } catch (error) {
    return { fault: (error as Error).message };
  }
}

export function changed(scenario: Scenario, ...settings: Setting[]): Scenario {
  return withSettings(settingsOf(scenario), settings) as Scenario;
}

/** The scenario with its defaults filled in, if it is a valid one. */
export function resolved(scenario: Scenario): FullScenario | undefined {
  return attempt(() => resolveScenario(scenario)).value;
}

/** The value that a key has, given or by default. A key in decibels also reads its linear twin. */
export function valueIn(scenario: Scenario, key: string): unknown {
  const full = resolved(scenario);
  const linear = key.endsWith("Db") ? valueAt(full, key.slice(0, -2)) : undefined;
  const decibels = typeof linear === "number" ? 10 * Math.log10(linear) : undefined;
  return valueAt(scenario, key) ?? valueAt(full, key) ?? decibels;
}

export function numberAt(scenario: Scenario, key: string): number | undefined {
  const value = valueIn(scenario, key);
  return typeof value === "number" ? value : undefined;
}
