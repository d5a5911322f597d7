import { readdir } from "node:fs/promises";
import { basename, join } from "node:path";
import { InputError, quote } from "../../input/input-error.js";
import { didYouMean } from "../../input/suggestion.js";
import { type Notebook, readNotebook } from "./notebook-file.js";

const EXTENSION = ".ipynb";

export interface FoundNotebook {
  name: string;
  path: string;
  notebook: Notebook;
}

/**
 * Reads the named notebooks, or with no names all those in TypeScript. Where several folders hold
 * the same name, the first wins. A name may be cut short at a hyphen, as `08` for `08-thresholds`.
 */
export async function findNotebooks(folders: string[], names: string[]): Promise<FoundNotebook[]> {
  const paths = new Map<string, string>();
  for (const folder of [...folders].reverse()) {
    for (const name of await notebookNames(folder)) paths.set(name, join(folder, name + EXTENSION));
  }
  const known = [...paths.keys()].sort();
  const chosen = names.length > 0 ? new Set(names.flatMap((name) => matching(name, known))) : known;
  const found: FoundNotebook[] = [];
  for (const name of chosen) {
    const path = paths.get(name) as string;
    const notebook = await readNotebook(path);
    const language = notebook.metadata.kernelspec?.language ?? "typescript";
    if (/^(type|java)script$/i.test(language)) found.push({ name, path, notebook });
    else if (names.length > 0) throw new InputError(`${path} must be in TypeScript (got ${quote(language)})`);
  }
  return found;
}

/** The names of the notebooks in a folder, which need not exist. */
export async function notebookNames(folder: string): Promise<string[]> {
  const files = await readdir(folder).catch((): string[] => []);
  return files
    .filter((file) => file.endsWith(EXTENSION) && !file.startsWith("."))
    .map((file) => basename(file, EXTENSION));
}

function matching(typed: string, known: string[]): string[] {
  const name = typed.replace(/^(\.[/\\])?notebooks[/\\]/, "").replace(/\.ipynb$/, "");
  const matches = known.includes(name) ? [name] : known.filter((each) => each.startsWith(`${name}-`));
  if (matches.length > 0) return matches;
  throw new InputError(`there is no notebook ${quote(typed)}: ${didYouMean(name, known)}`);
}
