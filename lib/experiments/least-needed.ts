/** Finds the fewest sensors or samples, or the lowest SNR, with which a scheme meets a requirement. */
import { interruptible } from "../evaluation/interrupt.js";
import type { EvaluateOptions, FullOptions } from "../evaluation/options.js";
import { planEvaluation } from "../evaluation/plan.js";
import type { Result } from "../evaluation/result.js";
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
}

interface Probe {
  x: number;
  /** Not negative where the requirement is met. */
  y: number;
  /** How much of y is in doubt. */
  doubt: number;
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

/** The least probe that meets the requirement, or else the last that was tried. */
function* searchAlong({ range }: Axis, start: number): Search<Probe> {
  function* probe(x: number): Search<Probe> {
    return yield x;
  }
  const isClose = ({ y, doubt }: Probe, spent: number): boolean =>
    !range.whole && y >= 0 && y <= Math.max(1e-6, doubt / 10) * 2 ** Math.max(0, spent - TYPICAL_PROBES);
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
    const { trial, fault } = await searchPlan(
      planEvaluation(axis.scenarioAt(x), { ...round, onProgress }),
      signal,
      limit,
    );
    const { value, high } = trial.metrics.missProbability;
    const y = surplus(fault ? 1 : value);
    return { x, y, doubt: Number.isFinite(y) ? y - surplus(high) : 0, result: trial };
  };
  const { x, y, result } = await interruptible(plan.options.signal, async (signal) => {
    let least: Probe | undefined;
    for (const round of roundsOf(plan, rarer)) {
      const search = searchAlong(axis, least?.x ?? axis.range.start);
      let step = search.next();
      while (!step.done) step = search.next(await probeAt(step.value, round, signal));
      least = step.value;
      if (least.y + least.doubt < 0) break;
    }
    return least as Probe;
  });
  if (y < 0) {
    const [field, bound] =
      requirement.miss === undefined ? (["detection", "most"] as const) : (["miss", "least"] as const);
    const reached = result.metrics[`${field}Probability`].value.toPrecision(3);
    const rule = `at ${bound} ${reached}, which this scheme reaches with ${resource} at its limit of ${written(Math.round(x))}`;
    throw mustBe(field, rule, requirement[field]);
  }
  plan.options.onProgress?.(1);
  return { value: x, ...result };
}
