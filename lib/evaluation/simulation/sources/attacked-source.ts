/**
 * Identical sensors of which a fixed few lie. The honest ones are drawn in order, as they are asked for. The attackers
 * are drawn one by one and ranked, and the two streams are merged. So a slot's cost does not depend on M.
 */
import type { State } from "../../../model/channel.js";
import type { FullScenario } from "../../../model/scenario.js";
import { type Attack, lieOf } from "../../../model/world/attack.js";
import { hasProperties } from "../../../model/world/properties.js";
import { randomFor } from "../../../model/world/streams.js";
import type { FusionCentre } from "../../../schemes/fusion-centre.js";
import { knownSource } from "../../../schemes/slot/known-source.js";
import type { SlotRecord } from "../../../schemes/slot/record.js";
import type { Arrival, Participants, ReportSource } from "../../../schemes/slot/source.js";
import { EqualSource } from "./equal-source.js";

const magnitudeOf = (arrival: Arrival | undefined): number => (arrival ? Math.abs(arrival.llr) : -1);

export class AttackedSource implements ReportSource {
  private readonly everyone: Participants;
  private readonly honest: EqualSource;
  private readonly attackers: ReportSource;
  private record: SlotRecord | undefined;
  /** The first in each stream, and which of the two went last and must be replaced. */
  private truth: Arrival | undefined;
  private lie: Arrival | undefined;
  private spent: "both" | "truth" | "lie" | "neither" = "both";

  static suits(scenario: FullScenario): boolean {
    return (
      !scenario.fading && Boolean(scenario.actual?.attack?.sensors) && hasProperties(scenario, "identical")
    );
  }

  constructor(centre: FusionCentre, state: State, seed: number, namesSenders: boolean) {
    const attack = centre.scenario.actual?.attack as Required<Attack>;
    const sensors = [...Array(centre.scenario.sensors).keys()];
    const present = attack.sensors.toSorted((a, b) => a - b);
    const llrs = new Float64Array(present[present.length - 1] + 1);
    const random = randomFor("attackers", seed, state);
    const drawSlot = (slot: number): void => {
      random.startStream(slot);
      for (const sensor of present)
        llrs[sensor] = lieOf(attack, this.honest.drawApart(random), sensor, state);
    };
    this.everyone = { count: sensors.length, sensors };
    this.honest = new EqualSource(centre, state, seed, namesSenders, present);
    this.attackers = knownSource(centre, { llrs, present, drawSlot });
  }

  start(slot: number): Participants {
    this.honest.start(slot);
    this.attackers.start(slot);
    this.spent = "both";
    return this.everyone;
  }

  /** Honest magnitudes are continuous, so only attackers can tie, and their own ranking settles that. */
  next(record: SlotRecord): Arrival | undefined {
    this.record = record;
    this.replaceSpent(record);
    const isLie = magnitudeOf(this.lie) > magnitudeOf(this.truth);
    this.spent = isLie ? "lie" : "truth";
    return isLie ? this.lie : this.truth;
  }

  skipFrom(magnitude: number): void {
    const record = this.record as SlotRecord;
    this.replaceSpent(record);
    this.spent = "neither";
    while (magnitudeOf(this.lie) >= magnitude) this.lie = this.attackers.next(record);
    if (magnitudeOf(this.truth) < magnitude) return;
    this.honest.skipFrom(magnitude);
    this.spent = "truth";
  }

  private replaceSpent(record: SlotRecord): void {
    const { spent } = this;
    if (spent === "truth" || spent === "both") this.truth = this.honest.next();
    if (spent === "lie" || spent === "both") this.lie = this.attackers.next(record);
  }
}
