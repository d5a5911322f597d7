/**
 * Equal-gain combining: the centre adds the sensors' statistics as they are, whatever their SNRs, and declares busy
 * where the LLR of that sum reaches η. It takes unequal sensors for equal ones at their mean SNR.
 */
import { mustBe } from "../../input/input-error.js";
import { BUSY, FREE } from "../../model/channel.js";
import { sharedValue } from "../../model/scenario.js";
import { type LlrLaw, llrLawOf } from "../../model/signals/llr-law.js";
import { Cache, onceEach } from "../../numerics/cache.js";
import { sumOfCopies } from "../../numerics/convolution.js";
import type { Distribution } from "../../numerics/distribution.js";
import { passingPoint } from "../../numerics/passing-point.js";
import { asPart, finish, type Work } from "../../numerics/work.js";
import { type ClosedForm, type Problem, ThresholdRule } from "../rule.js";
import { byStage, sumAgainst } from "./polling.js";

/** Under fading the rule is designed anew in nearly every slot, but only the number of sensors matters here. */
const knownThresholds = onceEach((_: LlrLaw) => new Cache<string, number>(256));

/** The sum of the statistics from which its LLR is at least η. */
export function thresholdOfSum({ scenario, groups, sensors, threshold }: Problem): Work<number> {
  for (const { law } of groups) checkRising(law);
  const snrs = [scenario.snr].flat();
  const law = llrLawOf(scenario, sharedValue(snrs) ?? snrs.reduce((sum, snr) => sum + snr) / snrs.length);
  return knownThresholds(law).workOut(`${sensors} ${threshold}`, function* () {
    const free = yield* asPart(sumOfCopies(law.statisticBehind(law.given[FREE]), sensors), 0, 0.5);
    const busy = yield* asPart(sumOfCopies(law.statisticBehind(law.given[BUSY]), sensors), 0.5, 1);
    return passingPoint((sum) => {
      const llr = busy.logDensity(sum) - free.logDensity(sum);
      // Beyond what either state can give, the side decides.
      return Number.isNaN(llr) ? sum > free.mean : llr >= threshold;
    }, free);
  });
}

function checkRising(law: LlrLaw): void {
  if (law.rises) return;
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
    this.laws = byStage(problem, (law) => law);
    this.threshold = finish(thresholdOfSum(problem));
  }

  override evidence(stage: number, llr: number): number {
    return this.laws[stage - 1].statisticOfLlr(super.evidence(stage, llr));
  }

  placeThresholds(stage: number): void {
    this.waitThenCompare(stage, this.threshold);
  }

  override closedForm(law: Distribution): Work<ClosedForm> {
    return sumAgainst(this.laws[0].statisticBehind(law), this.maxReports, this.threshold);
  }
}
