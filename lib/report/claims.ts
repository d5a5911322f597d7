// Statements with their verdicts, as notebooks record them.
import { mustBe } from "../input/input-error.js";
import { writeAtomically } from "./atomic-write.js";
import { checkKeys } from "./options.js";
import { checkName, outputRoot } from "./output.js";
import { optionalText, readRecords, recordFile } from "./records.js";
import { formatCell } from "./rows.js";

const VERDICTS = ["holds", "holds with conditions", "does not hold"] as const;

/** What the computed numbers say of a statement. */
export type Verdict = (typeof VERDICTS)[number];

/** A statement, what was computed to check it, and the verdict. All are shown as plain text. */
export interface Claim {
  claim: string;
  computed: string | number;
  verdict: Verdict;
  /** Where the paper says it, as in "§III, eq. 10". A check of one's own has no such place. */
  where?: string;
  /** The name of the published figure that shows it, or null if none does. The report links to it. */
  figure?: string | null;
}

/** The claims that one notebook recorded. */
export interface ClaimsRecord {
  name: string;
  claims: Claim[];
}

/** Claims with their values as text, or an InputError for the first that is malformed. */
export function checkedClaims(claims: unknown): Claim[] {
  if (!Array.isArray(claims)) throw mustBe("claims", "a list of { claim, computed, verdict }", claims);
  return claims.map((entry, index) => {
    const field = `claims[${index}]`;
    checkKeys(field, entry, ["claim", "computed", "verdict", "where", "figure"]);
    const { claim, computed, verdict, where, figure } = entry;
    if (typeof claim !== "string" || !claim.trim()) throw mustBe(`${field}.claim`, "a statement", claim);
    const text = Number.isFinite(computed) ? formatCell(computed, 4) : computed;
    if (typeof text !== "string" || /\bNaN\b/.test(text)) {
      throw mustBe(`${field}.computed`, "text or a finite number, and not NaN", computed);
    }
    if (!VERDICTS.includes(verdict))
      throw mustBe(`${field}.verdict`, `"${VERDICTS.join('", or "')}"`, verdict);
    const place = optionalText(`${field}.where`, "where", where);
    const shownIn = figure === null ? { figure } : optionalText(`${field}.figure`, "figure", figure);
    return { claim, computed: text, verdict, ...place, ...shownIn };
  });
}

/** Records a notebook's checks under its name, for docs/claims.md and the report. */
export async function recordClaims(name: string, claims: readonly Claim[]): Promise<void> {
  checkName(name);
  await writeAtomically(...recordFile(outputRoot(), name, "claims", { claims: checkedClaims(claims) }));
}

/** The claims recorded under a root. */
export function readClaims(root: string): Promise<ClaimsRecord[]> {
  return readRecords(root, "claims", (record) => ({ claims: checkedClaims(record.claims) }));
}

/** The verdict on a statement, from one test for each case that was tried. */
export function verdictOn(tests: readonly boolean[]): Verdict {
  if (tests.every(Boolean)) return "holds";
  return tests.some(Boolean) ? "holds with conditions" : "does not hold";
}

/** The records twice over: with the paper's statements alone, and with the other checks alone. */
export function splitClaims(records: readonly ClaimsRecord[]): Record<"paper" | "others", ClaimsRecord[]> {
  const only = (fromPaper: boolean): ClaimsRecord[] =>
    records
      .map(({ name, claims }) => ({
        name,
        claims: claims.filter(({ where }) => Boolean(where) === fromPaper),
      }))
      .filter(({ claims }) => claims.length > 0);
  return { paper: only(true), others: only(false) };
}

/** A sentence that counts the verdicts. */
export function tally(records: readonly ClaimsRecord[]): string {
  const verdicts = records.flatMap(({ claims }) => claims.map(({ verdict }) => verdict));
  const counts = VERDICTS.map((kind) => `${kind}: ${verdicts.filter((verdict) => verdict === kind).length}`);
  return `Statements checked: ${verdicts.length} (${counts.join("; ")}).`;
}
