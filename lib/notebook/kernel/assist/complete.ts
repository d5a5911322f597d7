// What Tab offers: the compiler's own words, and the scenario's keys and values and a table's columns where it has none.
import type TypeScript from "typescript";
import type { Cells } from "../cells.js";
import type { Completion } from "../compiler.js";
import { type CheckedCell, LIBRARY_IMPORT } from "./checked-cell.js";
import { columnsNear } from "./columns.js";
import { keyHolding, keysAllowed } from "./scenario-keys.js";

export function complete(cells: Cells, code: string, cursor: number): Completion {
  const found = cells.compiler.converter.complete(cells.declarations + LIBRARY_IMPORT, code, cursor);
  const cell = cells.compiler.lastRead();
  const token = cell.tokenBefore(cursor);
  if (!token) return found;
  if (!cell.ts.isStringLiteralLike(token))
    return amongCode(cell, token, code.slice(found.start, cursor), found);
  if (cursor >= cell.endOf(token) && !token.isUnterminated) return { ...found, candidates: [] };

  const start = cell.startOf(token) + 1;
  // An unclosed string takes in the rest of its line, of which only this word may be replaced.
  const end = cursor + code.slice(cursor).search(/[^\w.-]|$/);
  // A row's type names only some of its columns.
  const isTyped = found.candidates.length > 0 && !cell.ts.isElementAccessExpression(token.parent);
  const names = [...(isTyped ? [] : namesForString(cell, token, cells.variables)), ...found.candidates];
  return { start, end, candidates: matching(code.slice(start, cursor), names) };
}

function namesForString(
  cell: CheckedCell,
  token: TypeScript.StringLiteralLike,
  variables: Record<string, unknown>,
): string[] {
  const object = cell.objectKeyedBy(token);
  if (object) return keysLeft(cell, object, token.text);
  const key = keyHolding(cell, token);
  const choices = key ? cell.choicesOf(key) : [];
  return choices.length > 0 ? choices : columnsNear(cell, token, variables);
}

/** Outside a string. `found` is what the compiler offers for the word that starts with `typed`. */
function amongCode(cell: CheckedCell, token: TypeScript.Node, typed: string, found: Completion): Completion {
  const { ts } = cell;
  const startsItem = ["{", "[", ",", ":"].includes(token.getText(cell.file));
  const object = startsItem ? token.parent : cell.objectKeyedBy(token);
  let ours: string[] = [];
  if (object && ts.isObjectLiteralExpression(object)) {
    const keys = matching(typed, keysLeft(cell, object, typed && token.getText(cell.file)));
    ours = keys.map((key) => (/^[\w$]+$/.test(key) ? key : JSON.stringify(key)));
  } else if (startsItem || (typed && ts.isIdentifier(token))) {
    const key = keyHolding(cell, token);
    ours = matching(typed, key ? cell.choicesOf(key) : []).map((choice) => JSON.stringify(choice));
  }
  // With nothing typed, the compiler would add every global name.
  const theirs = ours.length > 0 && !typed ? [] : found.candidates;
  return { ...found, candidates: [...new Set([...ours, ...theirs])] };
}

function keysLeft(cell: CheckedCell, object: TypeScript.ObjectLiteralExpression, typing: string): string[] {
  const given = cell.keysGiven(object).filter((key) => key !== typing);
  return [...keysAllowed(cell, object, typing).keys()].filter((key) => !given.includes(key));
}

/** The names that start with what was typed, or else those that hold it. */
function matching(typed: string, names: readonly string[]): string[] {
  const distinct = [...new Set(names)];
  const folded = typed.toLowerCase();
  const starting = distinct.filter((name) => name.toLowerCase().startsWith(folded));
  return starting.length > 0 ? starting : distinct.filter((name) => name.toLowerCase().includes(folded));
}
