/** Where a scheme stops. */
import * as z from "zod";
import { mustBe } from "../input/input-error.js";
import { finiteOrNull, type Row } from "../input/row.js";
import { numberFrom, validated } from "../input/validation.js";
import { channelsOf } from "../model/channel-sequence.js";
import { silentEvidenceOf } from "../model/ranking/silence.js";
import { resolveScenario } from "../model/resolve-scenario.js";
import { type ScenarioInput, sharedValue } from "../model/scenario.js";
import { logistic } from "../numerics/log-space.js";
import { BlockMap } from "../schemes/block-map.js";
import { labelOf, schemeOf } from "../schemes/catalogue.js";
import type { Policy } from "../schemes/programmes/backward-induction.js";
import { OptimalDp } from "../schemes/programmes/dp-optimal.js";
import type { PosteriorRule } from "../schemes/programmes/posterior-rule.js";
import { firstCentre } from "./first-centre.js";

/** Two thresholds for each of the K stages, on the posterior probability that the channel is free. */
export interface Thresholds {
  declareFreeAbove: number[];
  declareBusyBelow: number[];
  /**
   * The same two on the log-odds of busy, which keep their digits where a posterior rounds to 0 or 1:
   * `logOddsFreeBelow` and `logOddsBusyAbove`. The key is a pattern, so that thresholds written by hand may lack them.
   */
  [logOdds: `logOdds${"FreeBelow" | "BusyAbove"}${string}`]: number[];
}

const posteriorFree = (logOddsOfBusy: number): number => logistic(-logOddsOfBusy);

/**
 * The thresholds of `dp` or `unordered`. Under fading they are those for a slot in which every sensor takes part.
 * With `channels` they are the first channel's.
 *
 * @example
 * const { declareBusyBelow } = await thresholds({ reportCost: 0 }); // [0, 0, 0, 0, 0, 0, 0, 0.5]
 */
export async function thresholds(scenario: ScenarioInput = {}): Promise<Thresholds> {
  const full = resolveScenario(scenario);
  if (!schemeOf(full).hasThresholds) {
    const rule = '"dp" or "unordered"; for thresholds that depend on the last report, use stopRegions';
    throw mustBe("scheme", rule, full.scheme);
  }
  const { centre } = await firstCentre(scenario);
  return thresholdsOf((centre.ruleForAll() as PosteriorRule).policy);
}

export function thresholdsOf(policy: Policy): Thresholds {
  return {
    declareFreeAbove: Array.from(policy.freeBelow, posteriorFree),
    declareBusyBelow: Array.from(policy.busyAbove, posteriorFree),
    logOddsFreeBelow: Array.from(policy.freeBelow),
    logOddsBusyAbove: Array.from(policy.busyAbove),
  };
}

const error = "a list of 1 to 10,000 numbers";
const magnitudesSchema = z.object({
  magnitudes: z.array(numberFrom(0, 1e12), { error }).min(1, { error }).max(10_000, { error }),
});

/**
 * The thresholds of a MAP scheme or of `dp-optimal`, for equal sensors: a row for each `stage` and each given
 * `magnitude` of the last report, with `declareFreeAbove` and `declareBusyBelow` on the true posterior.
 * `logOddsFreeBelow` and `logOddsBusyAbove` are the same on the log-odds of busy, and null where it never stops.
 */
export async function stopRegions(scenario: ScenarioInput, magnitudes: readonly number[]): Promise<Row[]> {
  const [full] = channelsOf(resolveScenario(scenario));
  validated(magnitudesSchema, { magnitudes }, "magnitudes");
  if (sharedValue(full.snr) === undefined) throw mustBe("snr", "the same for all sensors", full.snr);
  const { centre } = await firstCentre(scenario);
  const rule = centre.ruleForAll();
  if (!(rule instanceof BlockMap || rule instanceof OptimalDp)) {
    throw mustBe("scheme", 'a MAP scheme or "dp-optimal"; for "dp", use thresholds', full.scheme);
  }
  const rho = silentEvidenceOf(centre.network.laws[0]);
  return Array.from({ length: rule.maxReports }, (_, earlier) => earlier + 1).flatMap((stage) =>
    magnitudes.map((magnitude) => {
      rule.placeThresholds(stage, magnitude);
      const atZeroSum = (full.sensors - stage) * rho.at(magnitude) - centre.threshold;
      const free = atZeroSum + rule.freeBelow;
      const busy = atZeroSum + rule.busyAbove;
      return {
        label: labelOf(full),
        stage,
        magnitude,
        declareFreeAbove: posteriorFree(free),
        declareBusyBelow: posteriorFree(busy),
        logOddsFreeBelow: finiteOrNull(free),
        logOddsBusyAbove: finiteOrNull(busy),
      };
    }),
  );
}
