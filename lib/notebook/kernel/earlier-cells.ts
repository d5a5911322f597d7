import type TypeScript from "typescript";
import { EARLIER_CELLS } from "./tslab.js";

/** The host through which the compiler reads and watches a notebook's files. */
export type Host = TypeScript.WatchCompilerHostOfFilesAndCompilerOptions<TypeScript.BuilderProgram>;

interface CompilerStandIns {
  createWatchProgram(host: Host): object;
  visitEachChild(
    node: TypeScript.Node,
    visit: TypeScript.Visitor,
    context: TypeScript.TransformationContext,
  ): object;
}

/**
 * tslab rewrites an earlier cell's `rows` as `exports.rows`, but misses the shorthand `{ rows }` and
 * mangles `const { low: bound } = earlier`. These stand-ins for two compiler functions mend its walk.
 */
export function mendEarlierCells(ts: typeof TypeScript): CompilerStandIns {
  let watch: TypeScript.WatchOfFilesAndCompilerOptions<TypeScript.BuilderProgram> & {
    getCurrentProgram?(): TypeScript.BuilderProgram;
  };

  function comesFromEarlierCell(node: TypeScript.ShorthandPropertyAssignment): boolean {
    const checker = watch.getCurrentProgram?.().getProgram().getTypeChecker();
    const declarations = checker?.getShorthandAssignmentValueSymbol(node)?.declarations ?? [];
    return declarations.some((declaration) => declaration.getSourceFile().fileName.endsWith(EARLIER_CELLS));
  }

  return {
    createWatchProgram(host) {
      const created = ts.createWatchProgram(host);
      watch ??= created;
      return created;
    },
    visitEachChild(node, visit, context) {
      if (ts.isShorthandPropertyAssignment(node) && comesFromEarlierCell(node)) {
        const { createIdentifier, createPropertyAccessExpression, createPropertyAssignment } = ts.factory;
        const { text } = node.name;
        return createPropertyAssignment(
          text,
          createPropertyAccessExpression(createIdentifier("exports"), text),
        );
      }
      const key = ts.isBindingElement(node) ? node.propertyName : undefined;
      const isKey = (child: TypeScript.Node) => child === key && ts.isIdentifier(child);
      return ts.visitEachChild(node, (child) => (isKey(child) ? child : visit(child)), context);
    },
  };
}
