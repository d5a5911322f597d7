import { setTimeout as sleep } from "node:timers/promises";
import { onTestFinished } from "vitest";
import { launchKernel } from "../../dist/notebook/kernel/launch.js";
import { temporaryFolder } from "../support/folders.js";

/** A kernel that ends with the test. `run` gives what a cell printed and displayed, and whether it succeeded. */
export async function startKernel(folder = temporaryFolder(), variables = {}) {
  const setting = { folder, scratch: temporaryFolder(), variables };
  const kernel = await launchKernel(setting, new AbortController().signal);
  onTestFinished(kernel.stop);
  const run = async (code, onText = (_text) => {}) => {
    let text = "";
    const displays = [];
    const onMessage = ({ type, content }) => {
      if (type.endsWith("display_data")) displays.push(content.data);
      if (type !== "stream") return;
      text += content.text;
      onText(text);
    };
    const succeeded = await kernel.client.execute(code, onMessage, kernel.died);
    // For 200 ms after a failure, tslab cancels cells as if they had been queued behind it.
    if (!succeeded) await sleep(250);
    return { succeeded, text, displays };
  };
  return { ...kernel, run };
}
