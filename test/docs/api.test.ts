import { readFileSync } from "node:fs";
import { join } from "node:path";
import ts from "typescript";
import { expect, test } from "vitest";
import { repository } from "../support/cli.js";

const entry = join(repository, "dist/index.d.ts");
const program = ts.createProgram([entry], { module: ts.ModuleKind.NodeNext, types: [] });
const checker = program.getTypeChecker();
const exported = checker.getExportsOfModule(checker.getSymbolAtLocation(program.getSourceFile(entry)));

test("every export has a doc comment", () => {
  expect(exported.map(({ name }) => name)).toEqual(expect.arrayContaining(["evaluate", "Scenario"]));
  const bare = exported.filter(
    (symbol) => checker.getAliasedSymbol(symbol).getDocumentationComment(checker).length === 0,
  );
  expect(bare.map(({ name }) => name)).toEqual([]);
});

test("every export has a place in the API page", () => {
  const page = readFileSync(join(repository, "docs/api.md"), "utf8");
  const missing = exported.filter(({ name }) => !new RegExp(`\`(await )?${name}[\`(]`).test(page));
  expect(missing.map(({ name }) => name)).toEqual([]);
});
