import { interruptible } from "../evaluation/interrupt.js";
import { type EvaluateOptions, optionsSchema } from "../evaluation/options.js";
import { estimateColumns } from "../evaluation/result-row.js";
import type { Row } from "../input/row.js";
import { keys, validated, wholeFrom } from "../input/validation.js";
import type { Scenario } from "../model/scenario.js";
import { biasAt, FINEST_STEP, planSearch, STRIDES } from "./operating-point-search.js";
import { sweep } from "./sweep.js";

/** The options of {@link rocCurve}. */
export interface RocOptions extends EvaluateOptions {
  /** The most rows to return: 33 by default. A curve with fewer distinct points gives fewer. */
  points?: number;
}

interface Probe {
  position: number;
  falseAlarm: number;
  miss: number;
  row: Row;
}

/** The curve runs until the scheme gives one answer in this share of slots. */
const NEARLY_ALWAYS = 0.999;
/** Points nearer than this are one. */
const SAME_POINT = 1e-6;
/** Gaps split in one round. It is fixed, so that the curve does not depend on the number of threads. */
const ROUND = 6;
/** Splitting a jump finds nothing new, so the evaluations are limited to this many a point. */
const TRIES_A_POINT = 3;

const rocSchema = keys({ ...optionsSchema.shape, points: wholeFrom(2, 1_000) });

/**
 * The distance between two points, on linear axes and on log axes that end at `floor`.
 * The decades of one error count for little where the other is nearly certain.
 */
function distance(a: Probe, b: Probe, floor: number): number {
  const along = (error: "falseAlarm" | "miss", other: "falseAlarm" | "miss"): number => {
    const decades = Math.log((a[error] + floor) / (b[error] + floor)) / Math.log(floor);
    return Math.abs(a[error] - b[error]) + Math.abs(decades) * (1 - Math.min(a[other], b[other]));
  };
  return Math.hypot(along("falseAlarm", "miss"), along("miss", "falseAlarm"));
}

/** The middles of the widest gaps between neighbours. */
function nextPositions(probes: readonly Probe[], floor: number): number[] {
  const gaps = probes
    .slice(1)
    .map((to, index) => ({ from: probes[index], to, width: distance(probes[index], to, floor) }))
    .filter(({ from, to, width }) => width > SAME_POINT && to.position - from.position > FINEST_STEP)
    .sort((a, b) => b.width - a.width);
  return gaps
    .filter(({ width }) => width >= gaps[0].width / 2)
    .map(({ from, to }) => (from.position + to.position) / 2);
}

function distinct(probes: readonly Probe[], floor: number): Probe[] {
  return probes.filter(
    (probe, index) => index === 0 || distance(probes[index - 1], probe, floor) > SAME_POINT,
  );
}

/** Drops the inner points whose neighbours are closest, until `count` are left. */
function thinned(probes: Probe[], count: number, floor: number): Probe[] {
  while (probes.length > count) {
    const spans = probes.slice(2).map((after, before) => distance(probes[before], after, floor));
    probes.splice(1 + spans.indexOf(Math.min(...spans)), 1);
  }
  return probes;
}

function withDetection(row: Row): Row {
  const [value, low, high] = ["", "High", "Low"].map((end) => 1 - Number(row[`missProbability${end}`]));
  return { ...row, ...estimateColumns("detectionProbability", { value, low, high }) };
}

/**
 * A scheme's ROC curve, as sweep rows with `busyBias` and `detectionProbability`, in order of rising bias.
 * The biases are chosen to spread the points evenly along the curve, whatever the SNR.
 *
 * @example
 * const rows = await rocCurve({ scheme: "ordered-map", snrDb: 0 });
 * lineChart(rows, { x: "falseAlarmProbability", y: "detectionProbability" });
 */
export async function rocCurve(scenario: Scenario = {}, options: RocOptions = {}): Promise<Row[]> {
  const { points = 33, onProgress, ...rest } = validated(rocSchema, options, "the options");
  const { scenario: base, method, options: resolved } = planSearch(scenario, rest);
  const floor = method === "exact" ? 1e-12 : 1 / resolved.slots;
  const probes: Probe[] = [];

  await interruptible(rest.signal, async (signal) => {
    const probe = async (positions: number[]): Promise<void> => {
      const busyBias = positions.map((position) => biasAt(base, position));
      const rows = await sweep({ base, vary: { busyBias } }, { ...rest, method, signal });
      for (const [index, row] of rows.entries()) {
        const [falseAlarm, miss] = [Number(row.falseAlarmProbability), Number(row.missProbability)];
        probes.push({ position: positions[index], falseAlarm, miss, row });
      }
      probes.sort((a, b) => a.position - b.position);
      onProgress?.(Math.min(0.99, distinct(probes, floor).length / points));
    };

    await probe([0]);
    for (const stride of STRIDES) {
      if (probes[0].miss < NEARLY_ALWAYS) await probe([-stride]);
      if (probes[probes.length - 1].falseAlarm < NEARLY_ALWAYS) await probe([stride]);
    }
    const mostProbes = probes.length + TRIES_A_POINT * points;
    while (probes.length < mostProbes) {
      const wanted = Math.max(0, points - distinct(probes, floor).length);
      const positions = nextPositions(probes, floor).slice(0, Math.min(ROUND, wanted));
      if (positions.length === 0) break;
      await probe(positions);
    }
  });
  onProgress?.(1);
  return thinned(distinct(probes, floor), points, floor).map(({ row }) => withDetection(row));
}
