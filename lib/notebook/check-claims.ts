import { type Claim, recordClaims } from "../report/claims.js";
import { show } from "./show.js";

/**
 * Shows statements with their computed values and verdicts, and records them for docs/claims.md.
 *
 * @example await checkClaims("my-study", [{ claim: "Few sensors report", computed: 1.4, verdict: "holds" }])
 */
export async function checkClaims(name: string, claims: readonly Claim[]): Promise<void> {
  await recordClaims(name, claims);
  await show(claims.map(({ claim, computed, verdict }) => ({ claim, computed, verdict })));
}
