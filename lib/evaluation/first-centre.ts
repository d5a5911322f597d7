import { ChannelSearch } from "../schemes/channel-search.js";
import type { FusionCentre } from "../schemes/fusion-centre.js";
import { defaultProgress } from "./default-progress.js";
import { checkpoints, interruptible } from "./interrupt.js";
import { tuned } from "./tuning/tune.js";

/** The fusion centre that `evaluate` would use at the start of a slot: tuned, and on the first channel. */
export async function firstCentre(input: unknown): Promise<FusionCentre> {
  const search = new ChannelSearch(await tuned(input));
  return interruptible(undefined, async (signal) => {
    await search.prepare(checkpoints(signal));
    const [centre, onProgress] = [search.centreAt(0, 0), defaultProgress()];
    await centre.prepareFor(centre.network.everyone, checkpoints(signal), onProgress);
    onProgress?.(1);
    return centre;
  });
}
