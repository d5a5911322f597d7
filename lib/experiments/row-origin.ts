/** Which scenario a sweep's row came from, since the row itself holds only the keys that change. */
import type { Row } from "../input/row.js";
import type { Goal } from "../model/goal.js";
import type { FullScenario } from "../model/scenario.js";
import { valueAt } from "./experiment-settings.js";

interface Origin {
  scenario: FullScenario;
  goal?: Goal;
}

const origins = new WeakMap<Row, Origin>();

/** Notes a row's scenario, and returns the row. A copy of the row does not share the note. */
export function withOrigin<Made extends Row>(row: Made, { scenario, goal }: Origin): Made {
  origins.set(row, { scenario, goal });
  return row;
}

/** The value of a dotted key in the scenario that a row came from, if that is known and has the key. */
export function settingOf(row: Row, key: string): unknown {
  const origin = origins.get(row);
  const scenario = origin && { ...origin.scenario, target: origin.goal?.target };
  if (!key.endsWith("snrDb")) return valueAt(scenario, key);
  // A full scenario holds its SNRs in linear form.
  const snr = valueAt(scenario, key.replace(/Db$/, ""));
  const inDecibels = (linear: number): number => Number((10 * Math.log10(linear)).toFixed(10));
  if (Array.isArray(snr)) return snr.map(inDecibels);
  return typeof snr === "number" ? inDecibels(snr) : undefined;
}
