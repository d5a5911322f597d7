import { dirname } from "node:path";
import vm from "node:vm";
import { Worker } from "node:worker_threads";
import { configureCompiler } from "./compiler.js";
import type { Addresses } from "./connection.js";
import { showLastValues } from "./last-value.js";
import { fallBackOnOurModules, isInstalledAbove, pathsToOurTypes } from "./module-resolution.js";
import { mendSockets } from "./sockets.js";
import { tslabRequire } from "./tslab.js";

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

const [configPath = "", runner] = process.argv.slice(2);
if (runner) {
  const workerData = { runner: Number(runner), scratch: dirname(configPath) };
  new Worker(new URL("watchdog.js", import.meta.url), { workerData }).unref();
}
const isOutsideProject = !isInstalledAbove(process.cwd());
if (isOutsideProject) fallBackOnOurModules();
configureCompiler(process.cwd(), isOutsideProject ? pathsToOurTypes(process.cwd()) : {});
mendSockets(tslabRequire("zeromq"));
if (runner) announceAddresses();
keepErrorsPlain();
showLastValues();
tslabRequire("./main.js").startKernel({ configPath, enableFindLocal: false });
