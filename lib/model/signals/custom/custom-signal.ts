/** A signal of one's own. Its one statistic stands for a sensor's samples, and all else follows from the two densities. */
import { InputError, mustBe, quote } from "../../../input/input-error.js";
import { Cache } from "../../../numerics/cache.js";
import { type Distribution, logMass } from "../../../numerics/distribution.js";
import { valueAtScore } from "../../../numerics/quantiles.js";
import type { Random } from "../../../numerics/random.js";
import { boundary } from "../../../numerics/roots.js";
import { TabulatedDistribution } from "../../../numerics/tabulated-distribution.js";
import type { Branch } from "../../../numerics/transformed-distribution.js";
import type { Signal } from "../signal.js";
import { BestPower } from "./best-power.js";
import { LlrShape } from "./llr-branches.js";
import { QuantileLadder } from "./quantile-ladder.js";
import { type Survey, survey } from "./survey.js";

/**
 * A signal of one's own, to pass as a scenario's `signal`: the density of a sensor's statistic in each state.
 *
 * @example
 * const laplace = (x: number) => Math.exp(-Math.SQRT2 * Math.abs(x)) / Math.SQRT2;
 * const signal: CustomSignal = { label: "Laplacian noise", free: laplace, busy: (x, { snr }) => laplace(x - Math.sqrt(snr)) };
 */
export interface CustomSignal {
  /** Its name in rows and legends. */
  label: string;
  free(x: number, sensor: { samples: number }): number;
  /** `snr` is the sensor's own, linear, times its gain in the slot if it has one. */
  busy(x: number, sensor: { samples: number; snr: number }): number;
  /** The least and greatest values of the statistic. The densities are not asked about others. */
  range?: readonly number[];
  /** Whether the functions return the natural logs of the densities, which a strong signal needs. */
  log?: boolean;
}

/** A density under this has lost its digits. */
const TINY = 1e-305;
/** What stands for the log of 0 at a lone point. */
const LOG_ZERO = -750;
/** A density whose log is under this is near to underflow. */
const FAINT = -600;
/** An average over the gain is followed this far, and to this share of its log. */
const AVERAGE = { farthest: 1e30, tolerance: 1e-10 };
const MOST_BRANCHES = 64;
const TRY_LOGS = "; if it only underflows there, return logs and set signal.log";

interface Density {
  readonly law: Distribution;
  /** Its log, with the integral made exactly 1. */
  readonly logAt: (x: number) => number;
  readonly start: number;
  readonly end: number;
  readonly support: Survey;
}

/**
 * A density that ends only because it underflows, with its log carried on from there as a line. A gain takes the other
 * density far past those ends, where any LLR of several hundreds is as conclusive as the true one.
 */
function pastUnderflow(density: Density): Density {
  const { logAt, start, end, support } = density;
  const [low, high] = [start, end].map((edge) => {
    const place = edge + 0.02 * (support.centre - edge);
    const nearer = edge + 0.021 * (support.centre - edge);
    const isUnderflow = logAt(place) < FAINT;
    const slope = (logAt(place) - logAt(nearer)) / (place - nearer);
    return { isUnderflow, place, line: (x: number) => logAt(place) + slope * (x - place) };
  });
  return {
    ...density,
    start: low.isUnderflow ? -Infinity : start,
    end: high.isUnderflow ? Infinity : end,
    logAt(x) {
      if (low.isUnderflow && x < low.place) return low.line(x);
      return high.isUnderflow && x > high.place ? high.line(x) : logAt(x);
    },
  };
}

/** A table needs a finite log everywhere. */
const finite =
  (logDensity: (x: number) => number) =>
  (x: number): number => {
    const log = logDensity(x);
    return log === -Infinity ? LOG_ZERO : log;
  };

const fieldAt = (power: number): string => (power === 0 ? "signal.free" : "signal.busy");
const shown = (value: number): number => Number(value.toPrecision(6));

export class OwnSignal implements Signal {
  readonly values = 1;
  readonly statisticName = "its statistic";
  readonly mayBeIrregular = true;
  private readonly densities = new Cache<number, Density>(4096);
  private readonly averages = new WeakMap<Distribution, Density>();
  private readonly bestPower = new BestPower((x, power) => this.logDensity(x, power));
  private readonly ladder = new QuantileLadder((power) => this.lawAt(power));

  /** With `hasGain`, it is drawn at a new power each time. */
  constructor(
    private readonly given: CustomSignal,
    private readonly samples: number,
    private readonly hasGain: boolean,
  ) {}

  drawSample(random: Random, power: number): number {
    if (this.hasGain && power > 0) {
      const { from, to } = this.densityAt(0).support;
      const [low, high] = this.given.range ?? [-Infinity, Infinity];
      const value = this.ladder.valueAt(power, random.normal());
      return value <= low ? from : value >= high ? to : value;
    }
    const law = this.lawAt(power);
    return valueAtScore(law, random.normal(), law.mean, law.deviation);
  }

  statisticOf(samples: ArrayLike<number>): number {
    return samples[0];
  }

  drawStatistic(_word: number, random: Random, power: number): number {
    return this.drawSample(random, power);
  }

  estimate(statistic: number): { power: number; error: number } {
    return this.bestPower.estimate(statistic);
  }

  lawAt(power: number): Distribution {
    return this.densityAt(power).law;
  }

