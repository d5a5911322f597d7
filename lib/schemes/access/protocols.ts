/** The protocol that a scenario's `access` names. */
import type { Access } from "../../model/access.js";
import type { FusionCentre } from "../fusion-centre.js";
import type { Protocol } from "./contend.js";
import { Crowd } from "./crowd.js";
import { Splitting } from "./splitting.js";
import { Timer } from "./timer.js";
import { placeLevels } from "./timer-levels.js";

export function protocolOf({ scenario, network, threshold }: FusionCentre, { levels }: Access): Protocol {
  if (typeof levels === "object") return new Timer(levels);
  // Under fading any sensor may be among the first K that take part.
  const crowd = new Crowd(
    network,
    scenario.fading ? scenario.sensors : Math.min(scenario.sensors, scenario.maxReports + 1),
  );
  return levels === undefined
    ? new Splitting(crowd, threshold)
    : new Timer(placeLevels(scenario, crowd, levels));
}
