/**
 * A designed rule as tables. One format serves every scheme, and `runTables` is its meaning: the C and the Python
 * interpreters do just the same.
 */
import { BUSY, FREE, type State } from "../model/channel.js";
import { type Curve, valueOn } from "./curve.js";

/** Numbers that name a curve are places in `curves`. */
export interface RuleTables {
  /** Whether sensors report by falling magnitude of their value, the lower index first. If not, in `pollingOrder`. */
  readonly ranked: boolean;
  readonly pollingOrder: number[];
  /** Curves for each sensor: its LLR from its statistic, the value that it sends from its LLR, and 1 where it sends. */
  readonly sensors: { llr: number; value: number; sends: number }[];
  /** What a value adds to the sum at each stage, and the tests that may then end the slot. If none does, the last is busy. */
  readonly stages: { evidence: number; tests: Test[] }[];
  /** Each lists a curve for each sensor. */
  readonly silences: number[][];
  readonly curves: Curve[];
}

/**
 * Declares free if the sum is below a bound, or busy if it is above it. The bound is a curve of the latest magnitude,
 * less, unless `silence` is −1, that list's curve for each sensor that has not been heard.
 */
export interface Test {
  readonly decision: State;
  readonly bound: number;
  readonly silence: number;
}

export function runTables(tables: RuleTables, llrs: readonly number[]): { decision: State; reports: number } {
  const at = (curve: number, x: number): number => valueOn(tables.curves[curve], x);
  const values = llrs.map((llr, sensor) => at(tables.sensors[sensor].value, llr));
  const order = tables.ranked
    ? [...values.keys()].sort((a, b) => Math.abs(values[b]) - Math.abs(values[a]))
    : tables.pollingOrder;
  let sum = 0;
  let reports = 0;
  for (const [stage, { evidence, tests }] of tables.stages.entries()) {
    const sensor = order[stage];
    const magnitude = Math.abs(values[sensor]);
    if (at(tables.sensors[sensor].sends, llrs[sensor]) > 0.5) reports++;
    sum += at(evidence, values[sensor]);
    for (const { decision, bound, silence } of tests) {
      let limit = at(bound, magnitude);
      if (silence >= 0)
        for (const other of order.slice(stage + 1)) limit -= at(tables.silences[silence][other], magnitude);
      if (decision === FREE ? sum < limit : sum > limit) return { decision, reports };
    }
  }
  return { decision: BUSY, reports };
}
