/** Runs the points of a sweep: here while that is quick, and on the worker pool once that pays. */
import { setMaxListeners } from "node:events";
import { setImmediate } from "node:timers/promises";
import type { Row } from "../model/row.js";
import { interruptible } from "./interrupt.js";
import { type EvaluateOptions, resolveOptions } from "./options.js";
import { inWorker } from "./pool.js";
import { atPoint, type SweepPoint } from "./sweep-plan.js";
import { dealToLanes, guessSeconds } from "./sweep-schedule.js";
import { evaluatePoint } from "./sweep-worker.js";

const WORKER = new URL("./sweep-worker.js", import.meta.url);

/** Workers must load the library and warm up, which a job shorter than this does not repay. */
const POOL_SECONDS = 1;
/** With fewer points a thread than this, whole simulations would leave threads idle at the end. */
const POINTS_A_THREAD = 8;
/** A simulation this long is split over the threads in any case, so that it reports its progress. */
const LONG_SLOTS = 1e7;

type Place = "here" | "worker";

/** A function of the progress of one point, which reports that of them all. */
function overallProgress(count: number, onProgress?: (fraction: number) => void) {
  let total = 0;
  return (): ((fraction: number) => void) => {
    let reached = 0;
    return (fraction) => {
      if (fraction <= reached) return;
      total += fraction - reached;
      reached = fraction;
      if (total < count - 1e-6) onProgress?.(total / count);
    };
  };
}

/** Evaluates the points in any order, and hands over each row as soon as it is done. */
export async function runPoints(
  points: readonly SweepPoint[],
  options: EvaluateOptions,
  onRow: (index: number, row: Row) => void,
): Promise<void> {
  const { onProgress, signal: given, ...shared } = options;
  const { threads, slots } = resolveOptions(options);
  const trackPoint = overallProgress(points.length, onProgress);

  await interruptible(given, async (interrupt) => {
    // A point that fails stops the others, as an interrupt does.
    const failure = new AbortController();
    const { signal } = failure;
    interrupt.throwIfAborted();
    interrupt.addEventListener("abort", () => failure.abort(interrupt.reason));
    setMaxListeners(0, signal);

    const run = async ({ index, scenario, columns, name }: SweepPoint, place: Place): Promise<void> => {
      signal.throwIfAborted();
      const onProgress = trackPoint();
      const evaluation =
        place === "here"
          ? evaluatePoint({ scenario, options: { ...shared, signal, onProgress } })
          : inWorker<Row>(
              WORKER,
              "evaluatePoint",
              { scenario, options: { ...shared, threads: 1 } },
              { threads, signal },
            );
      const row = await evaluation.catch((error) => Promise.reject(atPoint(name, error)));
      onRow(index, { ...columns, ...row, label: columns.label });
      onProgress(1);
      // Signals arrive only between turns of the event loop.
      if (place === "here") await setImmediate();
    };

    const portable = points.filter(({ scenario }) => typeof scenario.scheme === "string");
    const isLarge = portable.reduce((sum, point) => sum + guessSeconds(point, slots), 0) > POOL_SECONDS;
    const started = performance.now();
    let done = 0;
    const paysForPool = (): boolean => {
      const seconds = (performance.now() - started) / 1000;
      const left = portable.length - done;
      return (
        threads > 1 &&
        left > 1 &&
        (isLarge || (seconds > POOL_SECONDS / 2 && seconds * left > POOL_SECONDS * done))
      );
    };
    while (done < portable.length && !paysForPool()) await run(portable[done++], "here");

    // `evaluate` shares one simulation among the threads itself.
    const splits = portable.length < POINTS_A_THREAD * threads || slots >= LONG_SLOTS;
    const next = dealToLanes(portable.slice(done), threads);
    const lanes = Array.from({ length: threads }, async (_, lane) => {
      for (let point = next(lane); point; point = next(lane)) {
        await run(point, splits && point.method === "monte-carlo" ? "here" : "worker");
      }
    });
    await Promise.all(lanes.map((lane) => lane.catch((error) => failure.abort(error))));
    signal.throwIfAborted();

    // A rule of one's own is a function, which cannot be sent to another thread.
    for (const point of points) if (typeof point.scenario.scheme !== "string") await run(point, "here");
  });
  onProgress?.(1);
}
