/** Each metric as a function of the runs' totals, and its interval from the spread between the runs. */
import { BUSY, FREE, forBoth, type Pair, STATES } from "../../../model/channel.js";
import { channelsOf } from "../../../model/channel-sequence.js";
import type { FullScenario } from "../../../model/scenario.js";
import { clusteredProportion, type Estimate, jackknife, UNSEEN } from "../../../numerics/intervals.js";
import { type MeanLine, metricLines, type RateLine } from "../../metrics.js";
import { endingAt, possibleOutcomes } from "../../outcomes.js";
import { Columns, type RunTotals } from "./totals.js";

/** The mean in a slot of one column, with the two states weighed by the prior. */
type Mean = (column: number) => number;

/** A quantity that is worked out from some runs. */
export interface Statistic {
  /** From all the runs, or from all but one. */
  valueWithout(run?: number): number;
  /** How far one slot, of a kind that never came up, could move it. */
  readonly step: number;
  readonly least: number;
  readonly most: number;
  readonly isProportion?: true;
}

export class RunStatistics {
  readonly columns: Columns;
  private readonly prior: Pair<number>;
  private readonly sums: Pair<Float64Array>;

  constructor(
    private readonly scenario: FullScenario,
    readonly runs: readonly RunTotals[],
    perSensor = false,
  ) {
    const [{ priorFree }] = channelsOf(scenario);
    this.columns = new Columns(scenario, perSensor);
    this.prior = [priorFree, 1 - priorFree];
    this.sums = forBoth((truth) => {
      const total = new Float64Array(this.columns.size);
      for (const { sums } of runs) for (let i = 0; i < total.length; i++) total[i] += sums[truth][i];
      return total;
    });
  }

  get slots(): number {
    return this.sums[FREE][Columns.SLOTS] + this.sums[BUSY][Columns.SLOTS];
  }

  /** Every metric of the scenario, in the order of a result. */
  get metrics(): Map<string, Statistic> {
    const metrics = new Map<string, Statistic>();
    for (const [name, line] of metricLines(this.scenario)) {
      metrics.set(name, "score" in line ? this.meanOf(line) : this.rateOf(line));
    }
    if (this.scenario.sharing) metrics.set("fairness", this.fairness());
    return metrics;
  }

  reportingOf(sensor: number): Statistic {
    return {
      ...this.ratio([this.columns.reporting + sensor], [Columns.SLOTS], 1),
      least: 0,
      most: 1,
      isProportion: true,
    };
  }

  throughputOf(sensor: number): Statistic {
    return {
      ...this.ratio([this.columns.throughput + sensor], [Columns.SLOTS], 1),
      least: 0,
      most: Infinity,
    };
  }

  private meanWithout(run: number | undefined): Mean {
    const total = (truth: 0 | 1, column: number): number =>
      this.sums[truth][column] - (run === undefined ? 0 : this.runs[run].sums[truth][column]);
    const [free, busy] = forBoth((truth) => this.prior[truth] / total(truth, Columns.SLOTS));
    return (column) => free * total(FREE, column) + busy * total(BUSY, column);
  }

  /** The sum of some columns over that of others. One slot adds at most `range` to the first. */
  private ratio(
    above: readonly number[],
    below: readonly number[],
    range: number,
  ): Omit<Statistic, "least" | "most"> {
    const sumOf = (columns: readonly number[], mean: Mean): number =>
      columns.reduce((sum, each) => sum + mean(each), 0);
    const counted = STATES.filter((truth) => below.some((column) => this.sums[truth][column] > 0));
    const weight = Math.max(...counted.map((truth) => this.prior[truth] / this.sums[truth][Columns.SLOTS]));
    return {
      valueWithout: (run) => {
        const mean = this.meanWithout(run);
        return sumOf(above, mean) / sumOf(below, mean);
      },
      step: (range * weight) / sumOf(below, this.meanWithout(undefined)),
    };
  }

  private rateOf({ errorsIn, isComplement }: RateLine): Statistic {
    const errors = errorsIn.map((truth) => Columns.ERRORS[truth]);
    const decisions = errorsIn.map((truth) => Columns.DECISIONS[truth]);
    const { valueWithout, step } = this.ratio(errors, decisions, 1);
    const shown = isComplement ? (run?: number) => 1 - valueWithout(run) : valueWithout;
    return { valueWithout: shown, step, least: 0, most: 1, isProportion: true };
  }

  private meanOf(line: MeanLine): Statistic {
    const { scenario } = this;
    const { at } = this.columns.means.find((each) => each.line === line) as Columns["means"][number];
    if (line.per) return { ...this.ratio([at], [at + 1], 1), least: 0, most: Infinity };
    const scores = STATES.flatMap((truth) =>
      possibleOutcomes(scenario).map((outcome) => line.score(scenario, endingAt(outcome, truth))),
    );
    const lowest = scores.reduce((a, b) => Math.min(a, b));
    const highest = scores.reduce((a, b) => Math.max(a, b));
    const canBeNegative = lowest < 0 || (scenario.sharing && this.meanWithout(undefined)(at) < 0);
    return {
      ...this.ratio([at], [Columns.SLOTS], highest - lowest),
      least: canBeNegative ? -Infinity : 0,
      most: Infinity,
    };
  }

  /** Jain's index: (Σx)² / (M Σx²). It is 1 when all are equal, even if all have nothing. */
  private fairness(): Statistic {
    const { sensors } = this.scenario;
    const valueWithout = (run?: number): number => {
      const mean = this.meanWithout(run);
      let sum = 0;
      let squares = 0;
      for (let sensor = 0; sensor < sensors; sensor++) {
        const throughput = mean(this.columns.throughput + sensor);
        sum += throughput;
        squares += throughput ** 2;
      }
      return squares > 0 ? sum ** 2 / (sensors * squares) : 1;
    };
    return { valueWithout, step: 1 / this.slots, least: 1 / sensors, most: 1 };
  }
}

/** The first less the second, on runs that met the same slots. */
export function differenceOf(first: Statistic, second: Statistic): Statistic {
  return {
    valueWithout: (run) => first.valueWithout(run) - second.valueWithout(run),
    step: Math.max(first.step, second.step),
    least: first.least - second.most,
    most: first.most - second.least,
  };
}

export function estimateOf(
  { valueWithout, step, least, most, isProportion }: Statistic,
  runs: number,
): Estimate {
  const value = valueWithout();
  const { bias, reach } = jackknife(
    value,
    Array.from({ length: runs }, (_, run) => valueWithout(run)),
  );
  if (isProportion) return clusteredProportion(Math.max(0, Math.min(1, value)), reach, 1 / step);
  const margin = Math.hypot(reach, UNSEEN * step, 1e-12 * value);
  return {
    value,
    low: Math.min(value, Math.max(least, value - bias - margin)),
    high: Math.max(value, Math.min(most, value - bias + margin)),
  };
}
