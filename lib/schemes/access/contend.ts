/** Runs one slot in which the sensors must win the control channel. A protocol only decides who is heard next. */
import type { State } from "../../model/channel.js";
import type { FusionCentre } from "../fusion-centre.js";
import { GO_ON, type Rule } from "../rule.js";

/** What the centre hears in a tick. */
export type Heard = "none" | "one" | "several";

/** The sensors that are still silent, largest magnitude first. */
export interface Contenders {
  /** The largest magnitude and the next, or −1 where no sensor is left. */
  readonly first: number;
  readonly second: number;
  /** The sensor with the largest magnitude, and its LLR. */
  readonly sensor: number;
  readonly llr: number;
  dropFirst(): void;
  /** Drops all that reach this magnitude, who are at least two. */
  dropFrom(magnitude: number): void;
}

/** Sees each tick: the magnitude that a sensor had to reach, and what came of it. */
export type TickListener = (magnitude: number, heard: Heard) => void;

/** It holds one slot's state. */
export interface Protocol {
  readonly ticks: number;
  /** `present` lists the sensors that take part. Equal sensors need only be counted. */
  start(present: readonly number[] | number): void;
  /** Ticks on until one sensor reports, or several spoil a mini-slot and are dropped, or no tick is left. */
  nextTransmission(contenders: Contenders, onTick?: TickListener): Heard;
  /** Learns what the centre has heard. */
  hear?(llr: number, sensor: number): void;
}

export interface Contention {
  readonly decision: State;
  readonly reports: number;
  readonly collisions: number;
  readonly ticks: number;
}

export interface ContentionListener {
  onTick?: TickListener;
  onReport?(rule: Rule, llr: number, sensor: number): void;
}

/** What the centre hears when sensors must reach this magnitude. */
export function heardAt(magnitude: number, { first, second }: Contenders): Heard {
  if (first < magnitude) return "none";
  return second < magnitude ? "one" : "several";
}

export function contend(
  centre: FusionCentre,
  protocol: Protocol,
  present: readonly number[] | number,
  contenders: Contenders,
  listener?: ContentionListener,
): Contention {
  const rule = typeof present === "number" ? centre.ruleForCount(present) : centre.ruleFor(present);
  let [reports, collisions, llr] = [0, 0, 0];
  protocol.start(present);
  while (reports + collisions < rule.maxReports) {
    const heard = protocol.nextTransmission(contenders, listener?.onTick);
    if (heard === "none") break;
    if (heard === "several") {
      collisions++;
      continue;
    }
    const { sensor } = contenders;
    llr = centre.quantiser ? centre.quantiser.round(contenders.llr) : contenders.llr;
    const decision = rule.observe(++reports, llr, sensor);
    listener?.onReport?.(rule, llr, sensor);
    if (decision !== GO_ON) return { decision, reports, collisions, ticks: protocol.ticks };
    protocol.hear?.(llr, sensor);
    contenders.dropFirst();
  }
  const decision =
    reports > 0 && rule.conclude ? rule.conclude(reports, Math.abs(llr)) : centre.priorDecision;
  return { decision, reports, collisions, ticks: protocol.ticks };
}
