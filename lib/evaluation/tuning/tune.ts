/** Acts on a scenario's `target` and `votes: "best"`: chooses the search, and runs the scenarios that it asks for. */
import { InputError } from "../../input/input-error.js";
import { written } from "../../input/validation.js";
import type { Goal } from "../../model/goal.js";
import type { FullScenario } from "../../model/scenario.js";
import { proportion } from "../../numerics/intervals.js";
import { checkpoints } from "../interrupt.js";
import type { FullOptions } from "../options.js";
import { type Plan, runPlan } from "../plan.js";
import type { Result } from "../result.js";
import { type BiasTuner, bestVotes } from "./best-votes.js";
import { withBiasError } from "./bias-error.js";
import { checkBiasMatters } from "./check-bias.js";
import { idealForCost } from "./ideal-for-cost.js";
import { idealForRate } from "./ideal-for-rate.js";
import { costOf, leastCost } from "./least-cost.js";
import { meetRate, otherRate, outOfReach, type RateLimit } from "./meet-rate.js";
import { evenOdds, type Search, type Trial, type Tuning } from "./search.js";

/** A simulated search first runs on this share of the slots, and then needs only a few runs on them all. */
const PILOT_SHARE = 1 / 16;
/** A pilot is of no use with fewer slots, or with fewer expected errors of the kind that is limited. */
const PILOT_NEEDS = { slots: 4_000, errors: 50 };

const MORE_ERRORS = 'so simulate more, or set sampling to "importance"';

/** About how many evaluations' work a goal takes. */
export function evaluationsFor(goal: Goal | undefined): number {
  return (goal?.target ? (goal.target === "least-cost" ? 14 : 6) : 1) * (goal?.votes ? 8 : 1);
}

export function limitOf({ target }: Goal = {}): RateLimit | undefined {
  if (typeof target !== "object") return undefined;
  const key = target.miss === undefined ? "falseAlarm" : "miss";
  return { rate: `${key}Probability`, most: target[key] as number, end: "value", field: `target.${key}` };
}

function tunerFor(goal: Goal, limit: RateLimit | undefined): BiasTuner {
  if (limit) {
    return {
      tune: (scenario, near) => meetRate(scenario, limit, near ?? evenOdds(scenario)),
      loss: ({ metrics }) => metrics[otherRate(limit)].value,
    };
  }
  const loss = (trial: Trial): number => costOf(trial).value;
  if (goal.target) return { tune: (each, near) => leastCost(each, near ?? evenOdds(each), !!near), loss };
  function* asItIs(scenario: FullScenario): Search<Tuning> {
    return { trial: yield scenario, next: { bias: scenario.busyBias, step: 1 } };
  }
  return { tune: asItIs, loss, isFixed: true };
}

function searchFor(scenario: FullScenario, goal: Goal, limit?: RateLimit, near?: Tuning): Search<Tuning> {
  const tuner = tunerFor(goal, limit);
  return goal.votes ? bestVotes(scenario, tuner, near) : tuner.tune(scenario, near?.next);
}

function met<Ending extends { fault?: string }>(ending: Ending): Ending {
  if (ending.fault) throw new InputError(ending.fault);
  return ending;
}

/** Refuses, before any work, a limit so low that a simulation would expect next to no errors. */
export function checkCountable({ method, options }: Plan, limit: RateLimit | undefined): void {
  if (!limit || method === "exact" || options.sampling === "importance") return;
  const least = proportion(0, Math.floor(options.slots / 2)).high;
  const why = `the least that ${written(options.slots)} slots can vouch for, ${MORE_ERRORS}`;
  if (limit.most < least) throw new InputError(outOfReach(limit, least, why));
}

/** Why a simulated result that seems to meet a limit cannot be trusted to, if it cannot. */
function doubtAbout({ metrics, slots }: Result, limit: RateLimit | undefined): string | undefined {
  if (!limit || !slots || metrics[limit.rate].high <= 3 * limit.most) return undefined;
  return outOfReach(
    limit,
    metrics[limit.rate].high,
    `the least that ${written(slots)} slots vouch for, ${MORE_ERRORS}`,
  );
}

