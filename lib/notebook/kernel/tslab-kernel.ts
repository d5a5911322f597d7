// The kernel's process, for Jupyter and for the runner alike: node tslab-kernel.js CONNECTION_FILE [RUNNER_PID]
import { createRequire } from "node:module";
import { dirname } from "node:path";
import vm from "node:vm";
import { Worker } from "node:worker_threads";
import type { Addresses } from "./connection.js";
import { mendEarlierCells } from "./earlier-cells.js";
import { fallBackOnOurModules, isInstalledAbove, pathsToOurTypes } from "./module-resolution.js";
import { mendSockets } from "./sockets.js";

const require = createRequire(import.meta.url);
const tslabRequire = createRequire(require.resolve("tslab"));

/** Tells the runner which ports the kernel took, once it listens on them. */
function announceAddresses(): void {
  const server = tslabRequire("./jupyter.js").ZmqServer.prototype;
  const listen = server.init;
  server.init = async function () {
    await listen.call(this);
    const addresses: Addresses = { shell: this.shell.lastEndpoint, iopub: this.iopub.lastEndpoint };
    process.send?.(addresses, () => process.disconnect());
  };
}

/** Node would put a line of compiled code, with its path, above the message of a cell's error. */
function keepErrorsPlain(): void {
  const run = vm.runInThisContext;
  vm.runInThisContext = (code, options) =>
    run(code, typeof options === "object" ? { ...options, displayErrors: false } : options);
}

/** tslab reads no tsconfig.json, so options are added where it hands its own to the compiler. */
function configureCompiler(added: object): void {
  const path = tslabRequire.resolve("@tslab/typescript-for-tslab");
  const compiler = tslabRequire(path);
  // Left alone, tslab would parse every package in @types before the first cell.
  const nodeTypes = dirname(tslabRequire.resolve("@types/node/package.json"));
  const types = { types: ["node"], typeRoots: [dirname(nodeTypes)] };
  (tslabRequire.cache[path] as NodeJS.Module).exports = {
    ...compiler,
    ...mendEarlierCells(compiler),
    createWatchCompilerHost: (files: string[], options: object, ...rest: unknown[]) =>
      compiler.createWatchCompilerHost(files, { ...options, ...types, ...added }, ...rest),
  };
}

const [configPath = "", runner] = process.argv.slice(2);
if (runner) {
  const workerData = { runner: Number(runner), scratch: dirname(configPath) };
  new Worker(new URL("watchdog.js", import.meta.url), { workerData }).unref();
}
const isOutsideProject = !isInstalledAbove(process.cwd());
if (isOutsideProject) fallBackOnOurModules();
configureCompiler(isOutsideProject ? pathsToOurTypes(process.cwd()) : {});
mendSockets(tslabRequire("zeromq"));
if (runner) announceAddresses();
keepErrorsPlain();
tslabRequire("./main.js").startKernel({ configPath, enableFindLocal: false });
