import { resolve } from "node:path";
import { fileURLToPath } from "node:url";

/** The folder that holds this package: a checkout, or a folder in node_modules. */
export const packageRoot: string = resolve(fileURLToPath(new URL("../..", import.meta.url)));
