import { forBoth, type Pair, type State } from "../model/channel.js";
import type { FullScenario } from "../model/scenario.js";
import { Quantiser } from "../model/world.js";
import { Cache } from "../numerics/cache.js";
import { Random } from "../numerics/random.js";
import { mostReports } from "../schemes/catalogue.js";
import { type Decision, GO_ON } from "../schemes/rule.js";
import { RuleBook } from "../schemes/rule-book.js";
import type { FullOptions } from "./options.js";
import { noOutcomes, type Outcomes, outcomeIndex } from "./outcomes.js";
import { type ReportSource, reportSource } from "./report-sources.js";

/** Slots from `from` up to `to`. Even ones are free and odd ones busy, and each has its own random stream. */
export interface Batch {
  readonly seed: number;
  readonly from: number;
  readonly to: number;
}

export class Simulation {
  private readonly sources: Pair<ReportSource>;
  private readonly quantiser: Quantiser | undefined;

  constructor(
    private readonly book: RuleBook,
    sampling: FullOptions["sampling"],
  ) {
    this.sources = forBoth((truth) => reportSource(book, truth, sampling));
    this.quantiser = Quantiser.of(book.scenario, book.network);
  }

  run({ seed, from, to }: Batch): Pair<Outcomes> {
    return forBoth((truth) => {
      const counts = noOutcomes(mostReports(this.book.scenario));
      const random = new Random(seed, truth);
      const end = Math.ceil((to - truth) / 2);
      for (let slot = Math.ceil((from - truth) / 2); slot < end; slot++) {
        random.startStream(slot);
        counts[this.playSlot(this.sources[truth], random)]++;
      }
      return counts;
    });
  }

  private playSlot(source: ReportSource, random: Random): number {
    const rule = source.begin(random);
    let stage = 0;
    let decision: Decision = rule.maxReports === 0 ? this.book.priorDecision : GO_ON;
    while (decision === GO_ON) {
      const llr = source.next(random);
      decision = rule.observe(++stage, this.quantiser ? this.quantiser.round(llr) : llr, source.sensor);
    }
    return outcomeIndex(stage, decision as State);
  }
}

export interface WorkerBatch extends Batch {
  readonly scenario: FullScenario;
  readonly sampling: FullOptions["sampling"];
}

const latest = new Cache<string, Simulation>(1);

/** Runs in a worker thread, which keeps its design from one batch to the next. */
export function simulateBatch(batch: WorkerBatch): { counts: Pair<Outcomes>; milliseconds: number } {
  const { scenario, sampling } = batch;
  const simulation = latest.get(
    JSON.stringify([scenario, sampling]),
    () => new Simulation(new RuleBook(scenario), sampling),
  );
  const start = performance.now();
  return { counts: simulation.run(batch), milliseconds: performance.now() - start };
}
