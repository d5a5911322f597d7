import type { State } from "../model/channel.js";
import type { Quantiser } from "../model/world.js";
import { onceEach } from "../numerics/cache.js";
import { ReportQueue } from "./report-queue.js";
import { GO_ON, type Rule } from "./rule.js";
import type { RuleBook } from "./rule-book.js";

/** How a slot ended. */
export interface Verdict {
  readonly decision: State;
  readonly reports: number;
}

/** What happens to each report on its way in, and who watches it arrive. */
export interface Hearing {
  readonly quantiser?: Quantiser;
  /** Sensors among which the first K are known to be, which saves ranking the others. */
  contenders?: readonly number[];
  onReport?(rule: Rule, llr: number, sensor: number): void;
}

const queueOf = onceEach((book: RuleBook) => new ReportQueue(book));

/** Runs one slot in which every LLR is known. `present` lists the sensors that take part, and `llrs` is by sensor. */
export function fuse(
  book: RuleBook,
  present: readonly number[],
  llrs: ArrayLike<number>,
  hearing: Hearing = {},
): Verdict {
  if (present.length === 0) return { decision: book.priorDecision, reports: 0 };
  const rule = book.ruleFor(present);
  const queue = queueOf(book);
  queue.fill(hearing.contenders ?? present, llrs);
  for (let stage = 1; ; stage++) {
    const sensor = queue.next();
    const llr = hearing.quantiser ? hearing.quantiser.round(llrs[sensor]) : llrs[sensor];
    const decision = rule.observe(stage, llr, sensor);
    hearing.onReport?.(rule, llr, sensor);
    if (decision !== GO_ON) return { decision, reports: stage };
  }
}
