// Knows a scenario where the types do not say that one is meant: in `vary`, and in an object that is only later
// passed to the library. The keys are read from the type `Scenario`, so there is no list of them here.
import type TypeScript from "typescript";
import type { CheckedCell } from "./checked-cell.js";

/** The keys of an experiment that hold those of a scenario. */
const HOLDERS = ["base", "cases", "vary"];
const MAX_DEPTH = 4;

export type Keys = Map<string, TypeScript.Symbol>;

/** Every key of a scenario, by a path such as "slot.report". */
export function scenarioKeys(cell: CheckedCell): Keys {
  // An object with methods, such as a scheme of one's own, is one value.
  const isGroup = (shape: TypeScript.Type): boolean =>
    shape.getProperties().every((key) => cell.typeOf(key).getCallSignatures().length === 0);
  const keysUnder = (shapes: TypeScript.Type[], path: string[]): [string, TypeScript.Symbol][] =>
    shapes
      .flatMap((shape) => shape.getProperties())
      .flatMap((key) => {
        const inner = [...path, key.name];
        const groups = inner.length < MAX_DEPTH ? cell.shapesOf(cell.typeOf(key)).filter(isGroup) : [];
        return [[inner.join("."), key], ...keysUnder(groups, inner)];
      });
  return new Map(keysUnder(cell.shapesOf(cell.libraryType("Scenario")), []));
}

/** The keys that lead to a node from the outermost object around it. Lists on the way are passed over. */
function pathTo(cell: CheckedCell, node: TypeScript.Node): string[] {
  const { ts } = cell;
  const { parent } = node;
  if (ts.isArrayLiteralExpression(parent) || ts.isAsExpression(parent)) return pathTo(cell, parent);
  if (!ts.isPropertyAssignment(parent) || !("text" in parent.name)) return [];
  return [...pathTo(cell, parent.parent), parent.name.text];
}

/** The keys that an object may have. `typing` is one that is not to be held against it, since it is unfinished. */
export function keysAllowed(
  cell: CheckedCell,
  object: TypeScript.ObjectLiteralExpression,
  typing?: string,
): Keys {
  const expected = cell.keysExpected(object);
  if (expected.size > 0) return expected;
  const path = pathTo(cell, object);
  const holder = path.findLastIndex((name) => HOLDERS.includes(name));
  const group = path.slice(holder + 1).reduce((start, name) => `${start}${name}.`, "");
  const takesPaths = path.at(-1) === "vary";
  const keys: Keys = new Map();
  for (const [name, key] of scenarioKeys(cell)) {
    const rest = name.slice(group.length);
    if (name.startsWith(group) && (takesPaths || !rest.includes("."))) keys.set(rest, key);
  }
  const fits = (name: string): boolean => keys.has(name) || name === "label" || name === typing;
  return holder >= 0 || cell.keysGiven(object).every(fits) ? keys : new Map();
}

/** The key whose value, or one of whose values, a node is. */
export function keyHolding(cell: CheckedCell, node: TypeScript.Node): TypeScript.Symbol | undefined {
  const { ts } = cell;
  const holder = cell.lineage(node).find((each) => each !== node && !ts.isArrayLiteralExpression(each));
  if (!holder || !ts.isPropertyAssignment(holder) || !("text" in holder.name)) return undefined;
  const name = holder.name.text;
  // An unclosed string leaves the rest of its object in pieces, so the key's own name must do.
  return keysAllowed(cell, holder.parent).get(name) ?? scenarioKeys(cell).get(name);
}
