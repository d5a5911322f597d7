/**
 * One sensor: how its statistic becomes a log-likelihood ratio Y, and the law of Y. The sensor knows the law of the
 * primary's gain but not its value, so Y is the log of the averaged busy density over the free one.
 */
import { Cache } from "../../numerics/cache.js";
import { Curve } from "../../numerics/curve.js";
import type { Distribution } from "../../numerics/distribution.js";
import { type Branch, TransformedDistribution, valueOn } from "../../numerics/transformed-distribution.js";
import type { Pair } from "../channel.js";
import { LIMITS } from "../limits.js";
import type { FullScenario } from "../scenario.js";
import { signalKindOf, signalRecipe } from "./catalogue.js";
import { trueEffects } from "./keys.js";
import { isSteady, logDensityUnder, type Reception, receptionName, statisticUnder } from "./reception.js";
import { type Signal, supportOf } from "./signal.js";

/** A statistic with no lowest value is followed this many deviations down, where its tail is e^(−500,000). */
const DEEPEST = 1000;
/** Up to this size, an LLR's table gives the busy density to full accuracy, and spares averaging it again. */
const MODEST_LLR = 30;

function line({ slope, intercept }: { slope: number; intercept: number }, from: number): Branch {
  const at = (x: number): number => slope * x + intercept;
  return {
    sign: 1,
    rising: { from, to: Infinity, at, slope: () => slope, inverse: (y) => (y - intercept) / slope },
  };
}

export class LlrLaw {
  readonly snr: number;
  /** b: no LLR is below −b. It may be infinite. */
  readonly floor: number;
  /** The law of Y on a free and on a busy channel. */
  readonly given: Pair<Distribution>;
  private readonly line: { slope: number; intercept: number } | undefined;
  private readonly branches: readonly Branch[];
  private readonly statistics = new Cache<string, Distribution>(256);
  private readonly llrs = new Cache<string, Distribution>(256);
  private readonly behind = new WeakMap<Distribution, Distribution>();

  /** `design` is what the sensor expects on a busy channel. */
  constructor(
    readonly signal: Signal,
    design: Reception,
  ) {
    this.snr = design.snr;
    this.line = isSteady(design) ? signal.llrLine?.(design.snr) : undefined;
    this.branches = this.line ? [line(this.line, signal.lawAt(0).lowest)] : this.branchesFor(design);
    this.given = [this.under({ snr: 0 }), this.under(design)];
    this.floor = -this.given[0].lowest;
  }

  llrOfStatistic(statistic: number): number {
    const { line } = this;
    return line ? line.slope * statistic + line.intercept : valueOn(this.branches, statistic);
  }

  /** Whether Y rises with the statistic throughout, as it does for every built-in signal. */
  get rises(): boolean {
    return this.branches.length === 1 && this.branches[0].sign > 0;
  }

  /** For a law that `rises`. */
  statisticOfLlr(llr: number): number {
    return this.branches[0].rising.inverse(llr);
  }

  /** The law of the statistic behind a law of Y that `under` gave. */
  statisticBehind(llr: Distribution): Distribution {
    return this.behind.get(llr) as Distribution;
  }

  /** The law of the statistic, whatever the sensor expects. Equal receptions give the same object. */
  statisticUnder(reception: Reception): Distribution {
    return this.statistics.get(receptionName(reception), () => statisticUnder(this.signal, reception));
  }

  /** The same for Y. */
  under(reception: Reception): Distribution {
    return this.llrs.get(receptionName(reception), () => {
      const [statistic, { line }] = [this.statisticUnder(reception), this];
      const closed = line && statistic.rescaled?.(line.slope, line.intercept);
      const llr = closed ?? new TransformedDistribution(statistic, this.branches);
      this.behind.set(llr, statistic);
      return llr;
    });
  }

  private branchesFor(design: Reception): Branch[] {
    const { signal } = this;
    if (!signal.llrBranches) return [this.tabulate(design)];
    return signal.llrBranches(design.snr, isSteady(design) ? undefined : this.statisticUnder(design));
  }

  private tabulate(design: Reception): Branch {
    const { signal } = this;
    const { lowest, mean, deviation } = signal.lawAt(0);
    const [free, busy] = [logDensityUnder(signal, { snr: 0 }), logDensityUnder(signal, design)];
    const from = lowest === -Infinity ? mean - DEEPEST * deviation : lowest;
    const steadyLlr = isSteady(design) ? signal.steadyLlr?.bind(signal) : undefined;
    const rising = new Curve(
      (x) => steadyLlr?.(x, design.snr) ?? busy(x) - free(x),
      { ...supportOf(lowest, mean, deviation), from },
      1e-11,
    );
    const quickBusy = (x: number): number => {
      const llr = x > from ? rising.at(x) : Infinity;
      return Math.abs(llr) < MODEST_LLR ? free(x) + llr : busy(x);
    };
    this.statistics.keep(receptionName(design), statisticUnder(signal, design, quickBusy));
    return { rising, sign: 1 };
  }
}

export type Sensing = Pick<FullScenario, "signal" | "samples" | "complex" | "propagation" | "actual">;

/** Whether each SNR needs tables of its own that take long: an average over a gain, or densities of one's own. */
export const isTabulated = (scenario: Sensing): boolean =>
  !isSteady({ ...scenario.propagation, snr: 1 }) || !signalKindOf(scenario).hasSamples;

/** Equal parameters give the same object, so tables that are built for a law are shared too. */
const recentSignals = new Cache<string, Signal>(64);
/** There is room for all that one scenario may tabulate, so that they can be built ahead of their use. */
const recentLaws = new Cache<string, LlrLaw>(LIMITS.tabulatedSnrs + 1);

export function llrLawOf(scenario: Sensing, snr: number): LlrLaw {
  const { signal, samples, complex, propagation } = scenario;
  const hasGain = !isSteady({ ...trueEffects(scenario), snr: 1 });
  // The two parts of a complex sample are two real samples at the same SNR.
  const { name, make } = signalRecipe(signal, complex ? 2 * samples : samples, hasGain);
  const design = { ...propagation, snr };
  const key = `${name} ${receptionName(design)}`;
  return recentLaws.keep(key, recentLaws.find(key) ?? new LlrLaw(recentSignals.get(name, make), design));
}
