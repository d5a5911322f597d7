/** Traces a scheme's ROC curve, by splitting the widest gaps between the points that it has. */
import { interruptible } from "../evaluation/interrupt.js";
import { type EvaluateOptions, optionsSchema } from "../evaluation/options.js";
import { metricColumns, metricsIn, type ResultRow } from "../evaluation/result-row.js";
import { withBiasError } from "../evaluation/tuning/bias-error.js";
import { checkBiasMatters } from "../evaluation/tuning/check-bias.js";
import { idealOnCurve } from "../evaluation/tuning/ideal-for-rate.js";
import { clampedBias, evenOdds } from "../evaluation/tuning/search.js";
import { mustBe } from "../input/input-error.js";
import type { Loose } from "../input/loose.js";
import { keys, validated, wholeFrom } from "../input/validation.js";
import type { FullScenario, ScenarioInput } from "../model/scenario.js";
import { FusionCentre } from "../schemes/fusion-centre.js";
import { planSearch } from "./search-plan.js";
import { sweep } from "./sweep.js";

/** The options of {@link rocCurve}. */
export interface RocOptions extends EvaluateOptions {
  /** The most rows to return: 33 by default. A curve with fewer distinct points gives fewer. */
  points?: number;
}

interface Probe {
  bias: number;
  falseAlarm: number;
  miss: number;
  row: ResultRow;
}

/** The curve runs until the scheme gives one answer in this share of slots. */
const NEARLY_ALWAYS = 0.999;
/** Points nearer than this are one. */
const SAME_POINT = 1e-6;
/** Gaps split in one round. It is fixed, so that the curve does not depend on the number of threads. */
const ROUND = 6;
/** Splitting a jump finds nothing new, so the evaluations are limited to this many a point. */
const TRIES_A_POINT = 3;
/** A steep stretch looks like a jump until its gap has been halved many times, which these are for. */
const TRIES_FOR_STEEPNESS = 256;
/** The ends are looked for at the sinh of these, in units of one LLR's spread. The last reaches the largest bias. */
const STRIDES = [1, 2, 3, 4, 6, 8, 12, 16, 24, 48];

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

function probeOf(row: ResultRow): Probe {
  return { bias: row.busyBias, falseAlarm: row.falseAlarmProbability, miss: row.missProbability, row };
}

/** The biases in the middle of the widest gaps between neighbours, of those that can still be split. */
function widestGaps(probes: readonly Probe[], floor: number, finest: number): number[] {
  const gaps = probes
    .slice(1)
    .map((to, index) => ({
      from: probes[index].bias,
      to: to.bias,
      width: distance(probes[index], to, floor),
    }))
    .map((gap) => ({ ...gap, middle: (gap.from + gap.to) / 2 }))
    .filter(
      ({ from, middle, to, width }) => width > SAME_POINT && Math.min(middle - from, to - middle) > finest,
    )
    .sort((a, b) => b.width - a.width);
  return gaps.filter(({ width }) => width >= gaps[0].width / 2).map(({ middle }) => middle);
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

/** A curve is read at a false-alarm rate, which a simulation knows only so well. Each row's intervals allow for that. */
function widenRows(probes: readonly Probe[], scenario: FullScenario): void {
  const curve = probes.map(({ row }) => ({ scenario, metrics: metricsIn(row) }));
  for (const [index, point] of curve.entries()) {
    const metrics = withBiasError(point, idealOnCurve(point, curve), "falseAlarmProbability");
    Object.assign(probes[index].row, metricColumns(metrics));
  }
}

/**
 * A scheme's ROC curve, as sweep rows with `busyBias` and `detectionProbability`, in order of rising bias.
 * The biases are chosen to spread the points evenly along the curve, whatever the SNR.
 *
 * @example
 * const rows = await rocCurve({ scheme: "ordered-map", snrDb: 0 });
 * lineChart(rows, { x: "falseAlarmProbability", y: "detectionProbability" });
 */
export async function rocCurve(
  scenario: ScenarioInput = {},
  options: Loose<RocOptions> = {},
): Promise<ResultRow[]> {
  const { points = 33, ...rest } = validated(rocSchema, options, "the options");
  const plan = planSearch("rocCurve", scenario, rest);
  const { scenario: base, goal, method, options: resolved } = plan;
  if (goal)
    throw mustBe("votes", "a number here; for the best at each point, sweep target.falseAlarm", "best");
  const floor = method === "exact" ? 1e-12 : 1 / resolved.slots;
  const middle = evenOdds(base);
  // Rounded reports make the curve a staircase, in which a gap that stays wide is no steep stretch.
  const isStaircase = typeof new FusionCentre(base).format !== "string";
  const probes: Probe[] = [];

  await interruptible(rest.signal, async (signal) => {
    await checkBiasMatters(plan, signal);
    const probe = async (biases: number[]): Promise<void> => {
      const busyBias = biases.map(clampedBias);
      const quietly = { ...rest, method, signal, onProgress: () => {} };
      probes.push(...(await sweep({ base, vary: { busyBias } }, quietly)).map(probeOf));
      probes.sort((a, b) => a.bias - b.bias);
      resolved.onProgress?.(Math.min(0.99, distinct(probes, floor).length / points));
    };

    await probe([middle.bias]);
    for (const stride of STRIDES.map((each) => middle.step * Math.sinh(each))) {
      if (probes[0].miss < NEARLY_ALWAYS) await probe([middle.bias - stride]);
      if (probes[probes.length - 1].falseAlarm < NEARLY_ALWAYS) await probe([middle.bias + stride]);
    }
    const mostProbes = probes.length + TRIES_A_POINT * points + (isStaircase ? 0 : TRIES_FOR_STEEPNESS);
    const finest = middle.step * 2 ** (isStaircase ? -26 : -60);
    while (probes.length < mostProbes) {
      const wanted = Math.max(0, points - distinct(probes, floor).length);
      const gaps = widestGaps(probes, floor, finest).slice(0, Math.min(ROUND, wanted));
      if (gaps.length === 0) break;
      await probe(gaps);
    }
  });
  if (method !== "exact") widenRows(probes, base);
  resolved.onProgress?.(1);
  return thinned(distinct(probes, floor), points, floor).map(({ row }) => row);
}
