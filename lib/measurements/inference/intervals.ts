/** What is unsure about the states widens the intervals of what is learnt from them. */
import { BUSY, FREE } from "../../model/channel.js";
import type { Estimate } from "../../numerics/intervals.js";
import { occupancyOf } from "../bursts.js";
import type { ReceiverCalibration } from "../calibration/calibrate.js";
import type { States } from "./states.js";

/** How fast a margin grows with the overlap of the states. It is set so that made-up recordings are covered. */
const WIDENING = 5;

/** The share of the slots that are busy. */
export function busyShare({ busy }: States): number {
  return busy.reduce((sum, chance) => sum + (chance || 0), 0) / busy.length;
}

/** The factor on every margin: 1 if each slot's state is certain. */
function widening(states: States): number {
  const share = busyShare(states);
  const doubt =
    states.busy.reduce((sum, chance) => sum + (chance * (1 - chance) || 0), 0) / states.busy.length;
  return doubt > 0 ? 1 + (WIDENING * doubt) / (share * (1 - share)) : 1;
}

export function widenFloors(
  receivers: readonly ReceiverCalibration[],
  states: States,
): ReceiverCalibration[] {
  const factor = widening(states);
  return receivers.map((each) => ({
    ...each,
    floorDbLow: each.floorDb + factor * (each.floorDbLow - each.floorDb),
    floorDbHigh: each.floorDb + factor * (each.floorDbHigh - each.floorDb),
  }));
}

/** The share of busy slots, those too weak to be declared included. */
export function inferredOccupancy(states: States): Estimate {
  const likeliest = occupancyOf(Uint8Array.from(states.busy, (chance) => (chance > 0.5 ? BUSY : FREE)));
  const [value, factor] = [busyShare(states), widening(states)];
  return {
    value,
    low: Math.max(0, value + factor * (likeliest.low - likeliest.value)),
    high: Math.min(1, value + factor * (likeliest.high - likeliest.value)),
  };
}
