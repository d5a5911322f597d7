/** What becomes of a report on its way to the centre: it may be rounded, have bits flipped, or be lost. */
import type { Random } from "../../numerics/random.js";
import type { State } from "../channel.js";
import type { FullScenario } from "../scenario.js";
import { randomFor } from "./streams.js";

/** The values that a report of a few bits can take. They are numbered from the lowest, and sent in plain binary. */
export interface Levels {
  readonly bits: number;
  levelOf(llr: number, sensor: number): number;
  llrAt(level: number, sensor: number): number;
}

/** What a report is made of: a vote, one of some levels, or a real number. */
export type ReportFormat = "vote" | Levels | "real";

/** The LLR that the centre reads from a report in which no bit has flipped. */
export function rounded(format: ReportFormat, llr: number, sensor: number): number {
  return typeof format === "string" ? llr : format.llrAt(format.levelOf(llr, sensor), sensor);
}

/** The faults of the channel, drawn anew for each report. */
export class ReportChannel {
  private readonly loss: number;
  private readonly bitErrorRate: number;
  private readonly random: Random;

  constructor(
    { actual }: FullScenario,
    private readonly format: ReportFormat,
    truth: State,
    seed: number,
  ) {
    this.loss = actual?.reportLoss ?? 0;
    this.bitErrorRate = actual?.bitErrorRate ?? 0;
    this.random = randomFor("reportChannel", seed, truth);
  }

  get hasFaults(): boolean {
    return this.loss + this.bitErrorRate > 0;
  }

  startSlot(slot: number): void {
    this.random.startStream(slot);
  }

  /** The LLR that arrives, or NaN if the report is lost. A sensor votes busy from `threshold` up. */
  carry(llr: number, sensor: number, threshold: number): number {
    const { format, random, bitErrorRate } = this;
    if (this.loss > 0 && random.uniform() < this.loss) return Number.NaN;
    if (bitErrorRate === 0 || format === "real") return rounded(format, llr, sensor);
    if (format === "vote") {
      const otherSide = llr >= threshold ? threshold - 1 : threshold + 1;
      return random.uniform() < bitErrorRate ? otherSide : llr;
    }
    let level = format.levelOf(llr, sensor);
    for (let bit = 0; bit < format.bits; bit++) {
      if (random.uniform() < bitErrorRate) level = (level ^ (1 << bit)) >>> 0;
    }
    return format.llrAt(level, sensor);
  }
}
