import { createRequire } from "node:module";
import { join } from "node:path";

/** One Jupyter output: the same content in several MIME types, of which a viewer shows the richest. */
export interface Display {
  data: Record<string, unknown>;
  metadata: Record<string, unknown>;
}

/** These HTML classes keep MathJax from reading dollar signs in users' text as mathematics. */
export const NOT_MATHEMATICS = "tex2jax_ignore mathjax_ignore";

type DisplayWriter = (content: Display & { transient: { display_id?: string } }, update: boolean) => void;

/**
 * The running kernel's writer. tslab's public API sends one MIME type at a time, so this reaches
 * into the module behind it, in whichever copy of tslab is running.
 */
function kernelWriter(): DisplayWriter | undefined {
  if (!("__tslab__" in globalThis)) return undefined;
  return Object.entries(createRequire(import.meta.url).cache)
    .filter(([path]) => path.endsWith(join("tslab", "dist", "jupyter.js")))
    .map(([, module]) => module?.exports.lastWriteDisplayData)
    .find(Boolean);
}

/** Whether this code runs in a notebook's cell. */
export function inNotebook(): boolean {
  return kernelWriter() !== undefined;
}

/** Adds an output to the running cell. Give it an id to be able to update it. */
export function display(content: Display, id?: string): void {
  kernelWriter()?.({ ...content, transient: { display_id: id } }, false);
}

/** Replaces the output that was displayed with this id. */
export function updateDisplay(content: Display, id: string): void {
  kernelWriter()?.({ ...content, transient: { display_id: id } }, true);
}