  averagedLaw(logDensity: (x: number) => number, snr: number): Distribution {
    const [quiet, steady] = [this.densityAt(0).support, this.densityAt(snr).support];
    const [low, high] = this.given.range ?? [-Infinity, Infinity];
    const counts = (x: number): boolean => logDensity(x) > (this.given.log ? -Infinity : FAINT);
    const endTowards = (limit: number): number => {
      let inside = steady.centre;
      for (let distance = steady.scale; inside !== limit; distance *= 4) {
        const next = steady.centre + Math.max(-distance, Math.min(distance, limit - steady.centre));
        if (!counts(next)) return boundary(counts, inside, next, 30);
        inside = distance < Math.abs(limit - steady.centre) ? next : limit;
      }
      return limit;
    };
    const isBounded = steady.lowest > -Infinity;
    const from = endTowards(
      low > -Infinity || isBounded ? Math.min(quiet.from, steady.from) : -AVERAGE.farthest,
    );
    const to = endTowards(high < Infinity ? Math.max(quiet.to, steady.to) : AVERAGE.farthest);
    const bulk = [Math.min(quiet.bulk[0], steady.bulk[0]), Math.max(quiet.bulk[1], steady.bulk[1])] as const;
    const support = { ...steady, from, to, bulk, start: isBounded ? steady.start : from };
    const law = new TabulatedDistribution(finite(logDensity), support, AVERAGE.tolerance);
    if (!(Math.abs(law.logTotal) < 1e-4)) {
      const rule = `a density at every snr that the gain can give${TRY_LOGS}`;
      throw new InputError(
        `signal.busy must be ${rule} (got an average whose integral is ${shown(Math.exp(law.logTotal))})`,
      );
    }
    this.averages.set(law, { law, logAt: (x) => law.logDensity(x), start: support.start, end: to, support });
    return law;
  }

  llrBranches(snr: number, averaged?: Distribution): Branch[] {
    const average = averaged && this.averages.get(averaged);
    const [free, busy] = average
      ? [pastUnderflow(this.densityAt(0)), average]
      : [this.densityAt(0), this.densityAt(snr)];
    const [from, to] = [Math.max(free.start, busy.start), Math.min(free.end, busy.end)];
    for (const [power, other] of [
      [0, busy],
      [snr, free],
    ] as const) {
      const lost = -Math.expm1(
        logMass(other.law, from > other.start ? from : -Infinity, to < other.end ? to : Infinity),
      );
      if (lost < 1e-12) continue;
      const rule = `above 0 wherever the other density is, so that the LLR is finite${TRY_LOGS}`;
      throw new InputError(
        `${fieldAt(power)} must be ${rule} (got 0 on a share ${shown(lost)} of it at snr ${shown(snr)})`,
      );
    }
    const shape = new LlrShape({
      laws: [free.law, busy.law],
      logDensities: [free.logAt, busy.logAt],
      from,
      to,
      rounding: average ? 10 * AVERAGE.tolerance : 1e-14,
    });
    if (!(shape.unit > 1e-9))
      throw new InputError(
        `signal.busy must differ from signal.free (got the same density at snr ${shown(snr)})`,
      );
    const branches = shape.branches();
    if (branches.length <= MOST_BRANCHES) return branches;
    throw mustBe(
      "signal",
      `one whose LLR has at most ${MOST_BRANCHES} rising, falling or flat stretches`,
      branches.length,
    );
  }

  /** NaN counts as 0, since formulas often overflow far out. If it matters, the integral will not be 1. */
  logDensity(x: number, snr: number): number {
    const { given, samples } = this;
    const value = snr === 0 ? given.free(x, { samples }) : given.busy(x, { samples, snr });
    if (typeof value !== "number" || value === Infinity || (value < 0 && !given.log)) {
      const rule = `a function that returns a finite ${given.log ? "log" : "number, 0 or more,"} throughout signal.range`;
      throw new InputError(`${fieldAt(snr)} must be ${rule} (got ${quote(value)} at ${shown(x)})`);
    }
    if (Number.isNaN(value) || (!given.log && value < TINY)) return -Infinity;
    return given.log ? value : Math.log(value);
  }

  private densityAt(power: number): Density {
    return this.densities.get(power, () => {
      const [low, high] = this.given.range ?? [-Infinity, Infinity];
      const found = survey((x) => this.logDensity(x, power), [low, high]);
      const [field, where] = [fieldAt(power), power === 0 ? "" : ` at snr ${shown(power)}`];
      if (found?.gap !== undefined) {
        throw new InputError(
          `${field} must be above 0 throughout one interval${TRY_LOGS} (got 0 or NaN at ${shown(found.gap)})`,
        );
      }
      const logOf = finite((x) => this.logDensity(x, power));
      const law = found && new TabulatedDistribution(logOf, found);
      if (!found || !law || !(Math.abs(law.logTotal) < 1e-4)) {
        const total = law ? shown(Math.exp(law.logTotal)) : 0;
        throw new InputError(`${field} must be a density, whose integral is 1 (got ${total}${where})`);
      }
      // Dividing by an integral that is 1 but for the table's error would only blur a flat or symmetric LLR.
      const logTotal = Math.abs(law.logTotal) < 1e-9 ? 0 : law.logTotal;
      return { law, logAt: (x) => logOf(x) - logTotal, start: found.start, end: found.to, support: found };
    });
  }
}
