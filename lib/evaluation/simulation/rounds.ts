/**
 * Decides how many slots to simulate, and whether to tilt them. Each choice depends on the counts alone, and so
 * not on the threads.
 */
import { forBoth } from "../../model/channel.js";
import { type Estimate, weightedSum } from "../../numerics/intervals.js";
import type { FusionCentre } from "../../schemes/fusion-centre.js";
import type { Findings } from "../engine.js";
import { checkpoints, inSteps } from "../interrupt.js";
import type { FullOptions } from "../options.js";
import { countedEndings } from "./counted-endings.js";
import { pilot } from "./importance/pilot.js";
import { TILTED_COST, tiltedSlots, whyNoImportance } from "./importance/reach.js";
import { doubtAboutWeights, weightedEndings } from "./importance/weighted-endings.js";
import { MonteCarlo } from "./monte-carlo.js";
import { samplerFor } from "./sources/choose.js";

const FIRST_ROUND = 10_000;
/** Errors that may be commoner than this are only counted. */
const RARE = 1e-3;
/** An interval that is narrow enough but in doubt gets more slots, up to so many. */
const MOST_IN_DOUBT = 200_000;
/** The pilot run counts for this much of the progress. */
const PILOT_PROGRESS = 0.1;

class Rounds {
  private readonly plain: MonteCarlo;
  private tilted: MonteCarlo | undefined;
  private progress = 0;

  constructor(
    private readonly centre: FusionCentre,
    private readonly options: FullOptions,
    private readonly signal: AbortSignal,
  ) {
    const sampling = options.sampling === "literal" ? "literal" : "fast";
    this.plain = new MonteCarlo(centre, { sampling, seed: options.seed }, options.threads, signal);
  }

  /** Runs the pilot. The slots from here on are tilted. */
  private async startTilting(): Promise<void> {
    const { seed, threads } = this.options;
    const onProgress = (fraction: number): void => this.advanceTo(PILOT_PROGRESS * fraction);
    const shares = await inSteps(pilot(this.centre, seed), checkpoints(this.signal), onProgress);
    const drawing = { sampling: "importance", seed, shares } as const;
    this.tilted = new MonteCarlo(this.centre, drawing, threads, this.signal);
  }

  private advanceTo(progress: number): void {
    if (progress <= this.progress) return;
    this.progress = progress;
    this.options.onProgress?.(progress);
  }

  private get finished(): number {
    return this.plain.finished + (this.tilted?.finished ?? 0);
  }

  get findings(): Findings {
    const { plain, tilted } = this;
    const counted = forBoth((truth) => countedEndings(this.centre.scenario, truth, plain.tallies[truth]));
    const record = { slots: this.finished, seed: this.options.seed };
    if (!tilted) return { endings: counted, weightedSum, record };
    const doubts = forBoth((truth) => doubtAboutWeights(truth, counted[truth], tilted.tallies[truth]));
    const warning = doubts.filter(Boolean).join(" ");
    return {
      endings: forBoth((truth) => weightedEndings(truth, counted[truth], tilted.tallies[truth])),
      weightedSum,
      record: { ...record, importanceSampling: true, ...(warning && { warning }) },
    };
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
    return run.runTo(end, () => this.advanceTo(run.finished / foreseen));
  }

  async run(): Promise<void> {
    const { slots, relativeError, sampling } = this.options;
    if (sampling === "importance") {
      await this.runTo(Math.min(Math.floor(slots / 2), relativeError ? FIRST_ROUND : Infinity), Infinity);
      await this.startTilting();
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
      const isInDoubt = end < MOST_IN_DOUBT && this.findings.record.warning !== undefined;
      if ((shortfall <= 1 && !isInDoubt) || end === slots) return;
      if (!this.tilted && slots - end > 1 && this.tiltingPays(high, relativeError)) {
        await this.startTilting();
        return this.refine(relativeError);
      }
      needed = Math.min(slots, Math.ceil(end * Math.max(1.05 * shortfall ** 2, isInDoubt ? 2 : 1)));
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
