import { forBoth, type Pair, type State } from "../../model/channel.js";
import type { FullScenario } from "../../model/scenario.js";
import { unevenKeys } from "../../model/world.js";
import { Cache } from "../../numerics/cache.js";
import { Random } from "../../numerics/random.js";
import type { Protocol } from "../../schemes/access/contend.js";
import { protocolOf } from "../../schemes/access/protocols.js";
import { mostReports, schemeOf } from "../../schemes/catalogue.js";
import { fuse } from "../../schemes/fuse.js";
import { FusionCentre } from "../../schemes/fusion-centre.js";
import type { FullOptions } from "../options.js";
import { noOutcomes, type Outcomes, outcomeIndex } from "../outcomes.js";
import { allSensorContention, equalContention } from "./contention-simulators.js";
import { errorSimulator } from "./importance/error-simulator.js";
import { RankedSimulator } from "./ranked-simulator.js";
import { SampleDraws, type SensorDraws, StatisticDraws } from "./sensor-draws.js";
import { count, type Simulator, type Tally } from "./tally.js";
import { UnequalSimulator } from "./unequal-simulator.js";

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

/** Simulates slots in which every sensor is drawn. Each slot has its own random stream. */
class AllSensorSimulator {
  private readonly draws: SensorDraws;
  private readonly random: Random;

  constructor(
    private readonly centre: FusionCentre,
    truth: State,
    { sampling, seed }: Drawing,
  ) {
    const { scenario, network } = centre;
    this.draws = new (sampling === "literal" ? SampleDraws : StatisticDraws)(scenario, network, truth);
    this.random = new Random(seed, truth);
  }

  simulate(from: number, to: number, counts: Outcomes): void {
    const { centre, draws, random } = this;
    for (let slot = from; slot < to; slot++) {
      random.startStream(slot);
      draws.drawSlot(random);
      const { reports, decision } = fuse(centre, draws.present, draws.llrs);
      counts[outcomeIndex(reports, decision)]++;
    }
  }
}

function contentionOf(
  centre: FusionCentre,
  protocol: Protocol,
  truth: State,
  { sampling, seed }: Drawing,
): Simulator {
  const { scenario, network } = centre;
  if (!drawsEverySensor(scenario, sampling)) return equalContention(centre, protocol, truth, seed);
  const draws = new (sampling === "literal" ? SampleDraws : StatisticDraws)(scenario, network, truth);
  return allSensorContention(centre, protocol, draws, new Random(seed, truth));
}

function simulatorOf(centre: FusionCentre, truth: State, drawing: Drawing): Simulator {
  if (drawing.sampling === "importance") return errorSimulator(centre, truth, drawing.seed);
  const plain = drawsEverySensor(centre.scenario, drawing.sampling)
    ? drawing.sampling === "fast" && UnequalSimulator.suits(centre.scenario)
      ? new UnequalSimulator(centre, truth, drawing.seed)
      : new AllSensorSimulator(centre, truth, drawing)
    : new RankedSimulator(centre, truth, drawing.seed);
  return (from, to, tally) => {
    const counts = noOutcomes(mostReports(centre.scenario));
    plain.simulate(from, to, counts);
    for (const [outcome, slots] of counts.entries()) count(tally, outcome, slots);
  };
}

export class Simulation {
  private readonly simulators: Pair<Simulator>;

  constructor(centre: FusionCentre, drawing: Drawing) {
    const protocol = centre.scenario.access && protocolOf(centre, centre.scenario.access);
    this.simulators = forBoth((truth) =>
      protocol ? contentionOf(centre, protocol, truth, drawing) : simulatorOf(centre, truth, drawing),
    );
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
