// Which figures and claims a report holds, and which figure each claim is about.
import { basename } from "node:path";
import { InputError, quote } from "../../input/input-error.js";
import { didYouMean } from "../../input/suggestion.js";
import { type Claim, type ClaimsRecord, readClaims } from "../claims.js";
import { type FigureRecord, readFigures } from "../publish.js";

/** What a report shows, in order. */
export interface Contents {
  figures: FigureRecord[];
  claims: ClaimsRecord[];
}

/**
 * What was published under a root. With no names that is everything, the paper's figures first. Otherwise it is
 * the figures that they choose, in the order given, and the claims that go with those.
 */
export async function readContents(root: string, names: readonly string[]): Promise<Contents> {
  const [figures, claims] = await Promise.all([readFigures(root), readClaims(root)]);
  if (figures.length + claims.length === 0) {
    const advice = 'run "ordered-sensing figures" first, or name their folder with --from';
    throw new InputError(`there are no published figures in ${root}: ${advice}`);
  }
  if (names.length === 0) {
    const paperFirst = figures.toSorted((a, b) => Number(!a.paperFigure) - Number(!b.paperFigure));
    return { figures: paperFirst, claims };
  }
  const known = [...new Set([...figures, ...claims].map(({ name }) => name))];
  const unknown = names.find((typed) => !known.some((name) => chooses(typed, name)));
  if (unknown !== undefined) {
    throw new InputError(`nothing was published as ${quote(unknown)}: ${didYouMean(unknown, known)}`);
  }
  const chosen = [...new Set(names.flatMap((typed) => figures.filter(({ name }) => chooses(typed, name))))];
  const withChosenClaims = ({ name, claims: all }: ClaimsRecord): ClaimsRecord => {
    if (names.some((typed) => startsAtBreak(name, typed))) return { name, claims: all };
    return { name, claims: all.filter(({ figure }) => chosen.some((each) => each.name === figure)) };
  };
  return { figures: chosen, claims: claims.map(withChosenClaims).filter((each) => each.claims.length > 0) };
}

/** A name chooses all that start with it, and a figure's file chooses that figure alone. */
function chooses(typed: string, name: string): boolean {
  return startsAtBreak(name, typed) || /^(.*)\.(svg|png|pdf|tex|csv)$/.exec(basename(typed))?.[1] === name;
}

/** Whether a name is another, or goes on from it after a break: "08-thresholds" starts with "08", and not with "0". */
function startsAtBreak(name: string, start: string): boolean {
  return name.startsWith(start) && (/[-_. ]$/.test(start) || /^$|^[-_. ]/.test(name.slice(start.length)));
}

/** The figures to see for a claim: its own, or where it does not say, all those named after its record. */
export function figuresOf(claim: Claim, recordName: string, figures: FigureRecord[]): FigureRecord[] {
  if (claim.figure === undefined) return figures.filter(({ name }) => startsAtBreak(name, recordName));
  return figures.filter(({ name }) => name === claim.figure);
}
