import { InputError, mustBe, quote } from "../input/input-error.js";
import { didYouMean } from "../input/suggestion.js";
import { isRecord } from "./rows.js";

/** Refuses options that are not an object, or that have a key we do not know. */
export function checkKeys(field: string, options: unknown, known: readonly string[]): void {
  if (!isRecord(options)) throw mustBe(field, `an object with keys among ${known.join(", ")}`, options);
  const unknown = Object.keys(options).find((key) => !known.includes(key));
  if (unknown !== undefined) {
    throw new InputError(`unknown key ${quote(unknown)} in ${field}: ${didYouMean(unknown, known)}`);
  }
}
