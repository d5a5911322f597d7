/** The protocol that a scenario's `access` names. */
import type { Access } from "../../model/access.js";
import { onceEach } from "../../numerics/cache.js";
import type { FusionCentre } from "../fusion-centre.js";
import type { Protocol } from "./contention.js";
import { Crowd } from "./crowd.js";
import { Splitting } from "./splitting.js";
import { Timer } from "./timer.js";
import { placeLevels } from "./timer-levels.js";

const crowdOf = onceEach(({ scenario, network }: FusionCentre): Crowd => {
  const { fading, sensors, maxReports } = scenario;
  // Under fading any sensor may be among the first K that take part.
  return new Crowd(network, fading ? sensors : Math.min(sensors, maxReports + 1));
});

/** The falling magnitudes of the centre's timer, if it has one. */
export const timerLevelsOf: (centre: FusionCentre) => readonly number[] | undefined = onceEach((centre) => {
  const levels = centre.scenario.access?.levels;
  return typeof levels === "number" ? placeLevels(centre.scenario, crowdOf(centre), levels) : levels;
});

export function protocolOf(centre: FusionCentre, { protocol }: Access): Protocol {
  return protocol === "timer" ? new Timer(timerLevelsOf(centre) ?? []) : new Splitting(crowdOf(centre));
}
