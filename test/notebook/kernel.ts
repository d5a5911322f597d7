import { onTestFinished } from "vitest";
import { launchKernel } from "../../dist/notebook/kernel/launch.js";
import { temporaryFolder } from "../support/folders.js";

/** A kernel that ends with the test. `run` gives what a cell printed and displayed, and whether it succeeded. */
export async function startKernel(folder = temporaryFolder(), variables = {}) {
  const setting = { folder, scratch: temporaryFolder(), variables };
  const kernel = await launchKernel(setting, new AbortController().signal);
  onTestFinished(kernel.stop);
  const run = async (code, onOutput = (_text, _displays) => {}) => {
    let text = "";
    const displays = [];
    const onMessage = ({ type, content }) => {
      if (type.endsWith("display_data")) displays.push(content.data);
      if (type === "stream") text += content.text;
      onOutput(text, displays);
    };
    const succeeded = await kernel.client.execute(code, onMessage, kernel.died);
    return { succeeded, text, displays };
  };
  return { ...kernel, run };
}
