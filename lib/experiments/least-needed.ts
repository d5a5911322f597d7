/** Finds the fewest sensors or samples, or the lowest SNR, with which a scheme meets a requirement. */
import { interruptible } from "../evaluation/interrupt.js";
import type { EvaluateOptions, FullOptions } from "../evaluation/options.js";
import { planEvaluation } from "../evaluation/plan.js";
import type { Result } from "../evaluation/result.js";
import { checkBiasMatters } from "../evaluation/tuning/check-bias.js";
import type { RateLimit } from "../evaluation/tuning/meet-rate.js";
import { normalScore } from "../evaluation/tuning/search.js";
import { roundsOf, searchPlan } from "../evaluation/tuning/tune.js";
import { mustBe } from "../input/input-error.js";
import type { Loose } from "../input/loose.js";
import { keys, oneOf, strictlyBetween, validated, written } from "../input/validation.js";
import type { Scenario, ScenarioInput } from "../model/scenario.js";
import { findCrossing } from "../numerics/costly-search.js";
import { type Axis, axisOf, RESOURCES } from "./resource-axis.js";
import { planSearch } from "./search-plan.js";

/** What a detector must achieve: `falseAlarm`, and either `detection` or `miss`. */
export interface Requirement {
  /** The highest false-alarm probability. */
  falseAlarm: number;
  /** The lowest detection probability. */
  detection?: number;
  /** The highest miss probability. */
  miss?: number;
}

/** The least `value` that meets a requirement, and the result there, whose `scenario` is tuned and ready to use. */
export interface LeastNeeded extends Result {
  value: number;
  /** If the result is simulated: the ends of a 95% interval for `value`. */
  low?: number;
  high?: number;
}

interface Probe {
  x: number;
  /** Not negative where the requirement is met. */
  y: number;
  /** y for the best and the worst miss probability in its interval. */
  best: number;
  worst: number;
  result: Result;
}

type Search<Found> = Generator<number, Found, Probe>;

const TYPICAL_PROBES = 6;

const probability = strictlyBetween(0, 1);
const requirementSchema = keys({ detection: probability, miss: probability }).extend({
  falseAlarm: probability,
});

function ratesOf(requirement: unknown): { falseAlarm: number; miss: number } {
  const { falseAlarm, detection, miss } = validated(requirementSchema, requirement, "the requirement");
  if ((detection === undefined) === (miss === undefined)) {
    throw mustBe("the requirement", "{ falseAlarm, detection } or { falseAlarm, miss }", requirement);
  }
  const rates = { falseAlarm, miss: miss ?? 1 - (detection as number) };
  if (rates.falseAlarm + rates.miss < 1) return rates;
  throw mustBe("the requirement", "more detections than false alarms, or a guess would meet it", requirement);
}

/** How much of y is in doubt. */
function doubtOf({ y, worst }: Probe): number {
  return Number.isFinite(y) ? y - worst : 0;
}

/** The least probe that meets the requirement, or else the last that was tried. */
function* searchAlong({ range }: Axis, start: number): Search<Probe> {
  function* probe(x: number): Search<Probe> {
    return yield x;
  }
  const isClose = (each: Probe, spent: number): boolean =>
    !range.whole &&
    each.y >= 0 &&
    each.y <= Math.max(1e-6, doubtOf(each) / 10) * 2 ** Math.max(0, spent - TYPICAL_PROBES);
  const { close, below, above } = yield* findCrossing(probe, { ...range, start }, isClose);
  let least = close ?? above ?? (below as Probe);
  // A majority of an even number can do worse than one of an odd number that is smaller.
  while (range.whole && least.y >= 0 && least.x - 2 >= range.lowest) {
    const fewer = yield least.x - 2;
    if (fewer.y < 0) break;
    const next = fewer.x > range.lowest ? yield fewer.x - 1 : fewer;
    least = next.y < 0 ? fewer : next;
  }
  return least;
}

