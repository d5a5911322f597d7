/** Shares the runs out between threads, and turns their totals into a result. Threads change no number. */
import { forBoth } from "../../../model/channel.js";
import { type FullScenario, isPlainData } from "../../../model/scenario.js";
import type { Estimate } from "../../../numerics/intervals.js";
import { checkpoints } from "../../interrupt.js";
import type { Metrics } from "../../metrics.js";
import type { FullOptions } from "../../options.js";
import { inWorker } from "../../pool.js";
import type { Result, SensorRow } from "../../result.js";
import { metricColumns } from "../../result-row.js";
import { WORTH_THREADS } from "../monte-carlo.js";
import { type Drawing, hasSlowSlots } from "../sources/choose.js";
import { type Layout, layoutOf } from "./layout.js";
import { playRun } from "./run.js";
import { estimateOf, RunStatistics } from "./statistics.js";
import type { RunTotals } from "./totals.js";

/** With `relativeError`, the slots of the first try. */
const FIRST_TRY = 100_000;

export async function playRuns(
  scenario: FullScenario,
  drawing: Drawing,
  layout: Layout,
  { threads, onProgress }: Pick<FullOptions, "threads" | "onProgress">,
  signal: AbortSignal,
): Promise<RunStatistics> {
  const totals: RunTotals[] = [];
  const checkpoint = checkpoints(signal);
  const canShare = threads > 1 && isPlainData(scenario);
  let next = 0;
  let finished = 0;
  const report = (ofThisRun: number): void => onProgress?.(0.99 * ((finished + ofThisRun) / layout.runs));

  // The first two runs pay for the design and for compiling, so only later ones tell how long the rest will take.
  for (let isLong = canShare && hasSlowSlots(scenario, drawing); next < layout.runs && !isLong; next++) {
    const start = performance.now();
    totals[next] = await playRun({ scenario, drawing, layout, index: next }, checkpoint, report);
    finished++;
    report(0);
    isLong = canShare && next > 1 && (performance.now() - start) * (layout.runs - finished) > WORTH_THREADS;
  }
  const feedWorker = async (): Promise<void> => {
    try {
      while (next < layout.runs) {
        const task = { scenario, drawing, layout, index: next++ };
        totals[task.index] = await inWorker("evaluation/simulation/runs/run.js", "playRunInWorker", task, {
          threads,
          signal,
        });
        finished++;
        report(0);
      }
    } finally {
      // If this one failed, the others must not go on alone.
      next = layout.runs;
    }
  };
  await Promise.all(Array.from({ length: threads }, feedWorker));
  return new RunStatistics(scenario, totals, drawing.perSensor);
}

function distributionOf(counts: readonly (readonly number[])[]): number[] {
  const total = Array<number>(Math.max(...counts.map(({ length }) => length))).fill(0);
  for (const each of counts) for (const [reports, slots] of each.entries()) total[reports] += slots;
  const slots = total.reduce((a, b) => a + b);
  return total.map((count) => count / slots);
}

function sensorRows({ sensors, map, sharing }: FullScenario, statistics: RunStatistics): SensorRow[] {
  const { length } = statistics.runs;
  return Array.from({ length: sensors }, (_, sensor) => {
    const position = map?.positions?.[sensor];
    return {
      sensor,
      ...(position && { x: position[0], y: position[1] }),
      ...metricColumns({
        reportProbability: estimateOf(statistics.reportingOf(sensor), length),
        ...(sharing && { throughput: estimateOf(statistics.throughputOf(sensor), length) }),
      }),
    } as SensorRow;
  });
}

function metricsOf(statistics: RunStatistics): Metrics {
  const metrics: Record<string, Estimate> = {};
  for (const [name, statistic] of statistics.metrics)
    metrics[name] = estimateOf(statistic, statistics.runs.length);
  return metrics as Metrics;
}

export async function simulateRuns(
  scenario: FullScenario,
  options: FullOptions,
  signal: AbortSignal,
): Promise<Omit<Result, "formatVersion" | "method" | "scenario">> {
  const { sampling, seed, perSensor, relativeError } = options;
  let slots = relativeError === undefined ? options.slots : Math.min(options.slots, FIRST_TRY);
  for (let done = 0; ; done += (1 - done) / 2) {
    const share = relativeError === undefined ? 1 : (1 - done) / 2;
    const onProgress = (fraction: number): void => options.onProgress?.(done + share * fraction);
    const layout = layoutOf(scenario, slots);
    const statistics = await playRuns(
      scenario,
      { sampling, seed, perSensor },
      layout,
      { ...options, onProgress },
      signal,
    );
    const metrics = metricsOf(statistics);
    const { value, low, high } = metrics.errorProbability;
    const shortfall = Math.max(high - value, value - low) / ((relativeError ?? Infinity) * value);
    if (shortfall > 1 && slots < options.slots) {
      slots = Math.min(options.slots, Math.ceil(statistics.slots * Math.min(16, 1.3 * shortfall ** 2)));
      continue;
    }
    options.onProgress?.(1);
    const [free, busy] = forBoth((truth) =>
      distributionOf(statistics.runs.map((run) => run.byReports[truth])),
    );
    return {
      metrics,
      reportDistribution: { free, busy },
      slots: statistics.slots,
      seed,
      ...(perSensor && { perSensor: sensorRows(scenario, statistics) }),
    };
  }
}
