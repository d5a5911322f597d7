import type { Row } from "../input/row.js";
import type { Estimate } from "../numerics/intervals.js";
import { labelOf } from "../schemes/catalogue.js";
import { METRIC_NAMES } from "./metrics.js";
import type { Result } from "./result.js";

/** An estimate as three columns: `name`, `nameLow` and `nameHigh`. */
export function estimateColumns(name: string, { value, low, high }: Estimate): Row {
  return { [name]: value, [`${name}Low`]: low, [`${name}High`]: high };
}

/** A result as a tidy row: the scheme's label, the method, and each metric with its interval. */
export function resultRow({ scenario, method, metrics }: Result): Row {
  const columns = METRIC_NAMES.map((name) => estimateColumns(name, metrics[name]));
  return Object.assign({ label: labelOf(scenario), method }, ...columns);
}
