/** A slot is sensing (τN), then reports (τ each), then the secondary's transmission. */
import type { FullScenario, Slot } from "./scenario.js";

/** (1 − 0.3)/0.1 is 6.999… in floating point, so times this close, as a share of the slot, are equal. */
const ROUNDING = 1e-12;

export function reportsThatFit({ duration, sensing, report }: Slot): number {
  const room = duration * (1 + ROUNDING) - sensing;
  return room < 0 ? 0 : Math.floor(room / report);
}

/** τN + kτ, and any `delay` in getting the reports. It exceeds the slot for a baseline that hears more than fit. */
export function sensingTime({ sensing, report }: Slot, reports: number, delay = 0): number {
  return sensing + reports * report + delay;
}

/** T_k = (τs − τN − kτ)/τs: the share of the slot left to transmit in, never below 0. */
export function shareLeft(slot: Slot, reports: number, delay = 0): number {
  const share = 1 - sensingTime(slot, reports, delay) / slot.duration;
  return share > ROUNDING ? share : 0;
}

/** The time that contention and lost reports take. */
export function contentionTime({ slot, access }: FullScenario, ticks: number, collisions: number): number {
  return ticks * (access?.tick ?? 0) + collisions * slot.report;
}
