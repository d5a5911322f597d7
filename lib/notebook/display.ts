import { runningKernel } from "./running-kernel.js";

/** One Jupyter output: the same content in several MIME types, of which a viewer shows the richest. */
export interface Display {
  data: Record<string, unknown>;
  metadata: Record<string, unknown>;
}

/** These HTML classes keep MathJax from reading dollar signs in users' text as mathematics. */
export const NOT_MATHEMATICS = "tex2jax_ignore mathjax_ignore";

/** Whether this code runs in a notebook's cell. */
export function inNotebook(): boolean {
  return runningKernel() !== undefined;
}

/** Adds an output to the running cell, where tslab's own API takes one MIME type. An id lets it be updated. */
export function display(content: Display, id?: string): void {
  runningKernel()?.lastWriteDisplayData({ ...content, transient: { display_id: id } }, false);
}

/** Replaces the output that was displayed with this id. */
export function updateDisplay(content: Display, id: string): void {
  runningKernel()?.lastWriteDisplayData({ ...content, transient: { display_id: id } }, true);
}
