import { InputError, mustBe } from "../input/input-error.js";
import { BUSY, FREE, type Pair } from "../model/channel.js";
import { participationOf } from "../model/fading.js";
import { LIMITS } from "../model/limits.js";
import { Network } from "../model/network.js";
import { resolveScenario } from "../model/resolve-scenario.js";
import type { FullScenario, Scenario } from "../model/scenario.js";
import { checkScheme } from "../schemes/check-scheme.js";
import { FusionCentre } from "../schemes/fusion-centre.js";
import { ThresholdRule } from "../schemes/rule.js";
import { computeExactly, isAffordable, obstacleToExact } from "./exact/exact.js";
import { interruptible } from "./interrupt.js";
import { metricsOfChances, metricsOfCounts } from "./metrics.js";
import { type EvaluateOptions, type FullOptions, resolveOptions } from "./options.js";
import { type Outcomes, reportDistribution, sumOver } from "./outcomes.js";
import type { Result } from "./result.js";
import { simulate } from "./simulation/monte-carlo.js";
import { drawsEverySensor } from "./simulation/simulation.js";

/** An evaluation that has passed every check. */
export interface Plan {
  readonly scenario: FullScenario;
  readonly method: Result["method"];
  readonly options: FullOptions;
}

function checkSimulation(scenario: FullScenario, { sampling }: FullOptions): void {
  const { sensors, scheme } = scenario;
  if (drawsEverySensor(scenario, sampling) && sensors > LIMITS.separateSensors) {
    throw mustBe("sensors", `at most ${LIMITS.separateSensors} when each must be drawn separately`, sensors);
  }
  if (scheme !== "dp" || participationOf(scenario) === 1) return;
  const { everyone } = new Network(scenario);
  const designs = everyone.reduce((product, { count }) => product * (count + 1), 1);
  if (everyone.length > 1 && designs > LIMITS.fadingDesigns) {
    const rule = `allow at most ${LIMITS.fadingDesigns} different sets of sensors, since "dp" is designed for each`;
    throw new InputError(
      `snr and fading must ${rule} (got ${everyone.length} different SNRs, ${designs} sets)`,
    );
  }
}

/** Checks a scenario and options, and chooses the method, without doing any of the work. */
export function planEvaluation(input: unknown, optionsInput: unknown): Plan {
  const scenario = resolveScenario(input);
  const options = resolveOptions(optionsInput);
  checkScheme(scenario);
  const obstacle = obstacleToExact(scenario);
  if (options.method === "exact" && obstacle) {
    throw new InputError(`method must be "auto" or "monte-carlo" here (got "exact"): ${obstacle}`);
  }
  const suitsExact = (): boolean => !obstacle && options.sampling === "fast" && isAffordable(scenario);
  const method = options.method === "auto" ? (suitsExact() ? "exact" : "monte-carlo") : options.method;
  if (method === "monte-carlo") checkSimulation(scenario, options);
  return { scenario, method, options };
}

function predictionOf(centre: FusionCentre): Pick<Result, "predictedCost"> {
  const { fading, actual, busyBias } = centre.scenario;
  if (fading || actual || busyBias !== 0) return {};
  const rule = centre.ruleForAll();
  return rule instanceof ThresholdRule && rule.predictedCost !== undefined
    ? { predictedCost: rule.predictedCost }
    : {};
}

function distributions(outcomes: Pair<Outcomes>): Result["reportDistribution"] {
  return { free: reportDistribution(outcomes[FREE]), busy: reportDistribution(outcomes[BUSY]) };
}

/**
 * Designs a scenario's scheme and measures it, exactly where it can and by simulation otherwise.
 *
 * @example
 * const { metrics } = await evaluate({ sensors: 100, scheme: "block-map" });
 * metrics.errorProbability.value; // 2.8e-7
 */
export async function evaluate(scenario: Scenario = {}, options: EvaluateOptions = {}): Promise<Result> {
  const plan = planEvaluation(scenario, options);
  const { onProgress, seed } = plan.options;
  const head = { formatVersion: 1, method: plan.method, scenario: plan.scenario } as const;
  return interruptible(plan.options.signal, async (signal) => {
    const centre = new FusionCentre(plan.scenario);
    if (plan.method === "exact") {
      const computed = await computeExactly(centre, plan.options, signal);
      const metrics = metricsOfChances(plan.scenario, computed);
      const chances = [computed[FREE].chances, computed[BUSY].chances] as const;
      return { ...head, metrics, reportDistribution: distributions(chances), ...predictionOf(centre) };
    }
    const counts = await simulate(centre, plan.options, signal);
    onProgress?.(1);
    const metrics = metricsOfCounts(plan.scenario, counts);
    const slots = sumOver(counts[FREE]) + sumOver(counts[BUSY]);
    return {
      ...head,
      metrics,
      reportDistribution: distributions(counts),
      slots,
      seed,
      ...predictionOf(centre),
    };
  });
}
