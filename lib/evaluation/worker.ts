/** What a thread of the pool runs. */
import { InputError } from "../input/input-error.js";
import type { Reply, Task } from "./pool.js";

export default async function runTask({ module, exportName, input }: Task): Promise<Reply> {
  const exports: Record<string, (input: unknown) => unknown> = await import(`../${module}`);
  try {
    return { output: await exports[exportName](input) };
  } catch (error) {
    if (error instanceof InputError) return { badInput: error.message };
    throw error;
  }
}
