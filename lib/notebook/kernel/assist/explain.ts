// What Shift+Tab shows: the doc comment of the name at the cursor, or else of the key or the call around it.
import type TypeScript from "typescript";
import type { Cells } from "../cells.js";
import { tslabRequire } from "../tslab.js";
import { type CheckedCell, LIBRARY_IMPORT } from "./checked-cell.js";
import { keysAllowed } from "./scenario-keys.js";

export function explain(cells: Cells, code: string, cursor: number): string | undefined {
  const quickInfo = (offset: number): TypeScript.QuickInfo | undefined =>
    cells.compiler.converter.inspect(cells.declarations + LIBRARY_IMPORT, code, offset);
  const atCursor = quickInfo(cursor);
  const cell = cells.compiler.lastRead();
  const { ts } = cell;
  const token = cell.tokenBefore(/[\w$]/.test(code.charAt(cursor)) ? cursor + 1 : cursor);
  const isOnName = token && ts.isIdentifier(token) && cell.endOf(token) >= cursor;
  const nameText = isOnName ? (functionText(cell, token) ?? infoText(atCursor)) : undefined;
  if (isOnName && nameText && !cell.objectKeyedBy(token)) return nameText;

  let keyList = "";
  for (const node of cell.lineage(token)) {
    if (ts.isObjectLiteralElementLike(node) && ts.isObjectLiteralExpression(node.parent)) {
      const name = node.name && "text" in node.name ? node.name.text : "";
      const key = keysAllowed(cell, node.parent).get(name);
      if (key) return keyText(cell, name, key);
    }
    if (ts.isObjectLiteralExpression(node)) keyList ||= keysText(cell, node);
    if (ts.isCallExpression(node) || ts.isNewExpression(node)) {
      const callee = node.expression;
      return paragraphs(functionText(cell, callee) ?? infoText(quickInfo(cell.endOf(callee) - 1)), keyList);
    }
    if (ts.isBlock(node)) break;
  }
  return nameText ?? paragraphs(keyList);
}

function paragraphs(...texts: (string | undefined)[]): string | undefined {
  return texts.filter(Boolean).join("\n\n") || undefined;
}

/** What the compiler says of a name, unless it does not know it. */
function infoText(info: TypeScript.QuickInfo | undefined): string | undefined {
  const text = info && tslabRequire("./inspect.js").printQuickInfo(info);
  return text === "any" ? undefined : text;
}

/** A library's function as it was declared. The compiler would spell out every key of a scenario first. */
function functionText(cell: CheckedCell, name: TypeScript.Node): string | undefined {
  const { ts, checker } = cell;
  const symbol = checker.getTypeAtLocation(name).getSymbol();
  const declared = symbol?.declarations?.filter(
    (each) => (ts.isFunctionDeclaration(each) || ts.isMethodDeclaration(each)) && !each.body,
  );
  if (!symbol || !declared?.length) return undefined;
  const signatures = declared.map((each) => each.getText().replace(/^(export |declare )+|;$/g, ""));
  return paragraphs(signatures.join("\n"), docOf(cell, symbol), ...tagsOf(cell, symbol));
}

function keyText(cell: CheckedCell, name: string, key: TypeScript.Symbol): string | undefined {
  const declared = (key.declarations?.[0] as TypeScript.PropertySignature | undefined)?.type?.getText();
  const type = declared ?? cell.checker.typeToString(cell.typeOf(key));
  const choices = cell.choicesOf(key).filter((choice) => !type.includes(`"${choice}"`));
  const choiceList = choices.length > 0 ? `Names: ${choices.join(", ")}` : "";
  return paragraphs(`${name}: ${type}`, docOf(cell, key), ...tagsOf(cell, key), choiceList);
}

/** A line for each key that an object may have. */
function keysText(cell: CheckedCell, object: TypeScript.ObjectLiteralExpression): string {
  const keys = [...keysAllowed(cell, object)];
  const width = Math.max(...keys.map(([name]) => name.length));
  return keys.map(([name, key]) => `${name.padEnd(width)}  ${docOf(cell, key)}`.trimEnd()).join("\n");
}

function docOf({ ts, checker }: CheckedCell, symbol: TypeScript.Symbol): string {
  const text = ts.displayPartsToString(symbol.getDocumentationComment(checker));
  return text.replace(/\{@link (\S+?)\s*\}/g, "$1").replace(/\s+/g, " ");
}

function tagsOf({ ts, checker }: CheckedCell, symbol: TypeScript.Symbol): string[] {
  return symbol.getJsDocTags(checker).map(({ name, text }) => `${name}: ${ts.displayPartsToString(text)}`);
}
