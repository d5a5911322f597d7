import type { Format } from "./format.js";

/** A made-up format: each byte is one slot's linear power. */
export const byteLog: Format = {
  options: [],
  recognises: ({ path }) => path.endsWith(".bytelog"),
  async read(source) {
    const power = Float64Array.from(await source.whole(1));
    const unknown = Array<null>(power.length).fill(null);
    return {
      tracks: [{ receivers: [""], power: [power], truth: unknown, times: unknown }],
      unit: "linear",
      warnings: [],
      format: "a byte log",
      slots: "a byte each",
      unitReason: "the format says so",
      truth: null,
      skipped: [],
      missingValues: [],
      named: false,
    };
  },
};
