// Checks the name of a column, and suggests what a wrong one may have meant.
import { platform } from "#platform";
import { InputError, mustBe, quote } from "../input/input-error.js";
import { visibleText } from "./chart/markup.js";
import { axisTitle } from "./chart/quantities.js";

const MOST_SUGGESTED = 3;
/** Rows with no more columns than this have them all listed, if none is like the one asked for. */
const MOST_LISTED = 8;

/** The name of a column that the rows have. */
export function knownColumn(field: string, column: unknown, columns: string[]): string {
  if (column === undefined) throw new InputError(`${field} is missing: it must name a column of the rows`);
  if (typeof column !== "string") throw mustBe(field, "the name of a column", column);
  if (columns.includes(column)) return column;
  throw new InputError(
    `${field} must be a column of the rows (got ${quote(column)}): ${hint(column, columns)}`,
  );
}

function hint(column: string, columns: string[]): string {
  const { distance } = platform.levenshtein();
  const typed = folded(column.slice(0, 100));
  const slips = (other: string): number => distance(typed, folded(other));
  // The ends of an interval would crowd out the other columns.
  const isEnd = (other: string): boolean => columns.includes(/^(.+)(Low|High)$/.exec(other)?.[1] ?? "");
  const candidates = columns.filter((other) => /(low|high)$/.test(typed) || !isEnd(other));
  const nearest = candidates.sort((a, b) => slips(a) - slips(b));

  const symbolOf = (other: string): string =>
    folded(visibleText(axisTitle([other])).split(/, | \(/)[1] ?? "");
  const words = column.toLowerCase() === column ? column.split(/[\W_]+/) : column.split(/[\W_]+|(?=[A-Z])/);
  const longWords = words.map(folded).filter((word) => word.length > 2);
  const says = (other: string, word: string): boolean =>
    `${folded(other)} ${folded(visibleText(axisTitle([other])))}`.includes(word);
  const likenesses = [
    (other: string) => slips(other) <= Math.min(2, typed.length / 3),
    (other: string) => typed !== "" && symbolOf(other) === typed,
    (other: string) => longWords.length > 0 && longWords.every((word) => says(other, word)),
    (other: string) => longWords.some((word) => says(other, word)),
    (other: string) => slips(other) <= typed.length / 2,
  ];
  const alike = likenesses.map((isLike) => nearest.filter(isLike)).find(({ length }) => length > 0);
  if (alike) return `did you mean ${listed(alike.slice(0, MOST_SUGGESTED), " or ")}?`;
  if (columns.length <= MOST_LISTED) return `the choices are ${listed(columns, ", ")}`;
  return `the nearest of their ${columns.length} columns are ${listed(nearest.slice(0, MOST_SUGGESTED), ", ")}`;
}

function folded(name: string): string {
  return name.toLowerCase().replace(/[^\p{L}\p{N}]/gu, "");
}

function listed(columns: string[], separator: string): string {
  return columns.map(quote).join(separator);
}
