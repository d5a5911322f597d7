import type TypeScript from "typescript";

/** The part of a declaration file that concerns the chosen names, with a statement for each name. */
export function declarationsOf(
  ts: typeof TypeScript,
  text: string,
  chosen: (name: string) => boolean,
): string {
  const file = ts.createSourceFile("cells.d.ts", text, ts.ScriptTarget.Latest, true);
  return file.statements
    .flatMap((statement) => namesIn(ts, statement))
    .flatMap(([name, declaration]) => (chosen(name) ? [`${declaration}\n`] : []))
    .join("");
}

type Declared = [name: string, declaration: string];

function namesIn(ts: typeof TypeScript, statement: TypeScript.Statement): Declared[] {
  if (ts.isVariableStatement(statement)) {
    const list = statement.declarationList;
    const keyword = list.getFirstToken()?.getText();
    return list.declarations.map((each) => [each.name.getText(), `declare ${keyword} ${each.getText()};`]);
  }
  if (ts.isImportDeclaration(statement) && statement.importClause) {
    const { name, namedBindings, isTypeOnly } = statement.importClause;
    const imported = (local: TypeScript.Identifier, clause: string): Declared => [
      local.text,
      `import ${isTypeOnly ? "type " : ""}${clause} from ${statement.moduleSpecifier.getText()};`,
    ];
    const names = name ? [imported(name, name.text)] : [];
    if (!namedBindings) return names;
    if (ts.isNamespaceImport(namedBindings))
      return [...names, imported(namedBindings.name, namedBindings.getText())];
    return [...names, ...namedBindings.elements.map((each) => imported(each.name, `{ ${each.getText()} }`))];
  }
  const { name } = statement as TypeScript.DeclarationStatement;
  return [[name?.text ?? "", statement.getFullText().trim()]];
}
