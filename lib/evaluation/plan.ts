/** Checks an evaluation and chooses its engine; and runs it. */
import { InputError } from "../input/input-error.js";
import { forBoth } from "../model/channel.js";
import { channelsOf } from "../model/channel-sequence.js";
import { type Goal, withoutVotes } from "../model/goal.js";
import { resolveRequest } from "../model/resolve-scenario.js";
import type { FullScenario } from "../model/scenario.js";
import { isTabulated } from "../model/signals/llr-law.js";
import { hasProperties } from "../model/world/properties.js";
import { schemeOf } from "../schemes/catalogue.js";
import { ChannelSearch } from "../schemes/channel-search.js";
import { checkScheme } from "../schemes/check-scheme.js";
import { metricsOverChannels, totalReports } from "./channels/totals.js";
import { type Visit, visitChannels } from "./channels/visits.js";
import { designSeconds } from "./design-time.js";
import type { Engine } from "./engine.js";
import { exactEngine } from "./exact/engine.js";
import { checkpoints, inSteps } from "./interrupt.js";
import { metricsOf } from "./metrics.js";
import { type FullOptions, resolveOptions } from "./options.js";
import { reportDistributions } from "./outcomes.js";
import type { Result } from "./result.js";
import { simulationEngine } from "./simulation/engine.js";
import { checkRuns, needsRuns } from "./simulation/runs/layout.js";
import { simulateRuns } from "./simulation/runs/simulate-runs.js";

const ENGINES: Record<Result["method"], Engine> = { exact: exactEngine, "monte-carlo": simulationEngine };

/** "auto" takes the exact method if that is guessed to take no more than this, beyond the design. */
const AFFORDABLE_SECONDS = 5;

/** About this share of the time goes on tables of laws, or on the designs that a programme looks ahead to. */
const DESIGN_SHARE = 0.4;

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

function chooseMethod(channels: readonly FullScenario[], options: FullOptions): Result["method"] {
  if (options.method !== "auto") return options.method;
  const suits = (channel: FullScenario): boolean =>
    !exactEngine.obstacle(channel, options) &&
    exactEngine.seconds(channel, options) <= designSeconds(channel) + AFFORDABLE_SECONDS;
  return options.sampling === "fast" && channels.every(suits) ? "exact" : "monte-carlo";
}

/** Checks a scenario and options, and chooses the method, without doing any of the work. */
export function planEvaluation(input: unknown, optionsInput: unknown): Plan {
  const { scenario, goal: asked } = resolveRequest(input);
  const goal = schemeOf(scenario).takesVotes ? asked : withoutVotes(asked);
  const options = resolveOptions(optionsInput);
  const channels = [...new Set(channelsOf(scenario))];
  for (const channel of channels) checkScheme(channel);
  const method = chooseMethod(channels, options);
  for (const channel of channels) {
    const obstacle = ENGINES[method].obstacle(channel, options);
    if (obstacle) throw new InputError(obstacle);
  }
  if (needsRuns(scenario, options)) checkRuns(scenario, options);
  const placing = (scenario.map?.placements ?? 0) * designSeconds(channels[0]);
  const seconds =
    new ChannelSearch(scenario).designs * (ENGINES[method].seconds(channels[0], options) + placing);
  return { scenario, goal, method, options, seconds };
}

function predictionOf(scenario: FullScenario, search: ChannelSearch): Pick<Result, "predictedCost"> {
  if (!schemeOf(scenario).predictsCost || !hasProperties(scenario, "asDesigned")) return {};
  const predictedCost = search.estimatedCost;
  return predictedCost === undefined ? {} : { predictedCost };
}

async function measure(
  scenario: FullScenario,
  search: ChannelSearch,
  visits: readonly Visit[],
  signal: AbortSignal,
): Promise<Pick<Result, "metrics" | "reportDistribution">> {
  if (search.channels.length === 1) {
    const [{ findings }] = visits;
    return {
      metrics: metricsOf(scenario, findings, search.channels[0].priorFree),
      reportDistribution: reportDistributions(forBoth((truth) => findings.endings[truth].outcomes)),
    };
  }
  const metrics = await inSteps(metricsOverChannels(scenario, search, visits), checkpoints(signal));
  const [free, busy] = forBoth((first) => totalReports(search, visits, first));
  return { metrics, reportDistribution: { free, busy } };
}

export async function runPlan({ scenario, method, options }: Plan, signal: AbortSignal): Promise<Result> {
  if (needsRuns(scenario, options)) {
    return { formatVersion: 1, method, scenario, ...(await simulateRuns(scenario, options, signal)) };
  }
  const search = new ChannelSearch(scenario);
  const designShare = (search.looksAhead && search.reachable > 1) || isTabulated(scenario) ? DESIGN_SHARE : 0;
  await search.prepare(checkpoints(signal), (fraction) => options.onProgress?.(designShare * fraction));
  const onProgress = (fraction: number): void =>
    options.onProgress?.(designShare + (1 - designShare) * fraction);
  const visits = await visitChannels(search, ENGINES[method], { ...options, onProgress }, signal);
  if (search.channels.length > 1) options.onProgress?.(1);
  const isTilted = visits.some(({ findings }) => findings.record.importanceSampling);
  const warning = visits.find(({ findings }) => findings.record.warning)?.findings.record.warning;
  return {
    formatVersion: 1,
    method,
    scenario,
    ...(await measure(scenario, search, visits, signal)),
    ...visits[0].findings.record,
    ...(isTilted && { importanceSampling: true }),
    ...(warning && { warning }),
    ...predictionOf(scenario, search),
  };
}
