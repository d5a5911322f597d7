import * as z from "zod";
import { defaultProgress } from "./default-progress.js";

/** A public function's options, with a notebook's bar if they have no listener. Bad ones are left for their check. */
export function withDefaultProgress<Options>(options: Options): Options {
  if (!z.util.isObject(options) || options.onProgress !== undefined) return options;
  return { ...options, onProgress: defaultProgress() };
}
