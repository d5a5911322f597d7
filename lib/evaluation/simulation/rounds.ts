/** Decides how many slots to simulate. Each round's length depends on the counts alone, and so not on the threads. */
import { forBoth } from "../../model/channel.js";
import { weightedSum } from "../../numerics/intervals.js";
import type { FusionCentre } from "../../schemes/fusion-centre.js";
import type { Findings } from "../engine.js";
import type { FullOptions } from "../options.js";
import { countedEndings } from "./counted-endings.js";
import { MonteCarlo } from "./monte-carlo.js";

/** After `slots` slots, or once the error probability is known well enough. */
export async function simulate(
  centre: FusionCentre,
  options: FullOptions,
  signal: AbortSignal,
): Promise<Findings> {
  const { slots, relativeError, onProgress, sampling, seed, threads } = options;
  const { scenario } = centre;
  const run = new MonteCarlo(centre, { sampling, seed }, threads, signal);
  const endingsSoFar = (): Findings["endings"] =>
    forBoth((truth) => countedEndings(scenario, truth, run.tallies[truth]));
  let progress = 0;
  const runTo = (end: number, foreseen: number): Promise<void> =>
    run.runTo(end, () => {
      progress = Math.max(progress, run.finished / foreseen);
      onProgress?.(progress);
    });
  if (relativeError === undefined) await runTo(slots, slots);
  for (
    let end = Math.min(slots, 10_000), needed = slots;
    relativeError !== undefined && run.finished < slots;
  ) {
    await runTo(end, needed);
    const { value, low, high } = weightedSum(
      endingsSoFar().map((each) => each.errorRate()),
      [scenario.priorFree, 1 - scenario.priorFree],
    );
    const shortfall = Math.max(high - value, value - low) / (relativeError * value);
    if (shortfall <= 1) break;
    needed = Math.min(slots, Math.ceil(1.05 * end * shortfall ** 2));
    end = Math.min(needed, 4 * end);
  }
  return { endings: endingsSoFar(), weightedSum, record: { slots: run.finished, seed } };
}
