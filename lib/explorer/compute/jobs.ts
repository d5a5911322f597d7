/** What the page asks its workers to compute, all of it with `ordered-sensing/core`. */
import {
  type EvaluateOptions,
  evaluate,
  type Result,
  type Row,
  type Scenario,
  type Trace,
  thresholds,
  traceSlot,
} from "../../core.js";
import { resultRow, tunedColumns } from "../../evaluation/result-row.js";
import { mustBe } from "../../input/input-error.js";
import { resolveRequest, resolveScenario } from "../../model/resolve-scenario.js";
import { checkPoint, PAGE_LIMITS } from "../limits.js";
import { changed } from "../settings.js";
import type { SlotChoice } from "../view.js";

export interface WatchedSlot {
  readonly trace: Trace;
  /** If a sensor lied: which, and the same slot had it not. */
  readonly lie?: { readonly sensor: number; readonly honest: Trace };
}

async function watchSlot({
  scenario,
  truth,
  seed,
  lie,
}: SlotChoice & { scenario: Scenario }): Promise<WatchedSlot> {
  const { sensors } = resolveScenario(scenario);
  const most = PAGE_LIMITS.drawnSensors;
  if (sensors > most) throw mustBe("sensors", `at most ${most} for a slot to be drawn`, sensors);
  const traceOf = async (each: Scenario): Promise<Trace> => ({
    ...(await traceSlot(each, { truth, seed })),
    samples: [],
  });
  if (!lie) return { trace: await traceOf(scenario) };
  const honest = await traceOf(changed(scenario, ["actual.attack", null]));
  const [surest] = honest.sensors
    .filter(({ present }) => present)
    .sort((a, b) => Math.abs(b.llr) - Math.abs(a.llr));
  if (!surest) return { trace: honest };
  const attack = { sensors: [surest.sensor], kind: "flip" };
  const trace = await traceOf(changed(scenario, ["actual.attack", null], ["actual.attack", attack]));
  return { trace, lie: { sensor: surest.sensor, honest } };
}

/** A point's result, and its part of a sweep's row. */
export interface Point extends Pick<Result, "method" | "slots" | "metrics"> {
  readonly row: Row;
}

async function evaluatePoint(scenario: Scenario, options: EvaluateOptions): Promise<Point> {
  checkPoint(scenario);
  const result = await evaluate(scenario, options);
  const row = { ...tunedColumns(resolveRequest(scenario).goal, result.scenario), ...resultRow(result) };
  return { method: result.method, slots: result.slots, metrics: result.metrics, row };
}

export const JOBS = {
  point: evaluatePoint,
  slot: watchSlot,
  thresholds: (scenario: Scenario) => thresholds(scenario),
};

export type Kind = keyof typeof JOBS;

export interface Job<Of extends Kind = Kind> {
  readonly kind: Of;
  readonly input: Parameters<(typeof JOBS)[Of]>[0];
}

/** What a job gave, or else the message of its error. */
export interface Answer<Of extends Kind = Kind> {
  readonly value?: Awaited<ReturnType<(typeof JOBS)[Of]>>;
  readonly fault?: string;
}

export type ToWorker = Job | "stop";
/** The share of the job that is done, and in the end its answer. */
export type FromWorker = number | Answer | "stopped";
