// The way in to tslab's own modules, which the kernel changes before it starts them.
import { createRequire } from "node:module";

/** Loads a module as tslab itself would, such as "./executor.js" or "zeromq". */
export const tslabRequire: NodeJS.Require = createRequire(createRequire(import.meta.url).resolve("tslab"));
