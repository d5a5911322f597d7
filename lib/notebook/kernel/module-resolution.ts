import { existsSync } from "node:fs";
import Module, { createRequire } from "node:module";
import { dirname, join } from "node:path";
import { packageRoot } from "../package-root.js";

const PACKAGE = "ordered-sensing";
const ourRequire = createRequire(import.meta.url);

/**
 * tslab finds modules and types only in the node_modules above the notebook. This lets a notebook
 * in any folder import this package and its dependencies. A project's own installation comes first.
 */
export function resolveFromAnyFolder(tslabRequire: NodeJS.Require): void {
  // Left alone, tslab would also parse every package in @types before the first cell.
  const nodeTypes = dirname(tslabRequire.resolve("@types/node/package.json"));
  const options = { types: ["node"], typeRoots: [dirname(nodeTypes)] };
  if (isInstalledAbove(process.cwd())) {
    addCompilerOptions(tslabRequire, options);
    return;
  }
  const searched = [...moduleFolders(process.cwd()), ...moduleFolders(packageRoot)];
  const paths = {
    [PACKAGE]: [packageRoot],
    [`${PACKAGE}/*`]: [join(packageRoot, "*")],
    "*": searched.map((folder) => join(folder, "*")),
  };
  addCompilerOptions(tslabRequire, { ...options, paths, pathsBasePath: packageRoot });
  fallBackOnOurModules();
}

function moduleFolders(folder: string): string[] {
  const candidates = createRequire(join(folder, "index.js")).resolve.paths(PACKAGE) ?? [];
  return candidates.filter((path) => path.endsWith("node_modules") && existsSync(path));
}

function isInstalledAbove(folder: string): boolean {
  return moduleFolders(folder).some((modules) => existsSync(join(modules, PACKAGE, "package.json")));
}

/** tslab reads no tsconfig.json, so the options are added where it hands its own to the compiler. */
function addCompilerOptions(tslabRequire: NodeJS.Require, added: object): void {
  const path = tslabRequire.resolve("@tslab/typescript-for-tslab");
  const compiler = tslabRequire(path);
  (tslabRequire.cache[path] as NodeJS.Module).exports = {
    ...compiler,
    createWatchCompilerHost: (files: string[], options: object, ...rest: unknown[]) =>
      compiler.createWatchCompilerHost(files, { ...options, ...added }, ...rest),
  };
}

function fallBackOnOurModules(): void {
  const load = Module.prototype.require;
  Module.prototype.require = function (this: NodeJS.Module | undefined, id: string) {
    const isBare = /^[@\w]/.test(id);
    const isMissing = isBare && this?.filename && !resolved(createRequire(this.filename), id);
    return load.call(this, (isMissing && resolved(ourRequire, id)) || id);
  };
}

function resolved(from: NodeJS.Require, id: string): string | undefined {
  try {
    return from.resolve(id);
  } catch {
    return undefined;
  }
}
