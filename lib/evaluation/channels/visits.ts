/**
 * Follows a slot from channel to channel. Channels are independent, so either engine evaluates each design on its
 * own, and the chance of each outcome carries the slot on to the next channel.
 */
import { BUSY, forBoth, type Pair, STATES } from "../../model/channel.js";
import type { Ending } from "../../model/costs.js";
import { seedOfPart } from "../../model/world/streams.js";
import { addTo } from "../../numerics/totals.js";
import type { ChannelSearch } from "../../schemes/channel-search.js";
import type { FusionCentre } from "../../schemes/fusion-centre.js";
import type { Engine, Findings } from "../engine.js";
import { checkpoints } from "../interrupt.js";
import type { FullOptions } from "../options.js";
import { endingAt, sumOver } from "../outcomes.js";

/** One design on one channel, and the times at which slots come to it. */
export interface Visit {
  readonly channel: number;
  /** For each number of reports before this channel, the chance that a slot gets here with so many. */
  readonly arrivals: ReadonlyMap<number, number>;
  readonly findings: Findings;
  /** Each way in which it can end, with its chance given the channel's state. */
  readonly endings: readonly (Ending & { readonly chance: number })[];
  /** The chance of each state. */
  readonly prior: Pair<number>;
}

/** However seldom a design is met, it is simulated for so many slots. */
const FEWEST_SLOTS = 1000;

function endingsOf({ endings }: Findings): Visit["endings"] {
  return STATES.flatMap((truth) => {
    const { outcomes } = endings[truth];
    const total = sumOver(outcomes);
    return [...outcomes.entries()]
      .filter(([, share]) => share > 0)
      .map(([outcome, share]) => ({ ...endingAt(outcome, truth), chance: share / total }));
  });
}

/** A design gets as many slots as would meet it, and its own seed. The first channel has the options as given. */
function optionsFor(options: FullOptions, channel: number, arrivals: Visit["arrivals"]): FullOptions {
  if (channel === 0) return options;
  const part = channel * 2 ** 32 + [...arrivals.keys()].reduce((a, b) => Math.min(a, b));
  const share = [...arrivals.values()].reduce((a, b) => a + b);
  const slots = Math.max(Math.min(options.slots, FEWEST_SLOTS), Math.ceil(share * options.slots));
  return { ...options, slots, seed: seedOfPart(options.seed, part) };
}

export async function visitChannels(
  search: ChannelSearch,
  engine: Engine,
  options: FullOptions,
  signal: AbortSignal,
): Promise<Visit[]> {
  const visits: Visit[] = [];
  const checkpoint = checkpoints(signal);
  let arriving = new Map([[0, 1]]);
  for (let channel = 0; arriving.size > 0; channel++) {
    const byDesign = new Map<FusionCentre, Map<number, number>>();
    for (const [before, chance] of arriving) {
      const centre = search.centreAt(channel, before);
      byDesign.set(centre, (byDesign.get(centre) ?? new Map()).set(before, chance));
    }
    arriving = new Map();
    for (const [done, [centre, arrivals]] of [...byDesign].entries()) {
      const onProgress = (fraction: number): void =>
        options.onProgress?.((channel + (done + fraction) / byDesign.size) / search.reachable);
      const findings = await engine.run(
        centre,
        { ...optionsFor(options, channel, arrivals), onProgress },
        signal,
      );
      const { priorFree } = centre.scenario;
      const visit = {
        channel,
        arrivals,
        findings,
        endings: endingsOf(findings),
        prior: forBoth((truth) => (truth === BUSY ? 1 - priorFree : priorFree)),
      };
      visits.push(visit);
      await checkpoint();
      for (const [before, reach] of arrivals) {
        for (const { truth, declared, reports, chance } of visit.endings) {
          if (declared !== BUSY || !search.fits(channel + 1, before + reports)) continue;
          addTo(arriving, before + reports, reach * visit.prior[truth] * chance);
        }
      }
    }
  }
  return visits;
}
