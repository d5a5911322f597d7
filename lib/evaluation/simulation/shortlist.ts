/**
 * Of many sensors, only the K with the largest magnitudes can be heard. A sensor's LLR rises with its random
 * word, so one comparison shows whether it may pass a cutoff, and most LLRs need never be worked out.
 */
import type { Distribution } from "../../numerics/distribution.js";
import { FINE_STEPS } from "../../numerics/quantile-table.js";
import { boundary } from "../../numerics/roots.js";

/** In standard deviations: far more than the error of a table of quantiles. */
const MARGIN = 0.01;

/** So many sensors pass the cutoff in a mean slot, which makes fewer than K a rare event. */
export const shortlistLength = (maxReports: number): number => maxReports + 2 * Math.sqrt(maxReports) + 1;

export class Shortlist {
  readonly cutoff: number;
  readonly sensors: Int32Array;
  /** For each sensor, where the words that surely stay within the cutoff start, and how many they are. */
  private readonly quiet: Int32Array;

  /** Each LLR is a line in a draw from `standard`. `lines` has their intercepts and slopes, side by side. */
  constructor(standard: Distribution, lines: Float64Array, maxReports: number) {
    this.sensors = new Int32Array(lines.length / 2);
    const sensors = [...this.sensors.keys()];
    const tailsOf = (sensor: number, cutoff: number): [number, number] => {
      const drawAt = (side: number): number =>
        (side * cutoff - lines[2 * sensor]) / lines[2 * sensor + 1] - side * MARGIN * standard.deviation;
      return [Math.exp(standard.logTails(drawAt(-1)).below), Math.exp(standard.logTails(drawAt(1)).above)];
    };
    const enoughPass = (logCutoff: number): boolean =>
      sensors.flatMap((sensor) => tailsOf(sensor, Math.exp(logCutoff))).reduce((a, b) => a + b) >
      shortlistLength(maxReports);
    this.cutoff = Math.exp(boundary(enoughPass, -40, 40, 24));
    this.quiet = new Int32Array(
      sensors.flatMap((sensor) => {
        const [below, above] = tailsOf(sensor, this.cutoff).map(
          (chance) => Math.ceil(chance * 2 ** 32) + FINE_STEPS,
        );
        return [below, Math.max(0, 2 ** 32 - above - below)];
      }),
    );
  }

  /** Puts in `sensors` all those that may pass the cutoff with these words, and returns their number. */
  pick(words: Int32Array): number {
    const { sensors, quiet } = this;
    let count = 0;
    for (let sensor = 0, all = words.length | 0; sensor < all; sensor++) {
      sensors[count] = sensor;
      count += Number((words[sensor] - quiet[sensor << 1]) >>> 0 >= quiet[(sensor << 1) | 1] >>> 0);
    }
    return count;
  }
}
