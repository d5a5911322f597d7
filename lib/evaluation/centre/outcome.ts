import { STATE_NAMES, type State } from "../../model/channel.js";
import { carriedOver } from "../../model/world/traffic.js";
import { logistic } from "../../numerics/log-space.js";
import type { SlotRecord } from "../../schemes/slot/record.js";

/** How a slot ended. */
export interface SlotOutcome {
  decision: "free" | "busy";
  /** The sensors whose reports arrived, in order, counted from 0. */
  heard: number[];
  /** The true log-odds of busy, given all that was heard and all silence. It has no `busyBias` in it. */
  logOdds: number;
  /** With `traffic` that has memory: the `priorFree` with which to start the next slot. */
  nextPriorFree?: number;
}

export function outcomeOf(record: SlotRecord): SlotOutcome {
  const { logOdds, heard } = record;
  const outcome: SlotOutcome = { decision: STATE_NAMES[record.decision as State], heard, logOdds };
  const { traffic } = record.centre.scenario;
  if (traffic?.memory) outcome.nextPriorFree = logistic(-carriedOver(traffic, logOdds));
  return outcome;
}
