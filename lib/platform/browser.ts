import * as levenshtein from "fastest-levenshtein";
// @ts-expect-error: jstat ships no types.
import jstat from "jstat";
import type { Platform } from "./platform.js";

/** A timer would wait 4 ms or more, and a second in a hidden tab. A message does not. */
function letEventsThrough(): Promise<void> {
  return new Promise((resolve) => {
    const { port1, port2 } = new MessageChannel();
    port1.onmessage = () => {
      port1.close();
      resolve();
    };
    port2.postMessage(undefined);
  });
}

function isUtf8(bytes: Uint8Array): boolean {
  try {
    new TextDecoder("utf-8", { fatal: true }).decode(bytes);
    return true;
  } catch {
    return false;
  }
}

/** A bundle has no modules for a thread to load, so a page starts its own workers, each with the library. */
export const platform: Platform = {
  cores: () => 1,
  usableThreads: () => 1,
  runInThread: () => Promise.reject(new Error("the library starts no threads in a browser")),
  hasRoomForWebAssembly: () => true,
  letEventsThrough,
  onInterrupt: () => () => undefined,
  environmentVariable: () => undefined,
  isUtf8,
  jstat: () => jstat,
  levenshtein: () => levenshtein,
};
