/** The baselines poll the sensors strongest first, so a report's stage says which kind of sensor sent it. */
import type { LlrLaw } from "../../model/signals/llr-law.js";
import { sumOfCopies } from "../../numerics/convolution.js";
import type { Distribution } from "../../numerics/distribution.js";
import type { Work } from "../../numerics/work.js";
import type { ClosedForm, Problem } from "../rule.js";

/** A value for the sensor of each stage, worked out once for each kind. */
export function byStage<Value>({ groups }: Problem, of: (law: LlrLaw) => Value): Value[] {
  return groups.flatMap(({ law, count }) => Array<Value>(count).fill(of(law)));
}

/** The chances that the sum of so many draws from a law falls short of a threshold, and that it reaches it. */
export function* sumAgainst(law: Distribution, count: number, threshold: number): Work<ClosedForm> {
  if (!Number.isFinite(threshold)) return { chances: threshold > 0 ? [1, 0] : [0, 1], tolerance: 0 };
  const sum = yield* sumOfCopies(law, count);
  const { below, above } = sum.logTails(threshold);
  return { chances: [Math.exp(below), Math.exp(above)], tolerance: sum.tolerance };
}
