import { readdirSync, readFileSync, statSync } from "node:fs";
import { join } from "node:path";

/** The text of a notebook with these cells. One that starts with "# " is Markdown. */
export function notebookOf(...sources: string[]): string {
  const cells = sources.map((source, index) =>
    source.startsWith("# ")
      ? { cell_type: "markdown", id: `c${index}`, metadata: {}, source }
      : { cell_type: "code", id: `c${index}`, metadata: {}, source, execution_count: null, outputs: [] },
  );
  return JSON.stringify({ cells, metadata: {}, nbformat: 4, nbformat_minor: 5 });
}

/** The outputs of each cell of the notebook at this path. */
export function outputsOf(...path: string[]) {
  return JSON.parse(readFileSync(join(...path), "utf8")).cells.map((cell) => cell.outputs ?? []);
}

/** Every file under a folder with its size and time of change, to show that nothing was written. */
export function snapshot(folder: string): Record<string, string> {
  const entries = readdirSync(folder, { recursive: true, withFileTypes: true }).filter((entry) =>
    entry.isFile(),
  );
  const paths = entries.map((entry) => join(entry.parentPath, entry.name));
  return Object.fromEntries(paths.map((path) => [path, `${statSync(path).size} ${statSync(path).mtimeMs}`]));
}
