/**
 * The fast path for unequal sensors whose reports arrive as they were sent. It shows the rule the points of the
 * `UnequalSource` where they lie, keeps no record, and counts just what the plain loop would.
 */
import { hasProperties } from "../../../model/world/properties.js";
import type { FusionCentre } from "../../../schemes/fusion-centre.js";
import * as rules from "../../../schemes/rule.js";
import { UnequalMap } from "../../../schemes/unequal-map.js";
import { noOutcomes, type Outcomes, outcomeIndex } from "../../outcomes.js";
import { type Drawing, samplerFor } from "../sources/choose.js";
import { STRIDE, UnequalSource } from "../sources/unequal-source.js";

const { GO_ON, ThresholdRule } = rules;

export class UnequalSimulator extends UnequalSource {
  /** These rules need nothing but the reports, and always decide by the last. */
  static plays(centre: FusionCentre, drawing: Drawing): boolean {
    const { scenario } = centre;
    if (samplerFor(scenario, drawing) !== "unequal") return false;
    if (!hasProperties(scenario, "lossless", "errorFree", "unrounded")) return false;
    const rule = centre.ruleForAll();
    return rule instanceof UnequalMap || rule instanceof ThresholdRule;
  }

  simulate(rule: rules.Rule, from: number, to: number): Outcomes {
    const counts = noOutcomes(rule.maxReports);
    const { heardIn, senders, llrs } = this;
    const stride = STRIDE | 0;
    for (let slot = from; slot < to; slot++) {
      this.start(slot);
      const { id, ahead } = this;
      let decision: rules.Decision = GO_ON;
      let stage = 0;
      let point = 0;
      for (; decision === GO_ON; point++) {
        const at = point < ahead ? Math.imul(point, stride) + id : this.drawLate(point);
        const sensor = senders[at];
        if (heardIn[sensor] === id) continue;
        heardIn[sensor] = id;
        decision = rule.decide(++stage, llrs[at], sensor);
      }
      this.point = point;
      counts[outcomeIndex(stage, decision)]++;
    }
    return counts;
  }
}
