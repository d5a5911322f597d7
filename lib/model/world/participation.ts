/** Fading report channels: a sensor takes part in a slot only if its channel can carry the report. */
import { logChoose } from "../../numerics/log-gamma.js";
import { successCounts } from "../../numerics/poisson-binomial.js";
import { type BySensor, type FullScenario, sharedValue } from "../scenario.js";

/** δᵢ = P(gain ≥ Γ σf²/P · (2^(b/(W τb)) − 1)), for an exponential gain. */
export function participationOf({ fading }: FullScenario): BySensor {
  if (!fading) return 1;
  if ("participation" in fading) return fading.participation;
  const { bits, bandwidth, duration, snrGap, snr, meanGain } = fading;
  const leastGain = (snrGap * Math.expm1((Math.LN2 * bits) / (bandwidth * duration))) / snr;
  const chance = (mean: number): number => Math.exp(-leastGain / mean);
  return typeof meanGain === "number" ? chance(meanGain) : meanGain.map(chance);
}

/** The probability that 0, 1, … M sensors take part. */
export function turnoutOf(scenario: FullScenario): Float64Array {
  const participation = participationOf(scenario);
  const chance = sharedValue(participation);
  if (chance === undefined) return successCounts(participation as readonly number[]);
  const { sensors } = scenario;
  const turnout = new Float64Array(sensors + 1);
  if (chance === 0 || chance === 1) return turnout.fill(1, chance * sensors, chance * sensors + 1);
  const [logIn, logOut] = [Math.log(chance), Math.log1p(-chance)];
  return turnout.map((_, count) =>
    Math.exp(logChoose(sensors, count) + count * logIn + (sensors - count) * logOut),
  );
}
