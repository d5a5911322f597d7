/** Runs the points of a sweep: on this thread while that is quick, and on the worker pool once that pays. */
import { type Checkpoint, checkpoints, interruptible } from "../evaluation/interrupt.js";
import { type EvaluateOptions, type FullOptions, resolveOptions } from "../evaluation/options.js";
import { inWorker } from "../evaluation/pool.js";
import type { Row } from "../input/row.js";
import { atPoint, type SweepPoint } from "./sweep-plan.js";
import { dealToLanes, divide, POOL_SECONDS } from "./sweep-schedule.js";
import { evaluatePoint } from "./sweep-worker.js";

const WORKER = "experiments/sweep-worker.js";

type RowListener = (index: number, row: Row) => void;

class SweepRun {
  private done = 0;
  /** A point that fails stops the others, as an interrupt does. */
  private readonly stop = new AbortController();
  private readonly checkpoint: Checkpoint = checkpoints(this.stop.signal);

  constructor(
    private readonly points: readonly SweepPoint[],
    private readonly options: FullOptions,
    private readonly onRow: RowListener,
  ) {}

  async run(interrupt: AbortSignal): Promise<void> {
    interrupt.addEventListener("abort", () => this.stop.abort(interrupt.reason));
    const { whole, inTurn } = divide(this.points, this.options);
    await this.onPool(await this.whileQuick(whole));
    for (const point of inTurn) await this.here(point);
  }

  /** Evaluates points here until the guess, or else the clock, says that the rest repay the pool. */
  private async whileQuick(points: readonly SweepPoint[]): Promise<SweepPoint[]> {
    const guess = points.reduce((sum, point) => sum + point.seconds, 0);
    const started = performance.now();
    for (const [done, point] of points.entries()) {
      const [spent, left] = [(performance.now() - started) / 1000, points.length - done];
      const expected = spent > POOL_SECONDS / 2 ? (spent * left) / done : guess;
      if (this.options.threads > 1 && left > 1 && expected > POOL_SECONDS) return points.slice(done);
      await this.here(point);
    }
    return [];
  }

  private async here(point: SweepPoint): Promise<void> {
    const onProgress = (fraction: number): void => this.report(fraction);
    const options = { ...this.options, signal: this.stop.signal, onProgress };
    await this.collect(point, evaluatePoint({ scenario: point.scenario, goal: point.goal, options }));
    await this.checkpoint();
  }

  private async onPool(points: readonly SweepPoint[]): Promise<void> {
    const { onProgress: _progress, signal: _signal, threads, ...shared } = this.options;
    const { signal } = this.stop;
    const next = dealToLanes(points, threads);
    const runLane = async (lane: number): Promise<void> => {
      for (let point = next(lane); point && !signal.aborted; point = next(lane)) {
        const task = { scenario: point.scenario, goal: point.goal, options: { ...shared, threads: 1 } };
        await this.collect(point, inWorker<Row>(WORKER, "evaluatePoint", task, { threads, signal }));
      }
    };
    const lanes = Array.from({ length: threads }, (_, lane) => runLane(lane));
    await Promise.all(lanes.map((lane) => lane.catch((error) => this.stop.abort(error))));
    signal.throwIfAborted();
  }

  private async collect({ index, columns, name }: SweepPoint, evaluation: Promise<Row>): Promise<void> {
    const row = await evaluation.catch((error) => Promise.reject(atPoint(name, error)));
    this.onRow(index, { ...columns, ...row, label: columns.label });
    this.done++;
    this.report(0);
  }

  /** The whole is reported only at the very end. */
  private report(ofThisPoint: number): void {
    const fraction = (this.done + ofThisPoint) / this.points.length;
    if (fraction < 1) this.options.onProgress?.(fraction);
  }
}

/** Evaluates the points in any order, and hands over each row as soon as it is done. */
export async function runPoints(
  points: readonly SweepPoint[],
  options: EvaluateOptions,
  onRow: RowListener,
): Promise<void> {
  const sweepRun = new SweepRun(points, resolveOptions(options), onRow);
  await interruptible(options.signal, (signal) => sweepRun.run(signal));
  options.onProgress?.(1);
}
