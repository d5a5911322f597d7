// One curve picked from tidy rows, and the comparisons that statements about curves need.
import { InputError, mustBe, quote } from "../../input/input-error.js";
import type { Row } from "../../input/row.js";
import { didYouMean } from "../../input/suggestion.js";
import type { Estimate } from "../../numerics/intervals.js";
import { rowsOf, type Table } from "../../report/dataframe.js";
import { cellOf, columnsOf, isRecord } from "../../report/rows.js";
import { digits } from "./digits.js";

type Point = Estimate & { x: number };

/**
 * Values with their intervals, in order of x. Two curves meet at the x that both have, and a comparison
 * gives a test for each. In a template string a curve is its range, as in "4.23 to 6.82".
 */
export class Curve {
  readonly x: number[];
  readonly y: number[];

  constructor(private readonly points: readonly Point[]) {
    this.x = points.map(({ x }) => x);
    this.y = points.map(({ value }) => value);
  }

  /** The point with the smallest x, as a curve. */
  get first(): Curve {
    return new Curve(this.points.slice(0, 1));
  }

  /** The point with the largest x. */
  get last(): Curve {
    return new Curve(this.points.slice(-1));
  }

  /** The point with the smallest value. */
  get min(): Curve {
    return new Curve([...this.points].sort((a, b) => a.value - b.value)).first;
  }

  /** The point with the largest value. */
  get max(): Curve {
    return new Curve([...this.points].sort((a, b) => b.value - a.value)).first;
  }

  /** The points from one x to another, or with one argument the point at that x. */
  at(from: number, to: number = from): Curve {
    return new Curve(this.points.filter(({ x }) => from <= x && x <= to));
  }

  minus(other: Curve | number): Curve {
    return this.combine(other, (a, b) => a - b);
  }

  times(other: Curve | number): Curve {
    return this.combine(other, (a, b) => a * b);
  }

  /** The ratio. A point at which it is 0/0 is left out. */
  over(other: Curve | number): Curve {
    return this.combine(other, (a, b) => a / b);
  }

  /** Whether each point is lower, by more than the two intervals. */
  below(other: Curve | number): boolean[] {
    return this.pairs(other).map(([a, b]) => a.high < b.low);
  }

  /** Whether each point is higher, by more than the two intervals. */
  above(other: Curve | number): boolean[] {
    return this.pairs(other).map(([a, b]) => a.low > b.high);
  }

  /** Whether the intervals overlap, or come within a share of the other's value, such as 0.05. */
  near(other: Curve | number, share = 1e-9): boolean[] {
    return this.pairs(other).map(
      ([a, b]) => Math.max(a.low - b.high, b.low - a.high) <= share * Math.abs(b.value),
    );
  }

  /** The change from each point to the next, at the x of the later one. */
  get steps(): Curve {
    return this.minus(new Curve(this.x.slice(1).map((x, i) => ({ ...this.points[i], x }))));
  }

  /** The x at which a test for each point is true, with runs shortened, as in "8, 20 to 100". */
  where(tests: readonly boolean[]): string {
    if (tests?.length !== this.x.length)
      throw mustBe("tests", `a list of ${this.x.length}, one a point`, tests);
    const runs: number[][] = [];
    for (const [i, x] of this.x.entries()) {
      if (tests[i] && !tests[i - 1]) runs.push([]);
      if (tests[i]) runs[runs.length - 1].push(x);
    }
    const shortened = runs.map((run) => (run.length > 2 ? `${run[0]} to ${run.at(-1)}` : run.join(", ")));
    return shortened.join(", ") || "none";
  }

  toString(): string {
    return digits(this.y);
  }

  private pairs(other: Curve | number): [Point, Estimate][] {
    if (other instanceof Curve) {
      const byX = new Map(other.points.map((point) => [point.x, point]));
      return this.points.filter(({ x }) => byX.has(x)).map((point) => [point, byX.get(point.x) as Point]);
    }
    if (typeof other !== "number" || Number.isNaN(other))
      throw mustBe("the other side", "a curve or a number", other);
    return this.points.map((point) => [point, { value: other, low: other, high: other }]);
  }

  private combine(other: Curve | number, operation: (a: number, b: number) => number): Curve {
    const points = this.pairs(other).map(([a, b]) => {
      const corners = [a.low, a.high].flatMap((end) => [operation(end, b.low), operation(end, b.high)]);
      return {
        x: a.x,
        value: operation(a.value, b.value),
        low: Math.min(...corners),
        high: Math.max(...corners),
      };
    });
    return new Curve(points.filter(({ value }) => !Number.isNaN(value)));
  }
}

/**
 * The curves of `y` against `x` in some rows. The result picks one by its label, or by the values of
 * other columns. A curve that the rows do not have is empty, so a lesson still runs with a scheme left out.
 *
 * @example
 * const error = curves(rows, "sensors", "errorProbability");
 * error("Modified B&S").below(error({ scheme: "dp" })); // [true, true, …]
 */
export function curves(table: Table, x: string, y: string): (which?: string | Row) => Curve {
  const rows = rowsOf(table);
  const columns = columnsOf(rows);
  for (const column of rows.length > 0 ? [x, y] : []) {
    if (!columns.includes(column)) {
      throw new InputError(
        `the rows have no column ${quote(column)}: ${didYouMean(String(column), columns)}`,
      );
    }
    const text = rows.find((row) => typeof (cellOf(row, column) ?? 0) !== "number");
    if (text) throw mustBe(`column ${quote(column)}`, "numbers", text[column]);
  }
  return (which = {}) => {
    const wanted = typeof which === "string" ? { label: which } : which;
    if (!isRecord(wanted)) throw mustBe("a curve's name", "a label, or the values of some columns", which);
    const points = new Map<number, Point>();
    for (const row of rows) {
      const [at, value] = [cellOf(row, x), cellOf(row, y)] as (number | null)[];
      if (at === null || value === null) continue;
      if (Object.entries(wanted).some(([column, cell]) => cellOf(row, column) !== cell)) continue;
      if ((points.get(at)?.value ?? value) !== value) {
        throw new InputError(`${quote(which)} must pick one curve, but has several values at ${x} = ${at}`);
      }
      const [low, high] = ["Low", "High"].map((end) => Number(cellOf(row, y + end) ?? value));
      points.set(at, { x: at, value, low, high });
    }
    return new Curve([...points.values()].sort((a, b) => a.x - b.x));
  };
}
