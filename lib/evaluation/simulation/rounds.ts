/**
 * Decides how many slots to simulate, and whether to tilt them. Each choice depends on the counts alone, and so
 * not on the threads.
 */
import { forBoth } from "../../model/channel.js";
import { type Estimate, weightedSum } from "../../numerics/intervals.js";
import type { FusionCentre } from "../../schemes/fusion-centre.js";
import type { Findings } from "../engine.js";
import type { FullOptions } from "../options.js";
import { countedEndings } from "./counted-endings.js";
import { TILTED_COST, tiltedSlots, whyNoImportance } from "./importance/reach.js";
import { weightedEndings } from "./importance/weighted-endings.js";
import { MonteCarlo } from "./monte-carlo.js";
import { samplerFor } from "./sources/choose.js";

const FIRST_ROUND = 10_000;
/** Errors that may be commoner than this are only counted. */
const RARE = 1e-3;

class Rounds {
  private readonly plain: MonteCarlo;
  private tilted: MonteCarlo | undefined;
  private progress = 0;

  constructor(
    private readonly centre: FusionCentre,
    private readonly options: FullOptions,
    private readonly signal: AbortSignal,
  ) {
    this.plain = this.start(options.sampling === "literal" ? "literal" : "fast");
  }

  private start(sampling: FullOptions["sampling"]): MonteCarlo {
    const { seed, threads } = this.options;
    return new MonteCarlo(this.centre, { sampling, seed }, threads, this.signal);
  }

  private get finished(): number {
    return this.plain.finished + (this.tilted?.finished ?? 0);
  }

  get findings(): Findings {
    const { plain, tilted } = this;
    const endings = forBoth((truth) => {
      const counted = countedEndings(this.centre.scenario, truth, plain.tallies[truth]);
      return tilted ? weightedEndings(truth, counted, tilted.tallies[truth]) : counted;
    });
    const record = { slots: this.finished, seed: this.options.seed };
    return { endings, weightedSum, record: tilted ? { ...record, importanceSampling: true } : record };
  }

  private get error(): Estimate {
    const { priorFree } = this.centre.scenario;
    return weightedSum(
      this.findings.endings.map((each) => each.errorRate()),
      [priorFree, 1 - priorFree],
    );
  }

  /** Runs the latest kind of slot up to `end`, out of a number that is foreseen. */
  private runTo(end: number, foreseen: number): Promise<void> {
    const run = this.tilted ?? this.plain;
    return run.runTo(end, () => {
      this.progress = Math.max(this.progress, run.finished / foreseen);
      this.options.onProgress?.(this.progress);
    });
  }

  async run(): Promise<void> {
    const { slots, relativeError, sampling } = this.options;
    if (sampling === "importance") {
      await this.runTo(Math.min(Math.floor(slots / 2), relativeError ? FIRST_ROUND : Infinity), Infinity);
      this.tilted = this.start("importance");
    }
    if (relativeError !== undefined) return this.refine(relativeError);
    const left = slots - this.finished;
    return this.runTo(left, left);
  }

  /** Goes on until the error probability is known well enough, or the slots run out. */
  private async refine(relativeError: number): Promise<void> {
    const slots = this.options.slots - this.finished;
    for (let end = Math.min(slots, FIRST_ROUND), needed = slots; ; ) {
      await this.runTo(end, needed);
      const { value, low, high } = this.error;
      const shortfall = Math.max(high - value, value - low) / (relativeError * value);
      if (shortfall <= 1 || end === slots) return;
      if (!this.tilted && slots - end > 1 && this.tiltingPays(high, relativeError)) {
        this.tilted = this.start("importance");
        return this.refine(relativeError);
      }
      needed = Math.min(slots, Math.ceil(1.05 * end * shortfall ** 2));
      end = Math.min(needed, 4 * end);
    }
  }

  /** Whether plain slots would take longer, even if errors are as common as they may yet be. */
  private tiltingPays(mostError: number, relativeError: number): boolean {
    const { scenario } = this.centre;
    if (this.options.sampling !== "fast") return false;
    const cost =
      TILTED_COST * (samplerFor(scenario, this.options) !== "equal" ? 1 : Math.max(1, scenario.sensors / 10));
    const plainSlots = 4 / (mostError * relativeError ** 2);
    const isLonger = plainSlots > Math.min(this.options.slots, cost * tiltedSlots(relativeError));
    return mostError < RARE && isLonger && !whyNoImportance(scenario);
  }
}

/** After `slots` slots, or once the error probability is known well enough. */
export async function simulate(
  centre: FusionCentre,
  options: FullOptions,
  signal: AbortSignal,
): Promise<Findings> {
  const rounds = new Rounds(centre, options, signal);
  await rounds.run();
  return rounds.findings;
}
