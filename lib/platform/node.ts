import { isUtf8 } from "node:buffer";
import { createRequire } from "node:module";
import { availableParallelism } from "node:os";
import { setImmediate } from "node:timers/promises";
import { hasRoomForWebAssembly } from "./node-addresses.js";
import { runInThread, usableThreads } from "./node-threads.js";
import type { Platform } from "./platform.js";

const require = createRequire(import.meta.url);

export const platform: Platform = {
  cores: availableParallelism,
  usableThreads,
  runInThread,
  hasRoomForWebAssembly,
  letEventsThrough: () => setImmediate(),
  onInterrupt(listener) {
    // Outside a tslab kernel, an interrupt ends the process as usual.
    if ("__tslab__" in globalThis) process.on("SIGINT", listener);
    return () => process.off("SIGINT", listener);
  },
  environmentVariable: (name) => process.env[name],
  isUtf8,
  jstat: () => require("jstat"),
  levenshtein: () => require("fastest-levenshtein"),
};
