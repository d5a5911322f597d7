/** The baselines poll the sensors strongest first, so a report's stage says which kind of sensor sent it. */
import type { LlrLaw } from "../../model/signals/llr-law.js";
import type { Problem } from "../rule.js";

/** A value for the sensor of each stage, worked out once for each kind. */
export function byStage<Value>({ groups }: Problem, of: (law: LlrLaw) => Value): Value[] {
  return groups.flatMap(({ law, count }) => Array<Value>(count).fill(of(law)));
}
