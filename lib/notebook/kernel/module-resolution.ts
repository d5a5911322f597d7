// tslab finds modules and types only in the node_modules above the notebook. This lets a notebook
// in any folder import this package and its dependencies. A project's own installation comes first.
import { existsSync } from "node:fs";
import Module, { createRequire } from "node:module";
import { join, relative } from "node:path";
import { packageRoot } from "../package-root.js";

const PACKAGE = "ordered-sensing";
const ourRequire = createRequire(import.meta.url);

/** Whether a notebook in this folder finds the package without help. */
export function isInstalledAbove(folder: string): boolean {
  return moduleFolders(folder).some((modules) => existsSync(join(modules, PACKAGE, "package.json")));
}

/** The compiler options with which a notebook in this folder finds our types. */
export function pathsToOurTypes(folder: string): object {
  const searched = [...moduleFolders(folder), ...moduleFolders(packageRoot)];
  // Only relative patterns also work in reverse, to name the inferred type of a cell's variable.
  const paths = {
    [PACKAGE]: ["dist/index.d.ts"],
    [`${PACKAGE}/dist/*`]: ["dist/*"],
    "*": searched.map((modules) => join(relative(packageRoot, modules), "*")),
  };
  return { paths, pathsBasePath: packageRoot };
}

/** Makes `require` look among our modules for a package that it does not find. */
export function fallBackOnOurModules(): void {
  const load = Module.prototype.require;
  Module.prototype.require = function (this: NodeJS.Module | undefined, id: string) {
    const isBare = /^[@\w]/.test(id);
    const isMissing = isBare && this?.filename && !resolved(createRequire(this.filename), id);
    return load.call(this, (isMissing && resolved(ourRequire, id)) || id);
  };
}

function moduleFolders(folder: string): string[] {
  const candidates = createRequire(join(folder, "index.js")).resolve.paths(PACKAGE) ?? [];
  return candidates.filter((path) => path.endsWith("node_modules") && existsSync(path));
}

function resolved(from: NodeJS.Require, id: string): string | undefined {
  try {
    return from.resolve(id);
  } catch {
    return undefined;
  }
}
