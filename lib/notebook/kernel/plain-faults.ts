// Rewords what the compiler says of a cell. It refuses `evaluate({ N: 5 })` before the library can say that the
// paper's N is `samples`, so that is said here. Types arrive whole, to be searched for the key, and are then cut short.
import { keyForSymbol } from "../../model/paper-symbols.js";
import type { Fault } from "./helper-files.js";

/** The compiler's two ways to name a key that a type lacks, and that type. */
const UNKNOWN_KEY = [
  /'"?([^'"]+)"?' does not exist in type '(.*)'/,
  /^Type '\{ "?([^:"]+)"?:.*' has no properties in common with type '(.*)'/,
];

const LONG_TYPE = /'([^'{]*\{[^']{60})[^']{40,}'/g;

/** The compiler's faults, where all that it says of one of the paper's symbols is replaced by the key to use. */
export function plainFaults(faults: Fault[]): Fault[] {
  return faults.flatMap((fault) => {
    const related = faults.filter(({ start }) => start === fault.start);
    const hint = related.map(({ messageText }) => hintFor(messageText)).find(Boolean);
    if (!hint) return [{ ...fault, messageText: fault.messageText.replace(LONG_TYPE, "'$1…'") }];
    return fault === related[0] ? [{ ...fault, messageText: hint }] : [];
  });
}

function hintFor(message: string): string | undefined {
  const [, symbol = "", type = ""] = UNKNOWN_KEY.map((pattern) => pattern.exec(message)).find(Boolean) ?? [];
  const key = keyForSymbol(symbol);
  const isOurs = key && (/Scenario\b/.test(type) || type.includes(` ${key.split(".").at(-1)}?:`));
  return isOurs ? `a scenario has no key "${symbol}": did you mean "${key}"?` : undefined;
}
