/** Two schemes on the very same slots. Most slots end alike, so the difference is far surer than either result. */
import { InputError, mustBe, quote } from "../input/input-error.js";
import type { Spelled } from "../input/loose.js";
import { written } from "../input/validation.js";
import { LIMITS } from "../model/limits.js";
import type { FullScenario, Scenario } from "../model/scenario.js";
import { seedOfPart } from "../model/world/streams.js";
import type { Estimate } from "../numerics/intervals.js";
import { type Centre, fusionCentreOf } from "./centre/centre.js";
import { interruptible } from "./interrupt.js";
import type { ExtraMetricName, MetricName } from "./metrics.js";
import { type EvaluateOptions, type FullOptions, resolveOptions } from "./options.js";
import { type Plan, planEvaluation } from "./plan.js";
import { layoutOf } from "./simulation/runs/layout.js";
import { playRuns } from "./simulation/runs/simulate-runs.js";
import { differenceOf, estimateOf, type RunStatistics } from "./simulation/runs/statistics.js";
import { tuned } from "./tuning/tune.js";
import { withDefaultProgress } from "./with-default-progress.js";

/** What {@link compare} found. */
export interface Comparison {
  /** The first less the second, each with its 95% interval, for the metrics that both have. */
  metrics: Record<MetricName | "detectionProbability", Estimate> & Partial<Record<ExtraMetricName, Estimate>>;
  /** The two scenarios, with their defaults filled in and their targets met. */
  scenarios: [FullScenario, FullScenario];
  slots: number;
  seed: number;
}

/** The options of {@link compare}. */
export type CompareOptions = Pick<EvaluateOptions, "slots" | "seed" | "threads" | "onProgress" | "signal"> & {
  /** "literal" draws N samples at each sensor. */
  sampling?: "fast" | "literal";
};

function checkOptions({ method, sampling, relativeError, perSensor }: FullOptions): void {
  const why = "since compare counts plain slots";
  if (method === "exact") throw mustBe("method", `left out, ${why}`, method);
  if (sampling === "importance") throw mustBe("sampling", `"fast" or "literal", ${why}`, sampling);
  if (relativeError !== undefined)
    throw mustBe("relativeError", "left out: a difference may be 0, so give slots", relativeError);
  if (perSensor) throw mustBe("perSensor", "left out of a comparison", perSensor);
}

/** The slots are the same only if the primary's periods and the placements are. */
function checkPair(plans: readonly Plan[]): void {
  const [first, second] = plans.map(({ scenario: { traffic, map } }) => ({
    "traffic.meanFree": traffic?.meanFree,
    "traffic.meanBusy": traffic?.meanBusy,
    "map.placements": map?.placements,
  }));
  for (const key of Object.keys(first) as (keyof typeof first)[]) {
    if (first[key] === second[key]) continue;
    const got = `${quote(first[key])} and ${quote(second[key])}`;
    throw new InputError(
      `${key} must be the same in both scenarios, for their slots to be paired (got ${got})`,
    );
  }
  const most = Math.max(...plans.map(({ scenario }) => scenario.sensors));
  if (most > LIMITS.separateSensors) {
    throw mustBe(
      "sensors",
      `at most ${written(LIMITS.separateSensors)} in a comparison, which draws each`,
      most,
    );
  }
}

/**
 * The metrics of `a` less those of `b`, simulated on the same slots. Each is a scenario, or a centre from `design`.
 * A `target` is met first, and the interval is for the two designs as they were found.
 *
 * @example
 * const { metrics } = await compare({ scheme: "dp-optimal" }, { scheme: "ordered-map" });
 * metrics.errorProbability; // { value, low, high }
 */
export async function compare<Name extends string = never, Option extends string = never>(
  a: Spelled<Scenario, Name> | Centre,
  b: Spelled<Scenario, Name> | Centre,
  options: Spelled<CompareOptions, Option> = {},
): Promise<Comparison> {
  const full = resolveOptions(withDefaultProgress(options));
  checkOptions(full);
  const { seed, onProgress } = full;
  // Tuning has slots of its own, so that the comparison does not flatter the bias that they gave.
  const forTuning = { ...full, method: "auto", seed: seedOfPart(seed, -1), onProgress: undefined };
  const plans = [a, b].map((each) =>
    planEvaluation(fusionCentreOf(each) ? (each as Centre).scenario : each, forTuning),
  );
  checkPair(plans);
  const layouts = plans.map(({ scenario }) => layoutOf(scenario, full.slots));
  const layout = { ...layouts[0], warmUp: Math.max(layouts[0].warmUp, layouts[1].warmUp) };
  const drawing = { sampling: full.sampling === "literal" ? "literal" : "paired", seed } as const;

  return interruptible(full.signal, async (signal) => {
    const scenarios: FullScenario[] = [];
    const sides: RunStatistics[] = [];
    for (const [side, plan] of plans.entries()) {
      scenarios.push(plan.goal ? await tuned(plan, signal) : plan.scenario);
      const own = { ...full, onProgress: (fraction: number) => onProgress?.((side + fraction) / 2) };
      sides.push(await playRuns(scenarios[side], drawing, layout, own, signal));
    }
    const metrics: Record<string, Estimate> = {};
    const others = sides[1].metrics;
    for (const [name, statistic] of sides[0].metrics) {
      const other = others.get(name);
      if (other) metrics[name] = estimateOf(differenceOf(statistic, other), layout.runs);
    }
    onProgress?.(1);
    return { metrics, scenarios, slots: sides[0].slots, seed } as Comparison;
  });
}
