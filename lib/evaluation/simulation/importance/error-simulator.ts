/**
 * Importance sampling of a rule's errors. A slot is drawn from a mixture of proposals, and an error is weighted by the
 * true chance of what the centre heard over the mixture's. The truth is in the mixture, so weights are bounded.
 */
import type { State } from "../../../model/channel.js";
import { randomFor } from "../../../model/world/streams.js";
import { running } from "../../../numerics/polyline.js";
import { firstWhere } from "../../../numerics/roots.js";
import { finish } from "../../../numerics/work.js";
import type { FusionCentre } from "../../../schemes/fusion-centre.js";
import { outcomeIndex } from "../../outcomes.js";
import { codeOf, count, type Simulator, weightDetail } from "../tally.js";
import type { Shares } from "./pilot.js";
import { mix, tiltedSlotOf } from "./tilted-slot.js";

export function errorSimulator(centre: FusionCentre, truth: State, seed: number, ofAll: Shares): Simulator {
  const slot = finish(tiltedSlotOf(centre, truth));
  const proposals = slot.proposals.filter((_, i) => ofAll[i] > 0);
  const shares = ofAll.filter((share) => share > 0);
  const cumulative = running((a, b) => a + b, Float64Array.from(shares));
  const random = randomFor("tilted", seed, truth);
  return (from, to, tally) => {
    for (let index = from; index < to; index++) {
      random.startStream(index);
      const chance = random.uniform();
      const proposal = proposals[firstWhere((i) => cumulative[i] > chance, 0, shares.length - 1)];
      const { reports, decision } = slot.run(proposal, random);
      const error = decision === truth ? undefined : slot.ratios(proposals);
      // A scale that is not finite means a true chance that is too small for floating point.
      const logWeight =
        error && Number.isFinite(error.logScale) ? -error.logScale - Math.log(mix(shares, error)) : -Infinity;
      count(tally, codeOf(outcomeIndex(reports, decision), weightDetail(logWeight)));
    }
  };
}
