// Compiles lib/ into dist/. The compiler never removes the output of a file that has moved or gone, so where
// there is any, this starts afresh: it would otherwise be packed, and tests could import it.
import { spawnSync } from "node:child_process";
import { existsSync, readdirSync, rmSync } from "node:fs";
import { join } from "node:path";
import { fileURLToPath } from "node:url";

const root = fileURLToPath(new URL("..", import.meta.url));
const dist = join(root, "dist");

const built = existsSync(dist) ? readdirSync(dist, { recursive: true }) : [];
const sources = built.filter((file) => file.endsWith(".js")).map((file) => file.replace(/js$/, "ts"));
if (sources.some((file) => !existsSync(join(root, "lib", file)))) rmSync(dist, { recursive: true });

// By its path, because the `tsc` that npm links is the older compiler inside tslab.
const compile = ["node_modules/typescript/bin/tsc", ...process.argv.slice(2)];
process.exitCode = spawnSync(process.execPath, compile, { cwd: root, stdio: "inherit" }).status ?? 1;
