/**
 * Importance sampling of a rule's errors. A slot is drawn from a mixture of tilts, and an error is weighted by the
 * true chance of what the centre heard over the mixture's. The truth is in the mixture, so weights are bounded.
 */
import type { State } from "../../../model/channel.js";
import { randomFor } from "../../../model/world/streams.js";
import { running } from "../../../numerics/polyline.js";
import type { Random } from "../../../numerics/random.js";
import { firstWhere } from "../../../numerics/roots.js";
import type { FusionCentre } from "../../../schemes/fusion-centre.js";
import { outcomeIndex } from "../../outcomes.js";
import { codeOf, count, type Simulator, weightDetail } from "../tally.js";
import { TiltedSlot } from "./tilted-slot.js";
import type { Tilt } from "./tilts.js";

const PILOT_SLOTS_A_TILT = 100;
const PILOT_STEPS = 20;
/** A tilt to which the pilot gives a smaller share is dropped, since each one makes the weights slower. */
const LEAST_SHARE = 0.005;
/** The shares that go to the truth, and evenly to the tilts that are kept, whatever the pilot finds. */
const [TRUE_SHARE, EVEN_SHARE] = [0.03, 0.17];

/** A slot's likelihood ratios, as a scale and numbers that are at most 1. */
interface Ratios {
  readonly logScale: number;
  readonly ratios: readonly number[];
}

function ratiosOf(slot: TiltedSlot, tilts: readonly Tilt[]): Ratios {
  const logs = slot.logRatios(tilts);
  const logScale = Math.max(...logs);
  return { logScale, ratios: logs.map((log) => Math.exp(log - logScale)) };
}

const mix = (shares: Float64Array, { ratios }: Ratios): number =>
  ratios.reduce((sum, ratio, i) => sum + shares[i] * ratio, 0);

/** The share of each tilt. Each step moves them towards the tilts that would most cut the variance of the pilot's errors. */
function tuneShares(slot: TiltedSlot, truth: State, random: Random): Float64Array {
  const { length } = slot.tilts;
  const errors: Ratios[] = [];
  for (let i = 0; i < length * PILOT_SLOTS_A_TILT; i++) {
    if (slot.run(slot.tilts[i % length], random).decision === truth) continue;
    const error = ratiosOf(slot, slot.tilts);
    if (Number.isFinite(error.logScale)) errors.push(error);
  }
  const even = new Float64Array(length).fill(1 / length);
  const heaviest = errors.reduce((least, { logScale }) => Math.min(least, logScale), Infinity);
  let shares = even;
  for (let step = 0; step < PILOT_STEPS && errors.length > 0; step++) {
    const pulls = new Float64Array(length);
    for (const error of errors) {
      const square = Math.exp(2 * (heaviest - error.logScale)) / (mix(even, error) * mix(shares, error) ** 2);
      for (let i = 0; i < length; i++) pulls[i] += square * shares[i] * error.ratios[i];
    }
    const total = pulls.reduce((a, b) => a + b);
    shares = pulls.map((pull) => pull / total + Number.EPSILON);
  }
  return shares;
}

export function errorSimulator(centre: FusionCentre, truth: State, seed: number): Simulator {
  const slot = new TiltedSlot(centre, truth);
  const tuned = tuneShares(slot, truth, randomFor("pilot", seed, truth));
  const kept = [...tuned.keys()].filter((i) => i === 0 || tuned[i] > LEAST_SHARE);
  const tilts = kept.map((i) => slot.tilts[i]);
  const perShare = (1 - TRUE_SHARE - EVEN_SHARE) / kept.reduce((sum, i) => sum + tuned[i], 0);
  const shares = Float64Array.from(
    kept,
    (i) => perShare * tuned[i] + EVEN_SHARE / kept.length + (i === 0 ? TRUE_SHARE : 0),
  );
  const cumulative = running((a, b) => a + b, shares);
  const random = randomFor("tilted", seed, truth);
  return (from, to, tally) => {
    for (let index = from; index < to; index++) {
      random.startStream(index);
      const chance = random.uniform();
      const tilt = tilts[firstWhere((i) => cumulative[i] > chance, 0, shares.length - 1)];
      const { reports, decision } = slot.run(tilt, random);
      const error = decision === truth ? undefined : ratiosOf(slot, tilts);
      // A scale that is not finite means a true chance that is too small for floating point.
      const logWeight =
        error && Number.isFinite(error.logScale) ? -error.logScale - Math.log(mix(shares, error)) : -Infinity;
      count(tally, codeOf(outcomeIndex(reports, decision), weightDetail(logWeight)));
    }
  };
}
