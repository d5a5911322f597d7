/** Densities from which the tests build signals of their own, and the check of those against a built-in signal. */
import { expectWithin } from "./agreement.js";

export const logNormal = (x) => -(x * x + Math.log(2 * Math.PI)) / 2;
export const normal = (x) => Math.exp(logNormal(x));
export const exponential = (x, mean = 1) => (x < 0 ? 0 : Math.exp(-x / mean) / mean);

/** Two models give the LLR the same tails, to this share of their logs. */
export function expectSameTails(model, reference, share: number): void {
  for (const truth of ["free", "busy"]) {
    for (const y of [-0.5, -0.3, 0, 2, 25]) {
      const [found, expected] = [model, reference].map((each) => each.logTails(y, truth));
      for (const side of ["below", "above"])
        expectWithin(
          found[side],
          expected[side],
          share * Math.max(1, -expected[side]),
          `${truth} ${side} ${y}`,
        );
    }
  }
}
