// Compiles lib/ into dist/. The compiler never removes the output of a file that has moved or gone, so where
// there is any, this starts afresh: it would otherwise be packed, and tests could import it.
import { spawnSync } from "node:child_process";
import { existsSync, readdirSync, rmSync, statSync } from "node:fs";
import { join } from "node:path";
import { fileURLToPath } from "node:url";

const root = fileURLToPath(new URL("..", import.meta.url));
const dist = join(root, "dist");

const built = existsSync(dist) ? readdirSync(dist, { recursive: true }) : [];
const sources = built.filter((file) => file.endsWith(".js")).map((file) => file.replace(/js$/, "ts"));
if (sources.some((file) => !existsSync(join(root, "lib", file)))) rmSync(dist, { recursive: true });

function run(...command) {
  const { status } = spawnSync(process.execPath, command, { cwd: root, stdio: "inherit" });
  if (status !== 0) process.exit(status ?? 1);
}

// The one file of AssemblyScript becomes WebAssembly, with no runtime of its own and in memory that it is given.
const source = "lib/evaluation/exact/histogram/bins.as.ts";
const wasm = "dist/evaluation/exact/histogram/bins.wasm";
const changedAt = (path) => statSync(join(root, path), { throwIfNoEntry: false })?.mtimeMs ?? 0;
if (changedAt(wasm) <= changedAt(source)) {
  const flags = "-O3 --enable simd --runtime stub --importMemory --noExportMemory --noAssert".split(" ");
  run("node_modules/assemblyscript/bin/asc.js", source, "--outFile", wasm, ...flags);
}

// By its path, because the `tsc` that npm links is the older compiler inside tslab.
run("node_modules/typescript/bin/tsc", ...process.argv.slice(2));
