import { forBoth, type Pair, type State } from "../../model/channel.js";
import type { FullScenario } from "../../model/scenario.js";
import { Quantiser, unevenKeys } from "../../model/world.js";
import { Cache } from "../../numerics/cache.js";
import { Random } from "../../numerics/random.js";
import { mostReports, schemeOf } from "../../schemes/catalogue.js";
import { fuse, type Hearing } from "../../schemes/fuse.js";
import { RuleBook } from "../../schemes/rule-book.js";
import type { FullOptions } from "../options.js";
import { noOutcomes, type Outcomes, outcomeIndex } from "../outcomes.js";
import { LazyPlayer } from "./lazy-player.js";
import { SampleDraws, type SensorDraws, ShortlistDraws, StatisticDraws } from "./sensor-draws.js";

export type Drawing = Pick<FullOptions, "sampling" | "seed">;

/** Slots from `from` up to `to`. Even ones are free and odd ones busy. */
export interface Batch {
  readonly from: number;
  readonly to: number;
}

export function drawsEverySensor(scenario: FullScenario, sampling: Drawing["sampling"]): boolean {
  return (
    sampling === "literal" || unevenKeys(scenario).length > 0 || schemeOf(scenario).order === "arbitrary"
  );
}

/** Plays slots in which every sensor is drawn. Each slot has its own random stream. */
class FullPlayer {
  private readonly draws: SensorDraws;
  private readonly random: Random;
  private readonly hearing: Hearing;

  constructor(
    private readonly book: RuleBook,
    truth: State,
    { sampling, seed }: Drawing,
  ) {
    const { scenario, network } = book;
    const FastDraws =
      book.order === "ranked" && ShortlistDraws.suits(scenario) ? ShortlistDraws : StatisticDraws;
    this.draws = new (sampling === "literal" ? SampleDraws : FastDraws)(scenario, network, truth);
    this.random = new Random(seed, truth);
    this.hearing = { quantiser: Quantiser.of(scenario, network) };
  }

  play(from: number, to: number, counts: Outcomes): void {
    const { book, draws, random, hearing } = this;
    for (let slot = from; slot < to; slot++) {
      random.startStream(slot);
      draws.drawSlot(random);
      hearing.contenders = draws.contenders;
      const { reports, decision } = fuse(book, draws.present, draws.llrs, hearing);
      counts[outcomeIndex(reports, decision)]++;
    }
  }
}

export class Simulation {
  private readonly players: Pair<FullPlayer | LazyPlayer>;

  constructor(
    private readonly book: RuleBook,
    drawing: Drawing,
  ) {
    const inFull = drawsEverySensor(book.scenario, drawing.sampling);
    this.players = forBoth((truth) =>
      inFull ? new FullPlayer(book, truth, drawing) : new LazyPlayer(book, truth, drawing.seed),
    );
  }

  run({ from, to }: Batch): Pair<Outcomes> {
    return forBoth((truth) => {
      const counts = noOutcomes(mostReports(this.book.scenario));
      this.players[truth].play(Math.ceil((from - truth) / 2), Math.ceil((to - truth) / 2), counts);
      return counts;
    });
  }
}

export interface WorkerBatch extends Batch {
  readonly scenario: FullScenario;
  readonly drawing: Drawing;
}

const latest = new Cache<string, Simulation>(1);

/** Runs in a worker thread, which keeps its design from one batch to the next. */
export function simulateBatch(batch: WorkerBatch): { counts: Pair<Outcomes>; milliseconds: number } {
  const { scenario, drawing } = batch;
  const simulation = latest.get(
    JSON.stringify([scenario, drawing]),
    () => new Simulation(new RuleBook(scenario), drawing),
  );
  const start = performance.now();
  return { counts: simulation.run(batch), milliseconds: performance.now() - start };
}
