import { readFile } from "node:fs/promises";
import { z } from "zod";
import { decodeText } from "../../input/decode-text.js";
import { InputError } from "../../input/input-error.js";
import { isRecord } from "../../report/rows.js";

const cellSchema = z.looseObject({
  cell_type: z.enum(["code", "markdown", "raw"]),
  metadata: z.looseObject({}).default({}),
  source: z.union([z.string(), z.array(z.string())]),
});

const notebookSchema = z.looseObject({
  nbformat: z.literal(4, "must be 4"),
  cells: z.array(cellSchema),
  metadata: z
    .looseObject({ kernelspec: z.looseObject({ language: z.string().optional() }).optional() })
    .default({}),
});

/** A notebook in nbformat 4. Fields that we do not use pass through unchanged. */
export type Notebook = z.infer<typeof notebookSchema>;
export type NotebookCell = z.infer<typeof cellSchema>;

/** Reads a notebook, or says in one line why the file is not one. */
export async function readNotebook(path: string): Promise<Notebook> {
  let json: unknown;
  try {
    json = JSON.parse(decodeText(await readFile(path)));
  } catch (error) {
    throw new InputError(`${path} must be a notebook, saved as JSON (${(error as Error).message})`);
  }
  const { data, error } = notebookSchema.safeParse(json);
  if (data) return data;
  const [issue] = error.issues;
  throw new InputError(`${path} must be a notebook (${issue.path.join(".") || "file"}: ${issue.message})`);
}

/** A notebook's text as Jupyter itself saves it, so that saving it there changes little. */
export function formatNotebook(notebook: Notebook): string {
  const sortKeys = (_: string, value: unknown) =>
    isRecord(value) ? Object.fromEntries(Object.entries(value).sort(([a], [b]) => (a < b ? -1 : 1))) : value;
  return `${JSON.stringify(notebook, sortKeys, 1)}\n`;
}

/** A cell's text. */
export function sourceOf(cell: NotebookCell): string {
  return [cell.source].flat().join("");
}
