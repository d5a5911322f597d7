// Checks the notebooks' code cells: format, lint, size, and the seal that tells a shipped lesson from an edited one.
//   node .ci/cells.mjs [--write] [--seal] [NAME…]
// --write formats the cells. --seal also declares them the shipped ones, which speak for the paper.
import { spawnSync } from "node:child_process";
import { mkdirSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { createRequire } from "node:module";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { parseArgs } from "node:util";
import ts from "typescript";
import { fingerprint } from "../dist/notebook/lesson/shipped-code.js";
import { packageRoot } from "../dist/notebook/package-root.js";
import { findNotebooks } from "../dist/notebook/runner/find.js";
import { formatNotebook, sourceOf } from "../dist/notebook/runner/notebook-file.js";

const MAX_LINES = 19;
/** What JupyterLab shows without scrolling, on a laptop with its side bar open. */
const MAX_COLUMNS = 100;

const BIOME = createRequire(import.meta.url).resolve("@biomejs/biome/bin/biome");
const BIOME_SETTINGS = {
  formatter: { indentStyle: "space", lineWidth: MAX_COLUMNS },
  linter: { rules: { preset: "recommended" } },
};

const { values: flags, positionals: names } = parseArgs({
  options: { write: { type: "boolean" }, seal: { type: "boolean" } },
  allowPositionals: true,
});
const codeCells = (notebook) => notebook.cells.filter((cell) => cell.cell_type === "code");

/** Plain tslab cannot compile `{ rows }` if `rows` comes from an earlier cell, and the lessons run on it too. */
function shorthandsFromEarlierCells(code) {
  const [declared, used] = [new Set(), []];
  const visit = (node) => {
    if (ts.isShorthandPropertyAssignment(node)) used.push(node.name.text);
    if (
      ts.isVariableDeclaration(node) ||
      ts.isParameter(node) ||
      ts.isBindingElement(node) ||
      ts.isFunctionDeclaration(node)
    )
      declared.add(node.name.text);
    ts.forEachChild(node, visit);
  };
  visit(ts.createSourceFile("cell.ts", code, ts.ScriptTarget.Latest));
  return used.filter((name) => !declared.has(name));
}

function cellFaults(code) {
  const lines = code.split("\n");
  return [
    ...(lines.length > MAX_LINES ? [`has ${lines.length} lines, and may have ${MAX_LINES}`] : []),
    ...lines
      .filter((line) => [...line].length > MAX_COLUMNS)
      .map((line) => `has a line of over ${MAX_COLUMNS} columns: ${line.trim()}`),
    ...shorthandsFromEarlierCells(code).map(
      (name) => `must write { ${name}: ${name} } in full, for plain tslab`,
    ),
  ];
}

function lessonFaults({ name, notebook }) {
  const cells = codeCells(notebook);
  const code = cells.map(sourceOf).join("\n");
  const rules = {
    [`its first cell must call openLesson("${name}")`]: sourceOf(cells[0]).includes(`openLesson("${name}")`),
    "one cell must have the tag parameters":
      cells.filter((cell) => cell.metadata.tags?.includes("parameters")).length === 1,
    "it must publish and check through the lesson": !/(?<![.\w])(publish|checkClaims)\(/.test(code),
    "it must show a dataframe that ranks or groups its rows":
      code.includes("dataFrame(") && /\.(groupby|sortValues)\(/.test(code),
    "its last cell must call lesson.finish(), to record the verdicts":
      !/lesson\.(claim|check|simulate)\(/.test(code) || sourceOf(cells.at(-1)).includes("lesson.finish()"),
    [`its code is not the sealed one: to ship it, run node .ci/cells.mjs --seal ${name}`]:
      String(notebook.metadata.shippedCells) === String(cells.map(sourceOf).map(fingerprint)),
  };
  return Object.keys(rules).filter((rule) => !rules[rule]);
}

const found = await findNotebooks([join(packageRoot, "notebooks")], names);
const folder = mkdtempSync(join(tmpdir(), "cells-"));
const biome = (...args) => spawnSync(process.execPath, [BIOME, ...args], { cwd: folder, encoding: "utf8" });
const cellFile = (name, index) => join(folder, "cells", `${name}.${index + 1}.ts`);
const faults = [];
try {
  writeFileSync(join(folder, "biome.json"), JSON.stringify(BIOME_SETTINGS));
  for (const part of ["cells", "whole"]) mkdirSync(join(folder, part));
  for (const { name, notebook } of found) {
    const sources = codeCells(notebook).map(sourceOf);
    for (const [index, source] of sources.entries()) writeFileSync(cellFile(name, index), source);
    writeFileSync(join(folder, "whole", `${name}.ts`), sources.join("\n\n"));
  }
  for (const run of [biome("format", "--write", "cells"), biome("lint", "--error-on-warnings", "whole")]) {
    if (run.status !== 0) faults.push(run.stderr);
  }
  for (const { name, path, notebook } of found) {
    for (const [index, cell] of codeCells(notebook).entries()) {
      const formatted = readFileSync(cellFile(name, index), "utf8").trimEnd();
      if (flags.write || flags.seal) cell.source = formatted.split(/(?<=\n)/);
      const unformatted = formatted === sourceOf(cell) ? [] : ["is not formatted: run with --write"];
      faults.push(
        ...[...unformatted, ...cellFaults(formatted)].map(
          (fault) => `${name}: code cell ${index + 1} ${fault}`,
        ),
      );
    }
    if (flags.seal) notebook.metadata.shippedCells = codeCells(notebook).map(sourceOf).map(fingerprint);
    if (flags.write || flags.seal) writeFileSync(path, formatNotebook(notebook));
    faults.push(...lessonFaults({ name, notebook }).map((fault) => `${name}: ${fault}`));
  }
} finally {
  rmSync(folder, { recursive: true, force: true });
}
for (const fault of faults) console.error(fault);
process.exitCode = faults.length > 0 ? 1 : 0;
