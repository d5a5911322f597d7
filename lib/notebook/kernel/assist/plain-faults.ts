// Rewords what the compiler says of a cell. It refuses `evaluate({ N: 5 })` before the library can say that the
// paper's N is `samples`, so a wrong or missing key is put in the library's words here.
import type TypeScript from "typescript";
import { didYouMean } from "../../../input/suggestion.js";
import { keyForSymbol } from "../../../model/paper-symbols.js";
import type { Fault } from "../helper-files.js";
import type { CheckedCell } from "./checked-cell.js";

/** The compiler's two ways to name a key that a type lacks. */
const UNKNOWN_KEY = [
  /known properties, (?:and|but) '"?([^'"]+)"?' does not exist in type/,
  /^Type '\{ "?([^:"]+)"?:.*' has no properties in common with type/,
];
const MISFIT = /is not assignable to|is missing/;

const LONG_TYPE = /'([^'{]*\{[^']{60})[^']{40,}'/g;

/** The compiler's faults, with one line for all that it says about a key, and long types cut short. */
export function plainFaults(faults: Fault[], cell: CheckedCell): Fault[] {
  return faults.flatMap((fault) => {
    const related = faults.filter(({ start }) => start === fault.start);
    const plain = related[0].fileName ? undefined : aboutKeys(related, cell);
    if (!plain) return [{ ...fault, messageText: fault.messageText.replace(LONG_TYPE, "'$1…'") }];
    return fault === related[0] ? [{ ...fault, messageText: plain }] : [];
  });
}

function aboutKeys(lines: Fault[], cell: CheckedCell): string | undefined {
  const token = cell.tokenBefore((lines[0].start.offset ?? 0) + 1);
  if (!token) return undefined;
  const messages = lines.map(({ messageText }) => messageText);
  const unknown = messages.flatMap((text) => UNKNOWN_KEY.flatMap((pattern) => pattern.exec(text)?.[1] ?? []));
  if (unknown.length > 0) return unknownKey(unknown[0], token, cell);
  if (!MISFIT.test(messages[0])) return undefined;
  const { end } = lines[0];
  const blamed = cell.lineage(token).find((node) => cell.endOf(node) === end?.offset);
  return blamed && missingKeys(blamed as TypeScript.Expression, cell);
}

function unknownKey(name: string, token: TypeScript.Node, cell: CheckedCell): string | undefined {
  const isTheKey = "text" in token && token.text === name;
  const object = (isTheKey && cell.objectKeyedBy(token)) || (token as TypeScript.Expression);
  const known = [...cell.keysExpected(object).keys()];
  if (known.length === 0) return undefined;
  const meant = keyForSymbol(name);
  if (meant?.split(".").some((part) => known.includes(part)))
    return `a scenario has no key "${name}": did you mean "${meant}"?`;
  return `there is no key "${name}": ${didYouMean(name, known)}`;
}

/** Where several shapes are allowed, the compiler speaks of the last. The usual one is that which needs most keys. */
function missingKeys(object: TypeScript.Expression, cell: CheckedCell): string | undefined {
  const { ts, checker } = cell;
  const given = checker.getTypeAtLocation(object);
  const kind = given.getSymbol()?.flags ?? 0;
  if (!(kind & (ts.SymbolFlags.ObjectLiteral | ts.SymbolFlags.TypeLiteral))) return undefined;
  const isList = (key: TypeScript.Symbol): boolean => {
    const type = cell.typeOf(key);
    return !(type.flags & ts.TypeFlags.StringLike) && type.getNumberIndexType() !== undefined;
  };
  const isMet = (needed: TypeScript.Symbol): boolean => {
    const key = given.getProperty(needed.name);
    return key !== undefined && (isList(key) || !isList(needed));
  };
  const needs = cell
    .shapesOf(checker.getContextualType(object))
    .map((shape) => shape.getProperties().filter(({ flags }) => !(flags & ts.SymbolFlags.Optional)))
    .sort((a, b) => b.length - a.length);
  const missing = (needs[0] ?? []).filter(({ name }) => !given.getProperty(name));
  if (missing.length === 0 || needs.some((keys) => keys.every(isMet))) return undefined;
  const names = new Intl.ListFormat("en-GB").format(missing.map(({ name }) => `"${name}"`));
  return missing.length === 1 ? `the key ${names} is missing` : `the keys ${names} are missing`;
}
