/** A short run of every proposal, which finds how to share the slots out among them. */
import { BUSY, FREE, type Pair, type State } from "../../../model/channel.js";
import { randomFor } from "../../../model/world/streams.js";
import type { Random } from "../../../numerics/random.js";
import { asPart, type Work } from "../../../numerics/work.js";
import type { FusionCentre } from "../../../schemes/fusion-centre.js";
import { mix, type Ratios, type TiltedSlot, tiltedSlotOf } from "./tilted-slot.js";

/** The first round tries every proposal alike. The later ones go mostly to those that have done best so far. */
const [ROUNDS, SLOTS_A_ROUND] = [3, 1000];
const EVEN_IN_PILOT = 0.3;
const SLOTS_A_STEP = 4;
const STEPS = 20;
/** A proposal to which the pilot gives a smaller share is dropped, since each one makes the weights slower. */
const LEAST_SHARE = 0.005;
/** The share that is spread evenly over the proposals that are kept, whatever the pilot finds. */
const EVEN_SHARE = 0.1;

/** For each proposal, the share of the slots that are drawn from it. */
export type Shares = readonly number[];

const sum = (shares: Shares): number => shares.reduce((a, b) => a + b);

/** Draws so many slots from each proposal, and keeps the errors. */
function* errorsOf(
  slot: TiltedSlot,
  truth: State,
  counts: readonly number[],
  random: Random,
): Work<Ratios[]> {
  const { proposals } = slot;
  const errors: Ratios[] = [];
  for (const [i, proposal] of proposals.entries()) {
    for (let left = counts[i]; left > 0; left--) {
      const error = slot.run(proposal, random).decision !== truth && slot.ratios(proposals);
      if (error && Number.isFinite(error.logScale)) errors.push(error);
      if (left % SLOTS_A_STEP === 0) yield i / proposals.length;
    }
  }
  return errors;
}

/**
 * Each step moves the shares towards the proposals that would most cut the variance of these errors' weights.
 * `drawn` counts the slots from each proposal among which they came up.
 */
function bestShares(errors: readonly Ratios[], drawn: readonly number[]): Shares {
  const { length } = drawn;
  const even = new Array<number>(length).fill(1 / length);
  const heaviest = errors.reduce((least, { logScale }) => Math.min(least, logScale), Infinity);
  const squares = errors.map((error) => Math.exp(2 * (heaviest - error.logScale)) / mix(drawn, error));
  let shares = even;
  for (let step = 0; step < STEPS && errors.length > 0; step++) {
    const pulls = even.map(() => 0);
    for (const [index, error] of errors.entries()) {
      const square = squares[index] / mix(shares, error) ** 2;
      for (let i = 0; i < length; i++) pulls[i] += square * shares[i] * error.ratios[i];
    }
    const total = sum(pulls);
    shares = pulls.map((pull) => pull / total + Number.EPSILON);
  }
  return shares;
}

function* sharesIn(centre: FusionCentre, truth: State, seed: number): Work<Shares> {
  const slot = yield* asPart(tiltedSlotOf(centre, truth), 0, 0.5);
  const random = randomFor("pilot", seed, truth);
  const reserved = slot.proposals.map((proposal) => proposal.reserved ?? 0);
  const errors: Ratios[] = [];
  let drawn = reserved.map(() => 0);
  let shares = bestShares(errors, drawn);
  for (let round = 0; round < ROUNDS; round++) {
    const counts = shares.map((share) =>
      Math.round(SLOTS_A_ROUND * ((1 - EVEN_IN_PILOT) * share + EVEN_IN_PILOT / shares.length)),
    );
    const [from, to] = [round, round + 1].map((done) => (1 + done / ROUNDS) / 2);
    errors.push(...(yield* asPart(errorsOf(slot, truth, counts, random), from, to)));
    drawn = drawn.map((count, i) => count + counts[i]);
    shares = bestShares(errors, drawn);
  }
  const best = shares.map((share) => (share > LEAST_SHARE ? share : 0));
  const [free, kept] = [(1 - EVEN_SHARE - sum(reserved)) / sum(best), best.filter(Boolean).length];
  return best.map((share, i) => reserved[i] + (share && free * share + EVEN_SHARE / kept));
}

export function* pilot(centre: FusionCentre, seed: number): Work<Pair<Shares>> {
  return [
    yield* asPart(sharesIn(centre, FREE, seed), 0, 0.5),
    yield* asPart(sharesIn(centre, BUSY, seed), 0.5, 1),
  ];
}
