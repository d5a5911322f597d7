import { existsSync, readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import ts from "typescript";
import { expect, test } from "vitest";
import { repository } from "../support/cli.js";

/** The names in a cell's `{ name }` that the cell does not declare. Plain tslab fails on them at run time. */
function borrowedShorthands(code) {
  const file = ts.createSourceFile("cell.ts", `${code}\nexport {};`, ts.ScriptTarget.Latest, true);
  const host = {
    ...ts.createCompilerHost({}),
    getSourceFile: (name) => (name === "cell.ts" ? file : undefined),
  };
  const checker = ts
    .createProgram(["cell.ts"], { noLib: true, noResolve: true, types: [] }, host)
    .getTypeChecker();
  const borrowed = [];
  const visit = (node) => {
    const isShorthand = ts.isShorthandPropertyAssignment(node);
    if (isShorthand && !checker.getShorthandAssignmentValueSymbol(node)) borrowed.push(node.name.text);
    ts.forEachChild(node, visit);
  };
  visit(file);
  return borrowed;
}

test("our notebooks suit a plain tslab kernel too: an earlier cell's variable is written { rows: rows }", () => {
  expect(borrowedShorthands("const figure = 1; f({ figure, rows }, (x) => ({ x }));")).toEqual(["rows"]);
  const folder = join(repository, "notebooks");
  const names = existsSync(folder) ? readdirSync(folder).filter((name) => name.endsWith(".ipynb")) : [];
  const faults = names.flatMap((name) =>
    JSON.parse(readFileSync(join(folder, name), "utf8")).cells.flatMap(({ cell_type, source }, index) =>
      (cell_type === "code" ? borrowedShorthands([source].flat().join("")) : []).map(
        (variable) => `${name}, cell ${index + 1}: ${variable}`,
      ),
    ),
  );
  expect(faults).toEqual([]);
});
