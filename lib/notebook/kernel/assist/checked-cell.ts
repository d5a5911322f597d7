// A cell as the compiler has read it: its syntax, and the keys and values that its types allow.
import { dirname, join } from "node:path";
import type TypeScript from "typescript";
import { EARLIER_CELLS } from "../tslab.js";

/** Put it after the declarations of earlier cells, and {@link CheckedCell.libraryType} can find the library. */
export const LIBRARY_IMPORT = '\nimport {} from "ordered-sensing";';

/** What the compiler keeps out of its declarations. tslab pins its version. */
interface Internals {
  findPrecedingToken(position: number, file: TypeScript.SourceFile): TypeScript.Node | undefined;
}

/** Offsets are counted in the cell's own code. */
export class CheckedCell {
  readonly file: TypeScript.SourceFile;

  constructor(
    readonly ts: typeof TypeScript,
    private readonly program: TypeScript.Program,
    path: string,
  ) {
    this.file = program.getSourceFile(path) as TypeScript.SourceFile;
  }

  get checker(): TypeScript.TypeChecker {
    return this.program.getTypeChecker();
  }

  /** Where the cell's code starts in its file. */
  private get origin(): number {
    return this.file.getLineStarts()[1];
  }

  startOf(node: TypeScript.Node): number {
    return node.getStart(this.file) - this.origin;
  }

  endOf(node: TypeScript.Node): number {
    return node.end - this.origin;
  }

  /** The last token that starts before an offset. */
  tokenBefore(offset: number): TypeScript.Node | undefined {
    const token = (this.ts as unknown as Internals).findPrecedingToken(offset + this.origin, this.file);
    return token && this.startOf(token) >= 0 ? token : undefined;
  }

  /** A node and all that enclose it, innermost first. */
  lineage(node: TypeScript.Node | undefined): TypeScript.Node[] {
    return node && !this.ts.isSourceFile(node) ? [node, ...this.lineage(node.parent)] : [];
  }

  /** The object of which a token is a key, if it is one. */
  objectKeyedBy(token: TypeScript.Node): TypeScript.ObjectLiteralExpression | undefined {
    const { parent } = token;
    const isKey = this.ts.isObjectLiteralElementLike(parent) && parent.name === token;
    return isKey && this.ts.isObjectLiteralExpression(parent.parent) ? parent.parent : undefined;
  }

  /** The keys that an object has been given, as far as they are plain names. */
  keysGiven({ properties }: TypeScript.ObjectLiteralExpression): string[] {
    return properties.flatMap(({ name }) => (name && "text" in name ? [name.text] : []));
  }

  /** The kinds of object that a type allows: not its lists, functions or plain values. */
  shapesOf(type: TypeScript.Type | undefined): TypeScript.Type[] {
    const isShape = (member: TypeScript.Type): boolean =>
      member.isIntersection()
        ? member.types.every(isShape)
        : (member.flags & this.ts.TypeFlags.Object) !== 0 && !member.getNumberIndexType();
    return membersOf(type).filter(isShape);
  }

  /** The keys that the place of an expression allows it to have. */
  keysExpected(expression: TypeScript.Expression): Map<string, TypeScript.Symbol> {
    const keys = this.shapesOf(this.checker.getContextualType(expression)).flatMap((shape) =>
      shape.getProperties(),
    );
    return new Map(keys.map((key) => [key.name, key]));
  }

  typeOf(key: TypeScript.Symbol): TypeScript.Type {
    return this.checker.getTypeOfSymbolAtLocation(key, this.file);
  }

  /** The names that a key takes as its value, such as those of the schemes. */
  choicesOf(key: TypeScript.Symbol): string[] {
    return membersOf(this.typeOf(key)).flatMap((member) => (member.isStringLiteral() ? [member.value] : []));
  }

  /** The type of something that the library exports. */
  libraryType(name: string): TypeScript.Type | undefined {
    const { ts, checker } = this;
    const earlier = this.program.getSourceFile(join(dirname(this.file.fileName), EARLIER_CELLS));
    const specifier = earlier?.statements.findLast(ts.isImportDeclaration)?.moduleSpecifier;
    const library = specifier && checker.getSymbolAtLocation(specifier);
    const exported = library && checker.tryGetMemberInModuleExports(name, library);
    if (!exported) return undefined;
    const symbol = checker.getAliasedSymbol(exported);
    return symbol.flags & ts.SymbolFlags.Type ? checker.getDeclaredTypeOfSymbol(symbol) : this.typeOf(symbol);
  }
}

function membersOf(type: TypeScript.Type | undefined): readonly TypeScript.Type[] {
  if (!type) return [];
  return type.isUnion() ? type.types : [type];
}
