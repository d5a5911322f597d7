// The last step of compiling. tslab turns a cell, or a file that it imports, into a module, and that into a script.
// This makes the second step suit a notebook, and remembers which line of the source each part came from.
import { SourceMap, type SourceMapPayload, type SourceMapping } from "node:module";
import { basename } from "node:path";
import type TypeScript from "typescript";
import { CELL_FILE } from "./tslab.js";

const INLINE_MAP = /\/\/# sourceMappingURL=data:application\/json;base64,(\S*)\s*$/;
const FRAME = /^\s+at .*\bnotebook-script-(\d+):(\d+):(\d+)\)?$/gm;

/** A line, counted from 1, of a cell (given by its count) or of a file (given by its name). */
export interface Place {
  source: number | string;
  line: number;
}

interface Script {
  source: Place["source"];
  /** From the script to the module, and from that to the source. */
  maps: SourceMapPayload[];
}

export class Scripts {
  /** The count of the cell that is being compiled. */
  cellCount = 0;
  /** The variables, functions, classes and imports that the last cell to be compiled declares. */
  namesOfLastCell: string[] = [];
  private readonly made: Script[] = [];

  constructor(private readonly ts: typeof TypeScript) {}

  /** Stands in for the compiler's `transpileModule`. */
  transpile(module: string, options: TypeScript.TranspileOptions): TypeScript.TranspileOutput {
    const { ts } = this;
    const encodedMap = INLINE_MAP.exec(module)?.[1];
    if (!encodedMap) return ts.transpileModule(module, options);
    const moduleMap: SourceMapPayload = JSON.parse(Buffer.from(encodedMap, "base64").toString());
    const file = basename(moduleMap.sources[0]);
    const isCell = file === CELL_FILE;
    const forCells: TypeScript.CustomTransformers = {
      before: [(context) => (cell) => this.stoppable(this.oneNameAtATime(cell), context)],
      after: [() => (cell) => this.withoutBlanking(cell)],
    };
    const { outputText, sourceMapText = "" } = ts.transpileModule(module.replace(INLINE_MAP, ""), {
      ...options,
      compilerOptions: { ...options.compilerOptions, sourceMap: true },
      transformers: isCell ? forCells : {},
    });
    this.made.push({ source: isCell ? this.cellCount : file, maps: [JSON.parse(sourceMapText), moduleMap] });
    const name = `//# sourceURL=notebook-script-${this.made.length - 1}\n`;
    return { outputText: outputText.replace(/\/\/# sourceMappingURL=\S*\s*$/, name) };
  }

  /** The places in the user's own code that a stack passes through, innermost first. */
  placesIn(stack: string): Place[] {
    return [...stack.matchAll(FRAME)].flatMap(([, index, scriptLine, scriptColumn]) => {
      const { source, maps } = this.made[Number(index)];
      let [line, column] = [Number(scriptLine) - 1, Number(scriptColumn) - 1];
      for (const map of maps) {
        const entry: Partial<SourceMapping> = new SourceMap(map).findEntry(line, column);
        if (entry.originalLine === undefined) return [];
        [line, column] = [entry.originalLine, entry.originalColumn ?? 0];
      }
      // Maps count from 0, which in a cell makes up for the line that tslab puts first.
      return [{ source, line: typeof source === "number" ? line : line + 1 }];
    });
  }

  /** A script hands over its names after each statement, so `const a = 1, b = fail()` must be two. */
  private oneNameAtATime(cell: TypeScript.SourceFile): TypeScript.SourceFile {
    const { factory, isVariableStatement } = this.ts;
    const statements = cell.statements.flatMap((statement) => {
      if (!isVariableStatement(statement)) return [statement];
      const { declarations, flags } = statement.declarationList;
      if (declarations.length === 1) return [statement];
      return declarations.map((each) =>
        factory.createVariableStatement(
          statement.modifiers,
          factory.createVariableDeclarationList([each], flags),
        ),
      );
    });
    return factory.updateSourceFile(cell, statements);
  }

  /** Passes what each of the cell's own awaits gives through `resume`, which throws if the cell was stopped. */
  private stoppable(
    cell: TypeScript.SourceFile,
    context: TypeScript.TransformationContext,
  ): TypeScript.SourceFile {
    const { ts } = this;
    const { factory } = ts;
    const visit = (node: TypeScript.Node): TypeScript.Node => {
      if (ts.isFunctionLike(node)) return node;
      const visited = ts.visitEachChild(node, visit, context);
      if (!ts.isAwaitExpression(visited)) return visited;
      const resume = factory.createPropertyAccessExpression(factory.createIdentifier("__tslab__"), "resume");
      return factory.createCallExpression(
        resume,
        [],
        [factory.createNumericLiteral(this.cellCount), visited],
      );
    };
    return ts.visitEachChild(cell, visit, context);
  }

  /** Drops the `exports.a = exports.b = void 0` that a script starts with, which would wipe earlier values. */
  private withoutBlanking(cell: TypeScript.SourceFile): TypeScript.SourceFile {
    const { ts } = this;
    const blankedBy = (statement: TypeScript.Statement): string[] => {
      if (!ts.isExpressionStatement(statement) || statement.pos >= 0) return [];
      const names: string[] = [];
      let rest = statement.expression;
      for (; ts.isBinaryExpression(rest) && ts.isPropertyAccessExpression(rest.left); rest = rest.right)
        names.push(rest.left.name.text);
      return ts.isVoidExpression(rest) ? names : [];
    };
    this.namesOfLastCell = cell.statements.flatMap(blankedBy);
    const others = cell.statements.filter((statement) => blankedBy(statement).length === 0);
    return ts.factory.updateSourceFile(cell, others);
  }
}
