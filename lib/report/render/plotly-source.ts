import { readFile } from "node:fs/promises";
import { createRequire } from "node:module";

/** The text of the plotly.js bundle, to run in jsdom or to put in a page. */
export function plotlySource(): Promise<string> {
  return readFile(createRequire(import.meta.url).resolve("plotly.js-dist"), "utf8");
}