/** The options of each round of a search. */
export function roundsOf(plan: Plan, limit: RateLimit | undefined): FullOptions[] {
  checkCountable(plan, limit);
  const { method, options } = plan;
  const whole = options.relativeError === undefined ? options.slots : Math.min(options.slots, 1e6);
  const forErrors = limit && options.sampling !== "importance" ? (2 * PILOT_NEEDS.errors) / limit.most : 0;
  const slots = Math.ceil(Math.max(PILOT_SHARE * whole, PILOT_NEEDS.slots, forErrors));
  if (method === "exact" || slots > whole / 3) return [options];
  return [{ ...options, slots, relativeError: undefined }, options];
}

/** How a plan's search ended, whether or not it meets the limit. */
export interface Searched {
  /** The result at the bias that was found. Its intervals are for that bias alone. */
  readonly trial: Result;
  readonly fault?: string;
  /** The same result. If it is simulated, a few more trials widen its intervals to allow for the noise of the search. */
  widen(): Promise<Result>;
}

export async function searchPlan(
  plan: Plan,
  signal: AbortSignal,
  limit: RateLimit | undefined = limitOf(plan.goal),
): Promise<Searched> {
  const checkpoint = checkpoints(signal);
  const expected = evaluationsFor({ ...plan.goal, ...(limit && { target: {} }) });
  let done = 0;
  /** Answers a search, and notes each trial in `tried`. */
  async function run<Found>(
    search: Search<Found, Result>,
    options: FullOptions,
    tried: Result[],
  ): Promise<Found> {
    const weight = options === plan.options ? 1 : PILOT_SHARE;
    const onProgress = (fraction: number): void =>
      plan.options.onProgress?.(0.99 * Math.tanh((done + weight * fraction) / expected));
    let step = search.next();
    while (!step.done) {
      const next = { ...plan, goal: undefined, scenario: step.value, options: { ...options, onProgress } };
      const trial = await runPlan(next, signal);
      tried.push(trial);
      step = search.next(trial);
      done += weight;
      await checkpoint();
    }
    return step.value;
  }

  let tuning: Tuning | undefined;
  let tried: Result[] = [];
  for (const options of roundsOf(plan, limit)) {
    tried = [];
    tuning = await run(searchFor(plan.scenario, plan.goal ?? {}, limit, tuning), options, tried);
  }
  const { trial, next, fault } = tuning as Tuning & { trial: Result };
  const widen = async (): Promise<Result> => {
    if (plan.method === "exact") return trial;
    const search = limit
      ? idealForRate(trial, tried, limit, next.step)
      : idealForCost(trial, tried, plan.goal?.target && next.step);
    return { ...trial, metrics: withBiasError(trial, await run(search, plan.options, []), limit?.rate) };
  };
  return { trial, fault: fault ?? doubtAbout(trial, limit), widen };
}

/** Runs a plan, tuned for its goal if it has one. A `limit` takes the place of the goal's target. */
export async function runTuned(plan: Plan, signal: AbortSignal, limit?: RateLimit): Promise<Result> {
  if (!plan.goal && !limit) return runPlan(plan, signal);
  if (limit || plan.goal?.target) await checkBiasMatters(plan, signal);
  const result = await met(await searchPlan(plan, signal, limit)).widen();
  plan.options.onProgress?.(1);
  return result;
}

/** The plan's scenario, with the bias and the votes that `evaluate` would find for it. */
export async function tuned(plan: Plan, signal: AbortSignal): Promise<FullScenario> {
  if (!plan.goal) return plan.scenario;
  if (plan.goal.target) await checkBiasMatters(plan, signal);
  return met(await searchPlan(plan, signal)).trial.scenario;
}

/** The scenario tuned for a goal with no waiting, by one's own measure of the scenarios that are tried. */
export function tunedBy(
  scenario: FullScenario,
  goal: Goal,
  measure: (scenario: FullScenario) => Trial["metrics"],
): FullScenario {
  const search = searchFor(scenario, goal, limitOf(goal));
  let step = search.next();
  while (!step.done) step = search.next({ scenario: step.value, metrics: measure(step.value) });
  return met(step.value).trial.scenario;
}
