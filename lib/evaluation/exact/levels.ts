/** A plain sum of quantised reports, exactly: over every way in which equal sensors can fall among the levels. */
import { BUSY, FREE } from "../../model/channel.js";
import { logChancesOf } from "../../model/quantiser/edges.js";
import { levelCount } from "../../model/quantiser/keys.js";
import type { SensorLevels } from "../../model/quantiser/quantiser.js";
import type { FullScenario } from "../../model/scenario.js";
import { forEachWay, waysToFall } from "../../numerics/multinomial.js";
import { schemeOf } from "../../schemes/catalogue.js";
import type { ThresholdRule } from "../../schemes/rule.js";
import type { ExactOutcomes } from "../metrics.js";
import { noOutcomes, outcomeIndex } from "../outcomes.js";
import { withinTolerance } from "./errors.js";
import type { SensorClass } from "./sensor-classes.js";

const MOST_WAYS = 50_000;

export function canCountLevels(scenario: FullScenario): boolean {
  const { quantiser, sensors } = scenario;
  const { hears, censors } = schemeOf(scenario);
  if (!quantiser || hears !== "everyone" || censors) return false;
  return waysToFall(sensors, levelCount(quantiser)) <= MOST_WAYS;
}

export function countLevels(
  rule: ThresholdRule,
  { edges, llrs }: SensorLevels,
  { law, count }: SensorClass,
): ExactOutcomes {
  const chances = noOutcomes(count);
  const evidence = llrs.map((llr) => rule.evidence(1, llr));
  rule.placeThresholds(count, 0);
  forEachWay(count, [logChancesOf(law, edges), evidence], (logOrders, [logChance, sum]) => {
    chances[outcomeIndex(count, sum < rule.freeBelow ? FREE : BUSY)] += Math.exp(logOrders + logChance);
  });
  return withinTolerance(chances, count, law.tolerance ?? 0);
}
