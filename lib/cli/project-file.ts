/** The package.json that `init` gives to a folder that has none. */
import { existsSync, readFileSync } from "node:fs";
import { basename, dirname, join, relative, resolve, sep } from "node:path";
import { parse } from "jsonc-parser";
import { packageRoot } from "../notebook/package-root.js";

/** The parts of a package.json that matter here. */
export interface ProjectFile {
  private?: boolean;
  dependencies?: Record<string, string>;
  devDependencies?: Record<string, string>;
  overrides?: Record<string, string>;
}

/** The package.json in a folder, if it has one. */
export function readProjectFile(folder: string): ProjectFile | undefined {
  const path = join(folder, "package.json");
  return existsSync(path) ? (parse(readFileSync(path, "utf8")) ?? {}) : undefined;
}

/** What takes the place of danfo's xlsx. npm heeds only the outermost project's overrides, so each needs its own. */
export function xlsxOverride(): string {
  return String(readProjectFile(packageRoot)?.overrides?.xlsx);
}

/**
 * Where npm can get this very package for a project in `folder`: the checkout that is running, or what the
 * project that installed it asked for. A bare version is never guessed, since a registry may hold another's code.
 */
function sourceFor(folder: string): string | undefined {
  const local = (path: string): string | undefined =>
    existsSync(path) ? `file:${relative(folder, path).replaceAll(sep, "/") || "."}` : undefined;
  if (basename(dirname(packageRoot)) !== "node_modules") return local(packageRoot);
  const host = resolve(packageRoot, "../..");
  const { dependencies, devDependencies } = readProjectFile(host) ?? {};
  const source = { ...devDependencies, ...dependencies }["ordered-sensing"];
  return source?.startsWith("file:") ? local(resolve(host, source.slice("file:".length))) : source;
}

/** A package.json for this folder, which is given by its real path. */
export function newProjectFile(folder: string): ProjectFile {
  const source = sourceFor(folder);
  return {
    private: true,
    ...(source && { dependencies: { "ordered-sensing": source } }),
    overrides: { xlsx: xlsxOverride() },
  };
}
