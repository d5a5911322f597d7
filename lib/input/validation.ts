/** Building blocks for zod schemas whose failures read `field must be rule (got value)`. */
import * as z from "zod";
import { InputError, mustBe, quote } from "./input-error.js";
import { didYouMean } from "./suggestion.js";

/** A limit as messages write it, as in 1,000,000. (`toLocaleString` would add 30 ms to the package's import.) */
export const written = (value: number): string =>
  String(value).replace(/(?<!\.\d*)\B(?=(\d{3})+(?!\d))/g, ",");

export function numberFrom(least: number, most: number): z.ZodNumber {
  const error = `a number from ${written(least)} to ${written(most)}`;
  return z.number({ error }).min(least, { error }).max(most, { error });
}

export function positiveUpTo(most: number): z.ZodNumber {
  const error = `a number above 0 and at most ${written(most)}`;
  return z.number({ error }).gt(0, { error }).max(most, { error });
}

export function strictlyBetween(least: number, most: number): z.ZodNumber {
  const error = `a number above ${written(least)} and below ${written(most)}`;
  return z.number({ error }).gt(least, { error }).lt(most, { error });
}

export function wholeFrom(least: number, most: number): z.ZodNumber {
  const error = `a whole number from ${written(least)} to ${written(most)}`;
  return z.number({ error }).int({ error }).min(least, { error }).max(most, { error });
}

export function oneOf<const Names extends readonly string[]>(
  names: Names,
  orElse = "",
): z.ZodType<Names[number]> {
  return z.enum(names, { error: `one of ${names.map((name) => `"${name}"`).join(", ")}${orElse}` });
}

export function callback<Signature>(): z.ZodType<Signature> {
  return z.custom<Signature>((value) => typeof value === "function", { error: "a function" });
}

/** An object whose keys are all optional, and which answers an unknown key with the one `meant`, or the nearest. */
export function keys<Shape extends z.ZodRawShape>(
  shape: Shape,
  meant: (unknown: string) => string | undefined = () => undefined,
): z.ZodObject<{ [Key in keyof Shape]: z.ZodOptional<Shape[Key]> }, z.core.$strict> {
  const error = (issue: z.core.$ZodRawIssue): string => {
    if (issue.code !== "unrecognized_keys") return "an object";
    const key = meant(issue.keys[0]);
    return key ? `did you mean "${key}"?` : didYouMean(issue.keys[0], Object.keys(shape));
  };
  return z.strictObject(shape, { error }).partial();
}

function fieldName(path: readonly PropertyKey[]): string {
  const steps = path.map((step) => (typeof step === "number" ? `[${step}]` : `.${String(step)}`));
  return steps.join("").replace(/^\./, "");
}

function explain(issue: z.core.$ZodIssue, parent: readonly PropertyKey[], whole: string): InputError {
  const path = [...parent, ...issue.path];
  if (issue.code === "unrecognized_keys") {
    return new InputError(`unknown key ${quote(fieldName([...path, issue.keys[0]]))}: ${issue.message}`);
  }
  if (issue.code === "invalid_union") {
    // The alternative of the value's own type has the most to say about it.
    const wrongType = (each: z.core.$ZodIssue): boolean =>
      each.path.length === 0 && (each.code === "invalid_type" || each.code === "invalid_value");
    const nearest = issue.errors.find(([first]) => !wrongType(first)) ?? issue.errors[0];
    return explain(nearest[0], path, whole);
  }
  return mustBe(fieldName(path) || whole, issue.message, issue.input);
}

/** The input as the schema reads it, or an InputError for its first fault. `whole` names the input itself. */
export function validated<Output>(schema: z.ZodType<Output>, input: unknown, whole: string): Output {
  const result = schema.safeParse(input);
  if (result.success) return result.data;
  // Keeping the values for the message would slow every call.
  const { error = result.error } = schema.safeParse(input, { reportInput: true });
  throw explain(error.issues[0], [], whole);
}
