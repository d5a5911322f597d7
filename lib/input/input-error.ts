/** Bad input from the user. The message is one line that names the field, the rule and the value. */
export class InputError extends Error {
  override readonly name = "InputError";

  constructor(message: string) {
    super(message);
    // Notebooks and Node print the stack of an uncaught error, and ours would say nothing useful.
    this.stack = `${this.name}: ${message}`;
  }
}

/** A value as an error message quotes it: on one line, and short. */
export function quote(value: unknown): string {
  if (value instanceof Promise) return "a promise";
  const plain = typeof value === "object" || typeof value === "string";
  let text: string;
  try {
    text = plain ? JSON.stringify(value) : typeof value === "function" ? "a function" : String(value);
  } catch {
    text = "an object";
  }
  return text.length > 60 ? `${text.slice(0, 57)}...` : text;
}

/** The error for a field that breaks a rule, as in `priorFree must be below 1 (got 1.5)`. */
export function mustBe(field: string, rule: string, value: unknown): InputError {
  return new InputError(`${field} must be ${rule} (got ${quote(value)})`);
}
