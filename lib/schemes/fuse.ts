import type { State } from "../model/channel.js";
import { onceEach } from "../numerics/cache.js";
import type { FusionCentre } from "./fusion-centre.js";
import { ReportQueue } from "./report-queue.js";
import { GO_ON, type Rule } from "./rule.js";

/** How a slot ended. */
export interface SlotResult {
  readonly decision: State;
  readonly reports: number;
}

/** What is known of the reports beforehand, and who watches them arrive. */
export interface Reception {
  /** Sensors among which the first K are known to be, which saves ranking the others. */
  contenders?: readonly number[];
  onReport?(rule: Rule, llr: number, sensor: number): void;
}

const queueOf = onceEach((centre: FusionCentre) => new ReportQueue(centre));

/** Runs one slot in which every LLR is known. `present` lists the sensors that take part, and `llrs` is by sensor. */
export function fuse(
  centre: FusionCentre,
  present: readonly number[],
  llrs: ArrayLike<number>,
  reception: Reception = {},
): SlotResult {
  if (present.length === 0) return { decision: centre.priorDecision, reports: 0 };
  const rule = centre.ruleFor(present);
  const queue = queueOf(centre);
  queue.fill(reception.contenders ?? present, llrs);
  for (let stage = 1, reports = 0; ; stage++) {
    const sensor = queue.next();
    const least = rule.sendsFrom ? rule.sendsFrom(stage) : -Infinity;
    const isSent = llrs[sensor] >= least;
    const llr =
      centre.quantiser && isSent ? Math.max(least, centre.quantiser.round(llrs[sensor])) : llrs[sensor];
    const decision = rule.observe(stage, llr, sensor);
    if (isSent) {
      reports++;
      reception.onReport?.(rule, llr, sensor);
    }
    if (decision !== GO_ON) return { decision, reports };
  }
}
