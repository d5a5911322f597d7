/** Simulates slots that are alike and independent, and counts how they end. */
import { forBoth, type Pair, type State } from "../../model/channel.js";
import type { FullScenario } from "../../model/scenario.js";
import { Cache } from "../../numerics/cache.js";
import { mostReports } from "../../schemes/catalogue.js";
import { FusionCentre } from "../../schemes/fusion-centre.js";
import { SlotRecord } from "../../schemes/slot/record.js";
import { runSlot } from "../../schemes/slot/run-slot.js";
import { noOutcomes, outcomeIndex } from "../outcomes.js";
import { BlockSimulator } from "./block/block-simulator.js";
import { UnequalSimulator } from "./block/unequal-simulator.js";
import { errorSimulator } from "./importance/error-simulator.js";
import { type Drawing, simulatedSource } from "./sources/choose.js";
import { codeOf, contentionDetail, count, countAll, type Simulator, type Tally } from "./tally.js";

/** Slots from `from` up to `to`. Even ones are free and odd ones busy. */
export interface Batch {
  readonly from: number;
  readonly to: number;
}

/** One slot at a time. It serves any scenario. */
export function plainSimulator(centre: FusionCentre, truth: State, drawing: Drawing): Simulator {
  const source = simulatedSource(centre, truth, drawing);
  const record = new SlotRecord(centre);
  return (from, to, tally) => {
    const undelayed = noOutcomes(mostReports(centre.scenario));
    for (let slot = from; slot < to; slot++) {
      const decision = runSlot(record, source, slot);
      const outcome = outcomeIndex(record.reports, decision);
      const detail = contentionDetail(record.ticks, record.collisions);
      if (detail === 0) undelayed[outcome]++;
      else count(tally, codeOf(outcome, detail));
    }
    countAll(tally, undelayed);
  };
}

function simulatorOf(centre: FusionCentre, truth: State, drawing: Drawing): Simulator {
  if (drawing.shares) return errorSimulator(centre, truth, drawing.seed, drawing.shares[truth]);
  if (UnequalSimulator.plays(centre, drawing)) {
    const unequal = new UnequalSimulator(centre, truth, drawing.seed);
    return (from, to, tally) => countAll(tally, unequal.simulate(centre.ruleForAll(), from, to));
  }
  if (!BlockSimulator.suits(centre.scenario, drawing)) return plainSimulator(centre, truth, drawing);
  const blocks = new BlockSimulator(centre, truth, drawing.seed);
  return (from, to, tally) => countAll(tally, blocks.simulate(from, to));
}

export class Simulation {
  private readonly simulators: Pair<Simulator>;

  constructor(centre: FusionCentre, drawing: Drawing) {
    this.simulators = forBoth((truth) => simulatorOf(centre, truth, drawing));
  }

  run({ from, to }: Batch): Pair<Tally> {
    return forBoth((truth) => {
      const tally: Tally = new Map();
      this.simulators[truth](Math.ceil((from - truth) / 2), Math.ceil((to - truth) / 2), tally);
      return tally;
    });
  }
}

export interface WorkerBatch extends Batch {
  readonly scenario: FullScenario;
  readonly drawing: Drawing;
}

const latest = new Cache<string, Simulation>(1);

/** Runs in a worker thread, which keeps its design from one batch to the next. */
export function simulateBatch(batch: WorkerBatch): { tallies: Pair<Tally>; milliseconds: number } {
  const { scenario, drawing } = batch;
  const simulation = latest.get(
    JSON.stringify([scenario, drawing]),
    () => new Simulation(new FusionCentre(scenario), drawing),
  );
  const start = performance.now();
  return { tallies: simulation.run(batch), milliseconds: performance.now() - start };
}
