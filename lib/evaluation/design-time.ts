/** A guess at the time that designing a scenario's rules takes, which either engine must spend. */
import { type FullScenario, sharedValue } from "../model/scenario.js";
import { schemeOf } from "../schemes/catalogue.js";
import { likelyDesigns } from "../schemes/programmes/neighbours.js";

/** In seconds on one thread. */
export function designSeconds(scenario: FullScenario): number {
  const { hears, isProgramme, order } = schemeOf(scenario);
  if (hears === "everyone") return 0;
  const { snr, fading, scheme, maxReports: stages } = scenario;
  const kinds = sharedValue(snr) === undefined ? new Set(snr as readonly number[]).size : 1;
  const tables = 0.005 + (order === "ranked" ? kinds * (0.001 + (isProgramme ? 1e-4 * stages : 0)) : 0);
  if (!isProgramme) return tables;
  const programme = scheme === "dp-optimal" ? 0.012 * stages + 2e-4 * stages ** 2 : 0.002 * stages;
  return (
    tables + programme * (fading && kinds === 1 && order === "ranked" ? likelyDesigns(scenario).length : 1)
  );
}
