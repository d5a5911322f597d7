// The names of columns that a string in a cell may be meant for.
import type TypeScript from "typescript";
import { columnsOf, isRecord } from "../../../report/rows.js";
import type { CheckedCell } from "./checked-cell.js";
import { scenarioKeys } from "./scenario-keys.js";

/**
 * The columns of the tables that are named nearest to a node. A table that this very cell makes may not exist yet,
 * and then its type must tell. Where no table is named, these are the columns of them all.
 */
export function columnsNear(
  cell: CheckedCell,
  node: TypeScript.Node,
  variables: Record<string, unknown>,
): string[] {
  const columnsNamed = (part: TypeScript.Node): string[] => {
    if (!cell.ts.isIdentifier(part)) return part.getChildren(cell.file).flatMap(columnsNamed);
    const declaration = cell.checker.getSymbolAtLocation(part)?.valueDeclaration;
    if (!declaration || !cell.ts.isVariableDeclaration(declaration)) return [];
    const held = columnsHeld(variables[part.text]);
    if (declaration.getSourceFile() !== cell.file) return held;
    return [...held, ...columnsOfType(cell, cell.checker.getTypeAtLocation(part))];
  };
  for (const around of cell.lineage(node)) {
    const columns = columnsNamed(around);
    if (columns.length > 0) return columns;
  }
  const [sweep] = cell.libraryType("sweep")?.getCallSignatures() ?? [];
  const swept = sweep && cell.checker.getAwaitedType(sweep.getReturnType());
  return [...Object.values(variables).flatMap(columnsHeld), ...columnsOfType(cell, swept)];
}

function columnsHeld(value: unknown): string[] {
  if (Array.isArray(value)) return isRecord(value[0]) ? columnsOf(value.filter(isRecord) as []) : [];
  return isRecord(value) && Array.isArray(value.columns) ? value.columns.map(String) : [];
}

/** The rows of a sweep have any other columns too: those of the scenario's keys that the cell mentions. */
function columnsOfType(cell: CheckedCell, table: TypeScript.Type | undefined): string[] {
  return cell.shapesOf(table?.getNumberIndexType()).flatMap((row) => {
    const words = new Set(cell.file.text.match(/[\w.]+(?=["']?\s*:)/g));
    const varied = row.getStringIndexType() ? [...scenarioKeys(cell).keys()] : [];
    return [...varied.filter((key) => words.has(key)), ...row.getProperties().map(({ name }) => name)];
  });
}
