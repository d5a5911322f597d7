import { resolveRequest } from "../model/resolve-scenario.js";
import type { FullScenario } from "../model/scenario.js";
import { checkOnePlacement, placed } from "../model/world/map.js";
import { ChannelSearch } from "../schemes/channel-search.js";
import type { FusionCentre } from "../schemes/fusion-centre.js";
import { checkpoints, interruptible } from "./interrupt.js";
import { resolveOptions } from "./options.js";
import { planEvaluation } from "./plan.js";
import { tuned } from "./tuning/tune.js";
import { withDefaultProgress } from "./with-default-progress.js";

/**
 * The fusion centre that `evaluate` would use at the start of a slot: tuned, and on the first channel. With it comes
 * the scenario as it was tuned. An `area` needs the seed of a placement.
 */
export async function firstCentre(
  input: unknown,
  optionsInput: unknown = {},
  placement?: number,
): Promise<{ centre: FusionCentre; scenario: FullScenario }> {
  const request = resolveRequest(input);
  if (placement === undefined) checkOnePlacement(request.scenario);
  const options = resolveOptions(withDefaultProgress(optionsInput));
  return interruptible(options.signal, async (signal) => {
    const scenario = request.goal ? await tuned(planEvaluation(input, options), signal) : request.scenario;
    const search = new ChannelSearch(placed(scenario, placement));
    await search.prepare(
      checkpoints(signal),
      request.goal ? undefined : (done) => options.onProgress?.(done / 2),
    );
    const centre = search.centreAt(0, 0);
    const onProgress = request.goal ? undefined : (done: number) => options.onProgress?.((1 + done) / 2);
    await centre.prepareFor(centre.network.everyone, checkpoints(signal), onProgress);
    options.onProgress?.(1);
    return { centre, scenario };
  });
}
