/** Shares a simulation out in batches. Counts are whole numbers, so how it is cut up never changes the result. */
import { forBoth, type Pair, STATES } from "../../model/channel.js";
import { isPlainData } from "../../model/scenario.js";
import type { FusionCentre } from "../../schemes/fusion-centre.js";
import { type Checkpoint, checkpoints } from "../interrupt.js";
import { inWorker } from "../pool.js";
import { type Batch, Simulation, type simulateBatch, type WorkerBatch } from "./simulation.js";
import { type Drawing, hasSlowSlots } from "./sources/choose.js";
import { count, type Tally } from "./tally.js";

/** Batches aim to last this many milliseconds: short enough for an interrupt, long enough to be worth sending. */
const BATCH_TIME = 40;

/** Work that would take one thread less than this many milliseconds does not pay for starting more. */
export const WORTH_THREADS = 700;

const SIMULATION = "evaluation/simulation/simulation.js";

export class MonteCarlo {
  readonly tallies: Pair<Tally> = forBoth(() => new Map());
  finished = 0;
  private handedOut = 0;
  private batchSize = 2;
  private slotsPerMillisecond = Infinity;
  /** The milliseconds of all batches but the slowest, which may have paid for a design. */
  private timeSpent = 0;
  private slowest = 0;
  private readonly simulation: Simulation;
  private readonly checkpoint: Checkpoint;
  private readonly isSlow: boolean;

  constructor(
    private readonly centre: FusionCentre,
    private readonly drawing: Drawing,
    private readonly threads: number,
    private readonly signal: AbortSignal,
  ) {
    this.simulation = new Simulation(centre, drawing);
    this.checkpoint = checkpoints(signal);
    this.isSlow = hasSlowSlots(centre.scenario, drawing);
  }

  /** Simulates until so many slots are done in all. It starts on this thread, and so learns how long they take. */
  async runTo(end: number, onBatch: () => void): Promise<void> {
    const { threads } = this;
    // A scheme or a signal of one's own is a function, which cannot be sent to another thread.
    const canShare = threads > 1 && isPlainData(this.centre.scenario);
    const isLong = (): boolean =>
      this.timeSpent > 2 * BATCH_TIME && (end - this.handedOut) / this.slotsPerMillisecond > WORTH_THREADS;
    while (this.handedOut < end && !this.isSlow && !(canShare && isLong())) {
      const batch = this.nextBatch(end);
      const start = performance.now();
      this.record(batch, this.simulation.run(batch), performance.now() - start);
      onBatch();
      await this.checkpoint();
    }
    // Two batches a thread are in flight, so that no worker waits for its next.
    await Promise.all(Array.from({ length: 2 * threads }, () => this.feedWorker(end, onBatch)));
  }

  private async feedWorker(end: number, onBatch: () => void): Promise<void> {
    const { threads, drawing } = this;
    try {
      while (this.handedOut < end) {
        const batch: WorkerBatch = {
          ...this.nextBatch(end),
          scenario: this.centre.scenario,
          drawing,
        };
        const reply = await inWorker<ReturnType<typeof simulateBatch>>(SIMULATION, "simulateBatch", batch, {
          threads,
          signal: this.isSlow ? this.signal : undefined,
        });
        this.signal.throwIfAborted();
        this.record(batch, reply.tallies, reply.milliseconds);
        onBatch();
      }
    } finally {
      // If this one failed, the others must not go on alone.
      this.handedOut = Math.max(this.handedOut, end);
    }
  }

  private nextBatch(end: number): Batch {
    const from = this.handedOut;
    this.handedOut = Math.min(end, from + this.batchSize);
    return { from, to: this.handedOut };
  }

  private record({ from, to }: Batch, tallies: Pair<Tally>, milliseconds: number): void {
    for (const truth of STATES) {
      for (const [code, slots] of tallies[truth]) count(this.tallies[truth], code, slots);
    }
    this.finished += to - from;
    this.timeSpent += Math.min(milliseconds, this.slowest);
    this.slowest = Math.max(milliseconds, this.slowest);
    this.slotsPerMillisecond = (to - from) / milliseconds;
    this.batchSize = Math.ceil(Math.min(4 * this.batchSize, this.slotsPerMillisecond * BATCH_TIME));
  }
}