/** The least value at which one end of the miss probability's interval meets the requirement, to a part of its doubt. */
function* searchForEnd({ range }: Axis, least: Probe, end: "best" | "worst"): Search<number> {
  function* probe(x: number): Search<Probe> {
    const found = x === least.x ? least : yield x;
    return { ...found, y: found[end] };
  }
  const tolerance = doubtOf(least) / 8;
  const isClose = ({ y }: Probe, spent: number): boolean => Math.abs(y) < tolerance * 2 ** spent;
  const step = range.whole ? least.x : range.step;
  const { close, below, above } = yield* findCrossing(probe, { ...range, start: least.x, step }, isClose);
  if (close) return close.x + Number(range.whole === true && close.y < 0);
  return (above ?? (below as Probe)).x;
}

/**
 * The fewest `"sensors"` or `"samples"`, or the lowest `"snrDb"`, at which a scheme meets a requirement. At each value
 * the scheme is tuned to the false-alarm probability. If no value within the limits will do, it is an InputError.
 *
 * @example
 * const scenario = { scheme: "ordered-map", snrDb: -3 };
 * const { value } = await leastNeeded("sensors", scenario, { detection: 0.9, falseAlarm: 0.1 }); // 35
 */
export async function leastNeeded(
  key: Loose<(typeof RESOURCES)[number]>,
  scenario: ScenarioInput,
  requirement: Requirement,
  options: Loose<EvaluateOptions> = {},
): Promise<LeastNeeded> {
  const resource = validated(oneOf(RESOURCES), key, "the key to search");
  const { falseAlarm, miss } = ratesOf(requirement);
  const plan = planSearch("leastNeeded", scenario, options);
  const axis = axisOf(resource, scenario as Scenario, plan);
  const limit: RateLimit = {
    rate: "falseAlarmProbability",
    most: falseAlarm,
    end: "value",
    field: "falseAlarm",
  };
  const rarer = miss < falseAlarm ? { ...limit, most: miss, field: "miss" } : limit;
  const separation = (missed: number): number => Math.max(0, -normalScore(missed) - normalScore(falseAlarm));
  const surplus = (missed: number): number => axis.surplus(separation(missed) / separation(miss));
  let probes = 0;

  const probeAt = async (x: number, round: FullOptions, signal: AbortSignal): Promise<Probe> => {
    const done = probes++;
    const onProgress = (part: number): void =>
      round.onProgress?.(0.99 * Math.tanh((done + part) / TYPICAL_PROBES));
    const planned = planEvaluation(axis.scenarioAt(x), { ...round, onProgress });
    const { trial, fault, widen } = await searchPlan(planned, signal, limit);
    const result = fault ? trial : await widen();
    const { value, low, high } = result.metrics.missProbability;
    const [y, best, worst] = [value, low, high].map((missed) => surplus(fault ? 1 : missed));
    return { x, y, best, worst, result };
  };
  const { x, y, result, ends } = await interruptible(plan.options.signal, async (signal) => {
    await checkBiasMatters(plan, signal);
    const run = async <Found>(search: Search<Found>, round: FullOptions): Promise<Found> => {
      let step = search.next();
      while (!step.done) step = search.next(await probeAt(step.value, round, signal));
      return step.value;
    };
    let rough: Probe | undefined;
    for (const round of roundsOf(plan, rarer)) {
      rough = await run(searchAlong(axis, rough?.x ?? axis.range.start), round);
      if (rough.best < 0) break;
    }
    const least = rough as Probe;
    if (least.y < 0 || least.result.method === "exact") return { ...least, ends: {} };
    const low = await run(searchForEnd(axis, least, "best"), plan.options);
    const high = await run(searchForEnd(axis, least, "worst"), plan.options);
    return { ...least, ends: { low: Math.min(low, least.x), high: Math.max(high, least.x) } };
  });
  if (y < 0) {
    const [field, bound] =
      requirement.miss === undefined ? (["detection", "most"] as const) : (["miss", "least"] as const);
    const reached = result.metrics[`${field}Probability`].value.toPrecision(3);
    const rule = `at ${bound} ${reached}, which this scheme reaches with ${resource} at its limit of ${written(Math.round(x))}`;
    throw mustBe(field, rule, requirement[field]);
  }
  plan.options.onProgress?.(1);
  return { value: x, ...ends, ...result };
}
