import { ChannelSearch } from "../schemes/channel-search.js";
import type { FusionCentre } from "../schemes/fusion-centre.js";
import { checkpoints, interruptible } from "./interrupt.js";
import { tuned } from "./tuning/tune.js";

/** The fusion centre that `evaluate` would use at the start of a slot: tuned, and on the first channel. */
export async function firstCentre(input: unknown): Promise<FusionCentre> {
  const search = new ChannelSearch(await tuned(input));
  await interruptible(undefined, (signal) => search.prepare(checkpoints(signal)));
  return search.centreAt(0, 0);
}
