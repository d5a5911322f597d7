// Installs and builds what `npm start` and `npm test` need, using only Node and npm.
// Its chatter goes to standard error, so that a command's results stay alone on standard output.
import { spawnSync } from "node:child_process";
import { statSync } from "node:fs";
import { fileURLToPath } from "node:url";

const root = fileURLToPath(new URL("..", import.meta.url));

function changedAt(path) {
  return statSync(root + path, { throwIfNoEntry: false })?.mtimeMs ?? 0;
}

function run(command, args, shell = false) {
  const { status } = spawnSync(command, args, { cwd: root, stdio: ["ignore", 2, 2], shell });
  if (status !== 0) process.exit(status ?? 1);
}

// lib/cli/program.ts has the same check, but is not built yet.
if (!process.features.require_module) {
  console.error(`Node must be 22.12 or later, or 20.19 or a later 20 (got ${process.versions.node})`);
  process.exit(1);
}

if (changedAt("node_modules/.package-lock.json") < changedAt("package-lock.json")) {
  // npm is a batch file on Windows, which only a shell can start.
  run("npm", ["ci", "--include=dev"], process.platform === "win32");
}
run(process.execPath, [".ci/build.mjs"]);
