// Compiles lib/ into dist/. The compiler never removes the output of a file that has moved or gone, so where
// there is any, this starts afresh: it would otherwise be packed, and tests could import it.
import { spawnSync } from "node:child_process";
import { existsSync, readdirSync, rmSync, statSync } from "node:fs";
import { join } from "node:path";
import { fileURLToPath } from "node:url";

const root = fileURLToPath(new URL("..", import.meta.url));
const dist = join(root, "dist");

const built = existsSync(dist) ? readdirSync(dist, { recursive: true }) : [];
const hasSource = (file) =>
  ["ts", "d.ts"].some((end) => existsSync(join(root, "lib", file.slice(0, -2) + end)));
if (!built.filter((file) => file.endsWith(".js")).every(hasSource)) rmSync(dist, { recursive: true });

function run(...command) {
  const { status } = spawnSync(process.execPath, command, { cwd: root, stdio: "inherit" });
  if (status !== 0) process.exit(status ?? 1);
}

const changedAt = (path) => statSync(path, { throwIfNoEntry: false })?.mtimeMs ?? 0;
const compiler = join(root, ".ci/compile-loops.mjs");
for (const loops of ["evaluation/exact/histogram/bins", "evaluation/simulation/block/kernel"]) {
  const source = join(root, "lib", `${loops}.as.ts`);
  const compiled = join(dist, `${loops}-compiled.js`);
  if (changedAt(compiled) <= Math.max(changedAt(source), changedAt(compiler)))
    run(compiler, source, compiled);
}

// By its path, because the `tsc` that npm links is the older compiler inside tslab.
run("node_modules/typescript/bin/tsc", ...process.argv.slice(2));

const explorer = join(dist, "explorer/explorer.html");
const parts = ["dist/.tsbuildinfo", "lib/explorer/page.html", "lib/explorer/page.css", "package.json"];
if (parts.some((part) => changedAt(explorer) <= changedAt(join(root, part))))
  run(".ci/build-explorer.mjs", explorer);
