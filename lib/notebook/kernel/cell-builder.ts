// A plainer stand-in for TypeScript's incremental builder. That one works out how every file depends on every other,
// twice for each cell, though tslab only asks which files a cell imports.
import type TypeScript from "typescript";

/** What the compiler keeps out of its declarations. tslab pins its version. */
interface Internals {
  createAbstractBuilder: TypeScript.CreateProgram<TypeScript.BuilderProgram>;
  bindSourceFile(file: TypeScript.SourceFile, options: TypeScript.CompilerOptions): void;
}

interface Resolved {
  resolvedModules?: {
    forEach(visit: (found: TypeScript.ResolvedModuleWithFailedLookupLocations) => void): void;
  };
}

/** A file's name, and those of all that it imports, directly or not. */
function dependenciesOf(start: TypeScript.SourceFile, program: TypeScript.BuilderProgram): string[] {
  const names = new Set([start.fileName]);
  for (const name of names) {
    (program.getSourceFile(name) as Resolved).resolvedModules?.forEach(({ resolvedModule }) => {
      const file = resolvedModule && program.getSourceFile(resolvedModule.resolvedFileName);
      if (file) names.add(file.fileName);
    });
  }
  return [...names];
}

export function cellBuilder(
  compiler: typeof TypeScript,
): TypeScript.CreateProgram<TypeScript.BuilderProgram> {
  const ts = compiler as unknown as Internals;
  return (...inputs) => {
    const builder = ts.createAbstractBuilder(...inputs);
    // tslab reads a cell's variables before anything checks the cell.
    for (const file of builder.getSourceFiles()) ts.bindSourceFile(file, builder.getCompilerOptions());
    builder.getAllDependencies = (file) => dependenciesOf(file, builder);
    return builder;
  };
}
