/** JSON as people write it: comments and trailing commas are allowed, and a fault gives its line. */
import { type ParseErrorCode, parse, printParseErrorCode, visit } from "jsonc-parser";
import { InputError, mustBe, quote } from "./input-error.js";

const MAX_DEPTH = 20;
const DIALECT = { allowTrailingComma: true };

const SYNTAX_FAULTS: Partial<Record<ReturnType<typeof printParseErrorCode>, string>> = {
  InvalidSymbol: "expected a number, true, false, null, or text in straight double quotes",
  InvalidNumberFormat: "expected a number",
  UnexpectedEndOfNumber: "expected another digit",
  PropertyNameExpected: "expected a key in double quotes",
  ValueExpected: "expected a value",
  ColonExpected: "expected a colon",
  CommaExpected: "expected a comma",
  CloseBraceExpected: "expected a closing }",
  CloseBracketExpected: "expected a closing ]",
  EndOfFileExpected: "expected the end of the file",
  UnexpectedEndOfComment: "expected */ to close the comment",
  UnexpectedEndOfString: "expected a closing double quote",
};

/** Stops at the first fault. A repeated key is one, since JSON would silently keep only its last value. */
function checkSyntax(text: string): void {
  const fault = (line: number, column: number, message: string): never => {
    throw new InputError(`line ${line + 1}, column ${column + 1}: ${message}`);
  };
  const keyLines: Map<string, number>[] = [];
  const open = (_offset: number, _length: number, line: number, column: number): void => {
    if (keyLines.push(new Map()) > MAX_DEPTH) fault(line, column, `brackets nest over ${MAX_DEPTH} deep`);
  };
  const close = (): void => void keyLines.pop();
  const onObjectProperty = (key: string, _offset: number, _length: number, line: number, column: number) => {
    const lines = keyLines[keyLines.length - 1];
    const first = lines.get(key);
    if (first !== undefined) fault(line, column, `the key ${quote(key)} is already on line ${first + 1}`);
    if (key === "__proto__") fault(line, column, `unknown key ${quote(key)}`);
    lines.set(key, line);
  };
  const onError = (code: ParseErrorCode, offset: number, length: number, line: number, column: number) => {
    const rule = SYNTAX_FAULTS[printParseErrorCode(code)] ?? "expected text with no tab or stray backslash";
    const got = length > 0 ? visible(text.slice(offset, offset + length)) : "the end of the file";
    fault(line, column, `${rule} (got ${got})`);
  };
  const brackets = { onObjectBegin: open, onArrayBegin: open, onObjectEnd: close, onArrayEnd: close };
  visit(text, { ...brackets, onObjectProperty, onError }, DIALECT);
}

/** A piece of the file, with characters that look like others or like nothing spelt out. */
function visible(piece: string): string {
  const code = (character: string): string => character.charCodeAt(0).toString(16).toUpperCase();
  return piece.slice(0, 40).replace(/[^ -~]/g, (character) => `<U+${code(character).padStart(4, "0")}>`);
}

/** The object in some JSON, without the `$schema` key that is there for editors. */
export function parseJsonObject(text: string): Record<string, unknown> {
  checkSyntax(text);
  const content = parse(text, [], DIALECT);
  if (typeof content !== "object" || content === null || Array.isArray(content)) {
    throw mustBe("its content", "an object in braces", content);
  }
  const { $schema: _, ...rest } = content;
  return rest;
}
