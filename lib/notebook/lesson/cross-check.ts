// Simulates points of an exact sweep, and measures how far the two methods are apart.
import { evaluate } from "../../evaluation/evaluate.js";
import type { MetricName } from "../../evaluation/metrics.js";
import { resultRow, tunedColumns } from "../../evaluation/result-row.js";
import { type Experiment, gridOf } from "../../experiments/experiment.js";
import { mustBe } from "../../input/input-error.js";
import type { Loose } from "../../input/loose.js";
import type { Row } from "../../input/row.js";
import { resolveRequest } from "../../model/resolve-scenario.js";
import type { FullScenario } from "../../model/scenario.js";
import { checkKeys } from "../../report/options.js";
import { checkRows } from "../../report/rows.js";

/** Which points of a sweep to simulate, and what to compare. */
export interface CrossCheck<SweptRow = Row> {
  metrics: readonly Loose<MetricName>[];
  /** Slots at each point: 200,000 by default. */
  slots?: number;
  /** 1 by default. */
  seed?: number;
  /** Takes only every so many values of the first varied key. */
  every?: number;
  /** Takes only the points whose exact row passes this test. */
  only?: (row: SweptRow) => boolean;
}

/** Differences this small are rounding, even where both intervals have no width. */
const ROUNDING = 1e-9;
/** A 95% interval reaches this many standard errors from its value. */
const REACH = 1.96;
/** The widest gap that chance explains, in standard errors: twice the reach of an interval. */
const WIDEST_GAP = 2 * REACH;

/**
 * A simulated row for each chosen point that is exact, and a gap for each of its metrics: the distance between
 * the two values in standard errors, which are read off the sides of the intervals that face each other, since the
 * interval of a rare error is lopsided.
 */
export async function crossCheck<SweptRow extends Row>(
  experiment: Loose<Experiment>,
  rows: readonly SweptRow[],
  options: CrossCheck<SweptRow>,
): Promise<{ points: SweptRow[]; gaps: number[] }> {
  checkKeys("the simulation's options", options, ["metrics", "slots", "seed", "every", "only"]);
  const { metrics, slots = 200_000, seed = 1, every = 1, only = () => true } = options;
  const grid = gridOf(experiment);
  checkRows(rows);
  if (rows.length !== grid.length)
    throw mustBe("the number of rows", `${grid.length}, as the experiment's sweep gives`, rows.length);
  if (!Array.isArray(metrics) || metrics.length === 0 || !metrics.every((name) => `${name}Low` in rows[0])) {
    throw mustBe("metrics", "a list of metrics that the rows have", metrics);
  }
  if (!Number.isInteger(every) || every < 1) throw mustBe("every", "a whole number of at least 1", every);
  if (typeof only !== "function") throw mustBe("only", "a test of a row", only);

  const perCase = grid.length / (experiment.cases?.length ?? 1);
  const perValue = perCase / ([Object.values(experiment.vary ?? {})[0]].flat().length || 1);
  const points: SweptRow[] = [];
  const gaps: number[] = [];
  for (const [index, row] of rows.entries()) {
    if (row.method !== "exact" || Math.floor((index % perCase) / perValue) % every !== 0 || !only(row))
      continue;
    // Tuning again by simulation would find another point than the exact one.
    const { scenario, goal } = resolveRequest(grid[index].scenario);
    const found = tunedColumns(goal, { ...row, scheme: scenario.scheme } as unknown as FullScenario);
    const tuned = { ...scenario, ...found, votes: (found.votes ?? scenario.votes) as number | undefined };
    const result = await evaluate(tuned, { method: "monte-carlo", slots, seed });
    const point = { ...row, ...resultRow(result), label: row.label };
    points.push(point);
    gaps.push(...metrics.map((metric) => REACH * gapBetween(row, point, metric)));
  }
  return { points, gaps };
}

/** Whether chance explains the gaps, and a sentence that says so. */
export function agreement(gaps: readonly number[]): { tests: boolean; computed: string } {
  const widest = gaps.reduce((a, b) => Math.max(a, b));
  const roundedUp = Math.max(0.1, Math.ceil(10 * widest) / 10);
  const distance = `${roundedUp < 1000 ? roundedUp.toFixed(1) : "thousands of"} standard errors`;
  if (widest <= WIDEST_GAP) {
    const subject = gaps.length > 1 ? `all ${gaps.length} simulated points are` : "the simulated point is";
    return { tests: true, computed: `${subject} within ${distance} of the exact curve` };
  }
  const far = gaps.filter((gap) => gap > WIDEST_GAP).length;
  const computed = `chance cannot explain ${far} of ${gaps.length} simulated points, up to ${distance} from the exact curve`;
  return { tests: false, computed };
}

function gapBetween(exact: Row, simulated: Row, metric: string): number {
  const read = (row: Row, end = ""): number => Number(row[metric + end]);
  const [lower, upper] = [exact, simulated].sort((a, b) => read(a) - read(b));
  const reach = read(lower, "High") - read(lower) + read(upper) - read(upper, "Low");
  return (read(upper) - read(lower)) / Math.max(reach, ROUNDING * Math.abs(read(upper)), Number.MIN_VALUE);
}
