/** The paper's quantities, for looking at: checked arguments in front of the library's own laws. */
import * as z from "zod";
import { InputError, mustBe } from "../input/input-error.js";
import { numberFrom, oneOf, validated, wholeFrom } from "../input/validation.js";
import type { Distribution } from "../numerics/distribution.js";
import { BUSY, FREE, STATE_NAMES, type State } from "./channel.js";
import { decisionCost } from "./costs.js";
import { Network } from "./network.js";
import { logConsecutiveDensity, logRankedDensity } from "./ranking/order-statistics.js";
import { populationsOf } from "./ranking/ranked-cells.js";
import { silentSensorEvidence } from "./ranking/silence.js";
import { resolveScenario } from "./resolve-scenario.js";
import { type FullScenario, ofSensor, type ScenarioInput } from "./scenario.js";
import type { LlrLaw } from "./signals/llr-law.js";
import { checkOnePlacement, placed } from "./world/map.js";
import { participationOf } from "./world/participation.js";

type Channel = "free" | "busy";

/** A scenario's laws and costs. `sensor` counts from 0 and is 0 by default; `rank` counts from 1. */
export interface SensingModel {
  /** The scenario, with its defaults filled in. */
  readonly scenario: FullScenario;
  /** The LLR of N samples, in units of the noise's standard deviation. A complex sample is two numbers. */
  llr(samples: readonly number[], sensor?: number): number;
  /** The density of a sensor's LLR. */
  density(y: number, truth: Channel, sensor?: number): number;
  /** log P(Y ≤ y) and log P(Y > y), each accurate however far out. */
  logTails(y: number, truth: Channel, sensor?: number): { below: number; above: number };
  /** ρ(u): the evidence of a sensor whose magnitude is known only to be at most u. */
  silentEvidence(magnitude: number, sensor?: number): number;
  /** The density of the report of this rank, when every sensor takes part. */
  rankedDensity(rank: number, y: number, truth: Channel): number;
  /** The joint density of the reports of ranks `rank` − 1 and `rank`. */
  jointDensity(rank: number, previous: number, y: number, truth: Channel): number;
  /** The density of the report of this rank, given the one before it. */
  conditionalDensity(rank: number, previous: number, y: number, truth: Channel): number;
  /** δᵢ: the chance that the sensor takes part in a slot. */
  participation(sensor?: number): number;
  /** λ for the scenario's objective, on declaring after so many reports. */
  cost(declared: Channel, truth: Channel, reports: number): number;
}

const real = z.number({ error: "a finite number" });
const channel = oneOf(STATE_NAMES);
const nonNegative = numberFrom(0, 1e15);

const stateOf = (name: unknown, field = "truth"): State =>
  validated(channel, name, field) === "free" ? FREE : BUSY;

/**
 * The model behind a scenario.
 *
 * @example
 * sensingModel({ snr: 2 }).silentEvidence(1.65); // −0.41
 */
export function sensingModel(scenario: ScenarioInput = {}): SensingModel {
  const full = resolveScenario(scenario);
  checkOnePlacement(full);
  const network = new Network(placed(full));
  const [counts, sensors, ranks, laterRanks] = [
    wholeFrom(0, full.sensors),
    wholeFrom(0, full.sensors - 1),
    wholeFrom(1, full.sensors),
    wholeFrom(2, full.sensors),
  ];
  const lawOf = (sensor = 0): LlrLaw => network.lawOf(validated(sensors, sensor, "sensor"));
  const given = (truth: Channel, sensor?: number): Distribution => lawOf(sensor).given[stateOf(truth)];
  const populations = (truth: Channel): ReturnType<typeof populationsOf> =>
    populationsOf(network.everyone, stateOf(truth));
  const logRanked: SensingModel["rankedDensity"] = (rank, y, truth) =>
    logRankedDensity(populations(truth), validated(ranks, rank, "rank"), validated(real, y, "y"));
  const logJoint: SensingModel["jointDensity"] = (rank, previous, y, truth) =>
    logConsecutiveDensity(
      populations(truth),
      validated(laterRanks, rank, "rank"),
      validated(real, previous, "previous"),
      validated(real, y, "y"),
    );
  return {
    scenario: full,
    llr(samples, sensor) {
      const { signal } = lawOf(sensor);
      if (samples?.length !== signal.values || !Array.from(samples).every(Number.isFinite)) {
        throw mustBe("samples", `a list of ${signal.values} finite numbers`, samples);
      }
      return lawOf(sensor).llrOfStatistic(signal.statisticOf(samples));
    },
    density: (y, truth, sensor) => Math.exp(given(truth, sensor).logDensity(validated(real, y, "y"))),
    logTails: (y, truth, sensor) => given(truth, sensor).logTails(validated(real, y, "y")),
    silentEvidence: (magnitude, sensor) =>
      silentSensorEvidence(lawOf(sensor), validated(nonNegative, magnitude, "magnitude")),
    rankedDensity: (...at) => Math.exp(logRanked(...at)),
    jointDensity: (...at) => Math.exp(logJoint(...at)),
    conditionalDensity(rank, previous, y, truth) {
      const [joint, marginal] = [logJoint(rank, previous, y, truth), logRanked(rank - 1, previous, truth)];
      if (marginal > -Infinity) return Math.exp(joint - marginal);
      throw new InputError(`previous must be a value that report ${rank - 1} can take (got ${previous})`);
    },
    participation: (sensor = 0) => ofSensor(participationOf(full), validated(sensors, sensor, "sensor")),
    cost: (declared, truth, reports) =>
      decisionCost(full, {
        declared: stateOf(declared, "declared"),
        truth: stateOf(truth),
        reports: validated(counts, reports, "reports"),
      }),
  };
}
