/** Checks an evaluation and chooses its engine; and runs it. */
import { InputError } from "../input/input-error.js";
import { forBoth } from "../model/channel.js";
import type { Goal } from "../model/goal.js";
import { resolveRequest } from "../model/resolve-scenario.js";
import type { FullScenario } from "../model/scenario.js";
import { schemeOf } from "../schemes/catalogue.js";
import { checkScheme } from "../schemes/check-scheme.js";
import { FusionCentre } from "../schemes/fusion-centre.js";
import type { Engine } from "./engine.js";
import { exactEngine } from "./exact/engine.js";
import { metricsOf } from "./metrics.js";
import { type FullOptions, resolveOptions } from "./options.js";
import { reportDistributions } from "./outcomes.js";
import type { Result } from "./result.js";
import { simulationEngine } from "./simulation/engine.js";

const ENGINES: Record<Result["method"], Engine> = { exact: exactEngine, "monte-carlo": simulationEngine };

/** "auto" takes the exact method if that is guessed to take no more than this. */
const AFFORDABLE_SECONDS = 5;

/** An evaluation that has passed every check. */
export interface Plan {
  readonly scenario: FullScenario;
  /** What the scenario must still be tuned for. */
  readonly goal: Goal | undefined;
  readonly method: Result["method"];
  readonly options: FullOptions;
  /** A rough guess at its time on one thread. */
  readonly seconds: number;
}

function chooseMethod(scenario: FullScenario, options: FullOptions): Result["method"] {
  if (options.method !== "auto") return options.method;
  const applies = options.sampling === "fast" && !exactEngine.obstacle(scenario, options);
  return applies && exactEngine.seconds(scenario, options) <= AFFORDABLE_SECONDS ? "exact" : "monte-carlo";
}

/** Checks a scenario and options, and chooses the method, without doing any of the work. */
export function planEvaluation(input: unknown, optionsInput: unknown): Plan {
  const { scenario, goal } = resolveRequest(input);
  const options = resolveOptions(optionsInput);
  checkScheme(scenario);
  const method = chooseMethod(scenario, options);
  const obstacle = ENGINES[method].obstacle(scenario, options);
  if (obstacle) throw new InputError(obstacle);
  return { scenario, goal, method, options, seconds: ENGINES[method].seconds(scenario, options) };
}

function predictionOf(centre: FusionCentre): Pick<Result, "predictedCost"> {
  const { fading, actual, access, busyBias } = centre.scenario;
  if (fading || actual || access || busyBias !== 0 || !schemeOf(centre.scenario).predictsCost) return {};
  return { predictedCost: centre.ruleForAll().estimatedCost };
}

export async function runPlan({ scenario, method, options }: Plan, signal: AbortSignal): Promise<Result> {
  const centre = new FusionCentre(scenario);
  const findings = await ENGINES[method].run(centre, options, signal);
  return {
    formatVersion: 1,
    method,
    scenario,
    metrics: metricsOf(scenario, findings),
    reportDistribution: reportDistributions(forBoth((truth) => findings.endings[truth].outcomes)),
    ...findings.record,
    ...predictionOf(centre),
  };
}
