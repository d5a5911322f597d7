/**
 * Equal-gain combining: the centre adds the sensors' statistics as they are, whatever their SNRs, and declares busy
 * where the LLR of that sum reaches η. It takes unequal sensors for equal ones at their mean SNR.
 */
import { mustBe } from "../../input/input-error.js";
import { BUSY, FREE, forBoth, type Pair } from "../../model/channel.js";
import { sharedValue } from "../../model/scenario.js";
import { type LlrLaw, llrLawOf } from "../../model/signals/llr-law.js";
import { Cache, onceEach } from "../../numerics/cache.js";
import { sumOfCopies } from "../../numerics/convolution.js";
import type { Distribution } from "../../numerics/distribution.js";
import { passingPoint } from "../../numerics/passing-point.js";
import { type Problem, ThresholdRule } from "../rule.js";
import { byStage } from "./polling.js";

/** Under fading the rule is designed anew in nearly every slot, but only the number of sensors matters here. */
const knownThresholds = onceEach((_: LlrLaw) => new Cache<string, number>(256));

/** The sum of so many statistics from which its LLR is at least `threshold`. */
function sumAtThreshold(law: LlrLaw, sensors: number, threshold: number): number {
  const sums = forBoth((state) => sumOfCopies(law.statisticBehind(law.given[state]), sensors));
  return passingPoint((sum) => {
    const llr = sums[BUSY].logDensity(sum) - sums[FREE].logDensity(sum);
    // Beyond what either state can give, the side decides.
    return Number.isNaN(llr) ? sum > sums[FREE].mean : llr >= threshold;
  }, sums[FREE]);
}

function risingLaw(law: LlrLaw): LlrLaw {
  if (law.rises) return law;
  throw mustBe(
    "scheme",
    'another, such as "soft-combining", for a signal whose LLR does not rise with its statistic',
    "equal-gain",
  );
}

export class EqualGain extends ThresholdRule {
  private readonly laws: readonly LlrLaw[];
  private readonly threshold: number;

  constructor(problem: Problem) {
    super(problem.sensors, problem.clip);
    const { scenario, sensors, threshold } = problem;
    const snrs = [scenario.snr].flat();
    const mean = llrLawOf(scenario, sharedValue(snrs) ?? snrs.reduce((sum, snr) => sum + snr) / snrs.length);
    this.laws = byStage(problem, risingLaw);
    this.threshold = knownThresholds(mean).get(`${sensors} ${threshold}`, () =>
      sumAtThreshold(mean, sensors, threshold),
    );
  }

  override evidence(stage: number, llr: number): number {
    return this.laws[stage - 1].statisticOfLlr(super.evidence(stage, llr));
  }

  placeThresholds(stage: number): void {
    this.waitThenCompare(stage, this.threshold);
  }

  override closedForm(law: Distribution): Pair<number> {
    if (!Number.isFinite(this.threshold)) return this.threshold > 0 ? [1, 0] : [0, 1];
    const sum = sumOfCopies(this.laws[0].statisticBehind(law), this.maxReports);
    const { below, above } = sum.logTails(this.threshold);
    return [Math.exp(below), Math.exp(above)];
  }
}
