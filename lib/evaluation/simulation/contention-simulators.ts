/** Simulates slots under `access`, one at a time, and tallies the ticks and collisions with each outcome. */
import type { State } from "../../model/channel.js";
import { commonLaw } from "../../model/world.js";
import { Random } from "../../numerics/random.js";
import { type Contention, contend, type Protocol } from "../../schemes/access/contend.js";
import { KnownContenders } from "../../schemes/access/known-contenders.js";
import type { FusionCentre } from "../../schemes/fusion-centre.js";
import { outcomeIndex } from "../outcomes.js";
import { DrawnContenders } from "./drawn-contenders.js";
import { RankedSampler } from "./ranked-sampler.js";
import type { SensorDraws } from "./sensor-draws.js";
import { BLOCK } from "./slot-block.js";
import { codeOf, contentionDetail, count, type Simulator, type Tally } from "./tally.js";
import { Turnout } from "./turnout.js";

function record(tally: Tally, { decision, reports, ticks, collisions }: Contention): void {
  count(tally, codeOf(outcomeIndex(reports, decision), contentionDetail(ticks, collisions)));
}

export function equalContention(
  centre: FusionCentre,
  protocol: Protocol,
  truth: State,
  seed: number,
): Simulator {
  const law = commonLaw(centre.scenario, centre.network.laws[0], truth);
  const [sampler, random] = [new RankedSampler(law, seed, truth), new Random(seed, truth)];
  const contenders = new DrawnContenders(law, sampler, random);
  const turnout = new Turnout(centre.scenario);
  return (from, to, tally) => {
    for (let slot = from; slot < to; slot++) {
      if (slot === from || slot % BLOCK === 0) sampler.startBlock(Math.floor(slot / BLOCK));
      random.startStream(slot);
      const sensors = turnout.draw(random);
      record(tally, contend(centre, protocol, sensors, contenders.fill(sensors, slot % BLOCK)));
    }
  };
}

export function allSensorContention(
  centre: FusionCentre,
  protocol: Protocol,
  draws: SensorDraws,
  random: Random,
): Simulator {
  const contenders = new KnownContenders(centre);
  return (from, to, tally) => {
    for (let slot = from; slot < to; slot++) {
      random.startStream(slot);
      draws.drawSlot(random);
      record(tally, contend(centre, protocol, draws.present, contenders.fill(draws.present, draws.llrs)));
    }
  };
}
