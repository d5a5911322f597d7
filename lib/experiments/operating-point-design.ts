import { setImmediate } from "node:timers/promises";
import { evaluate } from "../evaluation/evaluate.js";
import { interruptible } from "../evaluation/interrupt.js";
import type { EvaluateOptions } from "../evaluation/options.js";
import type { Result } from "../evaluation/result.js";
import { type Thresholds, thresholds } from "../evaluation/thresholds.js";
import { InputError } from "../input/input-error.js";
import { strictlyBetween, validated, written } from "../input/validation.js";
import type { FullScenario, Scenario } from "../model/scenario.js";
import { FusionCentre } from "../schemes/fusion-centre.js";
import { biasAt, FINEST_STEP, planSearch, STRIDES } from "./operating-point-search.js";

/** A scheme tuned to a miss probability, and what it achieves. Its `scenario` holds the tuning. */
export interface OperatingPoint extends Result {
  /** What is added to the prior log-odds of busy that the scheme starts from. */
  busyBias: number;
  /** For `dp` and `unordered`: the stop thresholds, on the posterior that starts from the biased prior. */
  thresholds?: Thresholds;
  /** For the votes: a sensor votes busy from this LLR up. */
  localThreshold?: number;
  /** For the MAP schemes and soft combining: the channel is declared busy from this joint LLR up. */
  blockThreshold?: number;
}

/** How far below the target the miss probability may end, relatively. */
const TOLERANCE = { exact: 2e-4, "monte-carlo": 2e-3 };
const TYPICAL_EVALUATIONS = 8;

/** A dial position, what it achieves, and log(upper end of the miss probability / target). */
interface Trial {
  position: number;
  result: Result;
  excess: number;
}

type Attempt = (position: number) => Promise<Trial>;

const meets = (trial: Trial): boolean => trial.excess <= 0;

/** Strides away from the middle until the verdict changes. It returns the last two trials, changed or not. */
async function bracket(attempt: Attempt): Promise<[Trial, Trial]> {
  let outer = await attempt(0);
  let inner = outer;
  for (const stride of STRIDES) {
    [inner, outer] = [outer, await attempt(meets(outer) ? -stride : stride)];
    if (meets(inner) !== meets(outer)) break;
  }
  return [inner, outer];
}

/** Closes in on the least bias that meets the target, by false position with bisection as a safeguard. */
async function narrow(attempt: Attempt, ends: [Trial, Trial], tolerance: number): Promise<Trial> {
  let [failing, meeting] = meets(ends[0]) ? [ends[1], ends[0]] : ends;
  let bisect = false;
  while (meeting.excess < -tolerance && meeting.position - failing.position > FINEST_STEP) {
    const width = meeting.position - failing.position;
    const secant = (failing.excess + tolerance / 2) / (failing.excess - meeting.excess);
    const trial = await attempt(failing.position + width * (bisect || !(secant > 0) ? 0.5 : secant));
    const gain = Math.abs(trial.excess / (meets(trial) ? meeting : failing).excess);
    if (meets(trial)) meeting = trial;
    else failing = trial;
    bisect = !bisect && !(gain < 0.5);
  }
  return meeting;
}

function outOfReach(target: number, { method, metrics, slots }: Result): InputError {
  const least = metrics.missProbability.high.toPrecision(3);
  const why =
    method === "monte-carlo" && metrics.missProbability.value === 0
      ? `the least that ${written(slots ?? 0)} slots can vouch for, so simulate more`
      : "the least that this scheme reaches at any busyBias";
  return new InputError(`missProbability must be at least ${least}, ${why} (got ${target})`);
}

async function parametersOf(scenario: FullScenario): Promise<Partial<OperatingPoint>> {
  const threshold = new FusionCentre(scenario).threshold;
  switch (scenario.scheme) {
    case "dp":
    case "unordered":
      return { thresholds: await thresholds(scenario) };
    case "or":
    case "and":
    case "majority":
    case "n-of-m":
      return { localThreshold: threshold };
    case "dp-optimal":
      return {};
    default:
      return { blockThreshold: threshold };
  }
}

/**
 * Tunes a scheme's `busyBias` so that it misses at most the given share of busy slots, with as few false
 * alarms as that allows. It is the upper end of the miss probability's interval that meets the target.
 * A target out of reach is an InputError that names the nearest one within it.
 *
 * @example
 * const { busyBias, metrics } = await designForMiss({ scheme: "dp", snrDb: -3 }, 0.1);
 * metrics.falseAlarmProbability.value; // the price of detecting 90% of busy slots
 */
export async function designForMiss(
  scenario: Scenario,
  missProbability: number,
  options: EvaluateOptions = {},
): Promise<OperatingPoint> {
  const { scenario: base, method } = planSearch(scenario, options);
  const target = validated(strictlyBetween(0, 1), missProbability, "missProbability");
  const { onProgress, ...rest } = options;
  let evaluations = 0;

  const { result } = await interruptible(options.signal, async (signal) => {
    const attempt: Attempt = async (position) => {
      const result = await evaluate(
        { ...base, busyBias: biasAt(base, position) },
        { ...rest, method, signal },
      );
      onProgress?.(1 - Math.exp(-++evaluations / TYPICAL_EVALUATIONS));
      await setImmediate();
      return { position, result, excess: Math.log(result.metrics.missProbability.high / target) };
    };
    const [inner, outer] = await bracket(attempt);
    if (meets(inner) !== meets(outer)) return narrow(attempt, [inner, outer], TOLERANCE[method]);
    if (!meets(outer)) throw outOfReach(target, outer.result);
    // Every bias meets the target. If none changes anything, as when ω = 1, the extreme one would only puzzle.
    const middle = await attempt(0);
    const falseAlarms = (trial: Trial): number => trial.result.metrics.falseAlarmProbability.low;
    return falseAlarms(middle) <= falseAlarms(outer) ? middle : outer;
  });
  onProgress?.(1);
  return { busyBias: result.scenario.busyBias, ...(await parametersOf(result.scenario)), ...result };
}
