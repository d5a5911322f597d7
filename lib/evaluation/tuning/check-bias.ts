/** A rule of one's own may never look at the bias, and a search over it would then be long and senseless. */
import { InputError, quote } from "../../input/input-error.js";
import { schemeOf } from "../../schemes/catalogue.js";
import { type Plan, runPlan } from "../plan.js";
import type { Result } from "../result.js";
import { clampedBias, evenOdds, RATES, type Rate } from "./search.js";
import { marginOf } from "./shared-noise.js";

/** Biases to try, in spreads of an LLR. Most rules that read the bias show it at the first. */
const STRIDES = [3, -3, 30, -30, Infinity, -Infinity];
const SLOTS = { fewest: 200, most: 10_000 };
/** Each trial has as many slots as are guessed to take this long. */
const SECONDS = 0.02;

function decideAlike(a: Result, b: Result): boolean {
  return RATES.every((rate) => a.metrics[rate].value === b.metrics[rate].value);
}

/** For a rule that draws its own random numbers, or remembers earlier slots. */
function decideNearlyAlike(a: Result, b: Result): boolean {
  const reach = (rate: Rate): number => 2 * (marginOf(a.metrics[rate]) + marginOf(b.metrics[rate]));
  return RATES.every((rate) => Math.abs(a.metrics[rate].value - b.metrics[rate].value) <= reach(rate));
}

/** Refuses a scheme of one's own that decides the same slots in the same way whatever the bias. */
export async function checkBiasMatters(plan: Plan, signal: AbortSignal): Promise<void> {
  const { isCustom, label } = schemeOf(plan.scenario);
  if (!isCustom) return;
  const affordable = Math.round((plan.options.slots * SECONDS) / Math.max(0, plan.seconds - SECONDS));
  const slots = Math.max(SLOTS.fewest, Math.min(SLOTS.most, affordable));
  const options = {
    ...plan.options,
    slots,
    sampling: "fast",
    relativeError: undefined,
    onProgress: undefined,
  } as const;
  // The bias also decides the slots in which nothing is heard, which is not the rule's doing.
  const { fading: _, access: __, ...heard } = plan.scenario;
  const scenario = { ...heard, actual: { ...heard.actual, reportLoss: undefined } };
  const { bias, step } = evenOdds(scenario);
  const at = (stride: number): Promise<Result> =>
    runPlan(
      { ...plan, options, scenario: { ...scenario, busyBias: clampedBias(bias + stride * step) } },
      signal,
    );

  const middle = await at(0);
  const areAlike = decideAlike(middle, await at(0)) ? decideAlike : decideNearlyAlike;
  for (const stride of STRIDES) if (!areAlike(middle, await at(stride))) return;
  throw new InputError(
    `scheme must move with busyBias to be tuned (got ${quote(label)}, which decides alike at every bias): ` +
      "in decide, compare the evidence with report.threshold, or else sweep a parameter of its own",
  );
}
