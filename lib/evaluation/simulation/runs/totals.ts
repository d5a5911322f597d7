/** What one run adds up, and where each total is kept. */
import { BUSY, forBoth, type Pair } from "../../../model/channel.js";
import { withNoReport } from "../../../model/channel-sequence.js";
import type { Ending } from "../../../model/costs.js";
import type { FullScenario } from "../../../model/scenario.js";
import { type MeanLine, metricLines } from "../../metrics.js";

/** Each is kept apart for the slots in which the first channel is free, and those in which it is busy. */
export interface RunTotals {
  readonly sums: Pair<Float64Array>;
  /** Entry k counts the slots with k reports. */
  readonly byReports: Pair<number[]>;
}

/** The places in `sums`. */
export class Columns {
  static readonly SLOTS = 0;
  /** The decisions on channels in each state, and those that were wrong. */
  static readonly DECISIONS: Pair<number> = [1, 2];
  static readonly ERRORS: Pair<number> = [3, 4];
  /** A mean has two: its scores, and then what it is a mean over, if that is not slots. */
  readonly means: readonly { name: string; line: MeanLine; at: number }[];
  /** Where the sensors' own totals start, if they are kept. */
  readonly reporting: number;
  readonly throughput: number;
  readonly size: number;

  constructor(
    readonly scenario: FullScenario,
    perSensor = false,
  ) {
    const lines = metricLines(scenario).filter((entry): entry is [string, MeanLine] => "score" in entry[1]);
    this.means = lines.map(([name, line], i) => ({ name, line, at: 5 + 2 * i }));
    this.reporting = 5 + 2 * lines.length;
    this.throughput = this.reporting + (perSensor ? scenario.sensors : 0);
    this.size = this.throughput + (scenario.sharing ? scenario.sensors : 0);
  }

  empty(): RunTotals {
    return { sums: forBoth(() => new Float64Array(this.size)), byReports: forBoth(() => []) };
  }

  /** Adds so many channels that ended in this way. */
  add(sums: Float64Array, ending: Ending, times = 1): void {
    const { truth } = ending;
    sums[Columns.DECISIONS[truth]] += times;
    if (ending.declared !== truth) sums[Columns.ERRORS[truth]] += times;
    for (const { line, at } of this.means) {
      sums[at] += times * line.score(this.scenario, ending);
      if (line.per) sums[at + 1] += times * line.per(ending);
    }
  }

  addUnsensed(sums: Float64Array, channel: FullScenario): void {
    for (const { line, at } of this.means) {
      if (line.countsUnsensed)
        sums[at] += withNoReport(channel, BUSY, (ending) => line.score(this.scenario, ending));
    }
  }
}
