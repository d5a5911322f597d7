// The kernel's program. Its arguments are a connection file and, if our own runner started it, the runner's process id.
import { dirname } from "node:path";
import { Worker } from "node:worker_threads";
import { Cells } from "./cells.js";
import { Compiler } from "./compiler.js";
import { fallBackOnOurModules, isInstalledAbove, pathsToOurTypes } from "./module-resolution.js";
import { answersFrom } from "./requests.js";
import { KernelServer } from "./server.js";

const [connectionFile = "", runner] = process.argv.slice(2);
if (runner) {
  const workerData = { runner: Number(runner), scratch: dirname(connectionFile) };
  new Worker(new URL("watchdog.js", import.meta.url), { workerData }).unref();
}
// A stack must reach from deep in a library to the cell that called it.
Error.stackTraceLimit = 50;

const folder = process.cwd();
const isOutsideProject = !isInstalledAbove(folder);
if (isOutsideProject) fallBackOnOurModules();
const cells = new Cells(folder, new Compiler(folder, isOutsideProject ? pathsToOurTypes(folder) : {}));
const server = new KernelServer(connectionFile, answersFrom(cells));

process.on("SIGINT", () => cells.interrupt());
process.on("uncaughtException", (error) => console.error("UncaughtException:", cells.describe(error)));
process.on("unhandledRejection", (error) =>
  console.error("UnhandledPromiseRejection:", cells.describe(error)),
);
if (runner) process.send?.(server.addresses, () => process.disconnect());
