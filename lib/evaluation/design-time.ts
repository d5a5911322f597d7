/** A guess at the time that designing a scenario's rules takes, which either engine must spend. */
import { differentSnrs, type FullScenario } from "../model/scenario.js";
import { schemeOf } from "../schemes/catalogue.js";
import { likelyDesigns } from "../schemes/programmes/neighbours.js";

/** In seconds on one thread. */
export function designSeconds(scenario: FullScenario): number {
  const { hears, isProgramme, order, designTime } = schemeOf(scenario);
  if (hears === "everyone") return 0;
  const { fading, maxReports: stages } = scenario;
  const kinds = differentSnrs(scenario);
  const tables = 0.005 + (order === "ranked" ? kinds * (0.001 + (isProgramme ? 1e-4 * stages : 0)) : 0);
  if (!designTime) return tables;
  const programme = designTime.seconds(stages);
  return (
    tables + programme * (fading && kinds === 1 && order === "ranked" ? likelyDesigns(scenario).length : 1)
  );
}
