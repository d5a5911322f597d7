// The way in to tslab's own modules, which the kernel changes before it starts them.
import { createRequire } from "node:module";

/** Loads a module as tslab itself would, such as "./executor.js" or "zeromq". */
export const tslabRequire: NodeJS.Require = createRequire(createRequire(import.meta.url).resolve("tslab"));

/** The file as which tslab compiles a cell, in the notebook's folder. It puts one line before the cell's code. */
export const CELL_FILE = "__tslab__.ts";

/** The file in which tslab declares the variables of earlier cells. At run time they live in `exports`. */
export const EARLIER_CELLS = "__prev__.d.ts";
