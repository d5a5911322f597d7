/** Counts how often intervals hold the truth, over fixed seeds. */
import jStat from "jstat";
import { normalAbove, range } from "./oracle.js";

export const simulated = (slots, seed) => ({ method: "monte-carlo", slots, seed: seed + 1, threads: 1 });
export const holds = ({ low, high }, truth) => low <= truth && truth <= high;

/** The share of the seeds for which each answer of `trial` is true. */
export async function shares(seeds, trial) {
  const answers = [];
  for (const seed of range(seeds)) answers.push(await trial(seed));
  return answers[0].map((_, i) => answers.filter((each) => each[i]).length / seeds);
}

/** One matched filter, whose two states are 2 standard deviations apart: either error rate fixes the other. */
export const MATCHED = { scheme: "block-map", signal: "mean-shift", sensors: 1, samples: 1, snr: 4 };
export const otherRate = (rate, distance = 2) => normalAbove(distance + jStat.normal.inv(rate, 0, 1));
