// The kernel's process, for Jupyter and for the runner alike: node tslab-kernel.js CONNECTION_FILE [RUNNER_PID]
import { createRequire } from "node:module";
import { dirname } from "node:path";
import { Worker } from "node:worker_threads";
import { resolveFromAnyFolder } from "./module-resolution.js";

const [configPath = "", runner] = process.argv.slice(2);
const tslabRequire = createRequire(createRequire(import.meta.url).resolve("tslab"));

/** tslab does not await its sends, so with the default options a burst of output loses messages. */
function neverDropOutput(): void {
  const zeromq = tslabRequire("zeromq");
  zeromq.Publisher = class extends zeromq.Publisher {
    constructor() {
      super({ sendTimeout: 0, sendHighWaterMark: 0 });
    }
  };
}

if (runner) {
  const workerData = { runner: Number(runner), scratch: dirname(configPath) };
  new Worker(new URL("watchdog.js", import.meta.url), { workerData }).unref();
}
neverDropOutput();
resolveFromAnyFolder(tslabRequire);
tslabRequire("./main.js").startKernel({ configPath, enableFindLocal: false });
