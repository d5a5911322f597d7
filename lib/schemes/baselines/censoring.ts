/**
 * Censoring (Rago, Willett and Bar-Shalom, 1996): a sensor sends its LLR only if it reaches a level that it passes
 * in the share `sendRate` of all slots. The centre adds the LLRs that it hears, and for each silent sensor the
 * log-ratio of its chances of staying silent. Only what is sent counts as a report.
 */
import { BUSY, FREE } from "../../model/channel.js";
import type { Network } from "../../model/network.js";
import type { FullScenario } from "../../model/scenario.js";
import type { LlrLaw } from "../../model/signals/llr-law.js";
import { Cache, onceEach } from "../../numerics/cache.js";
import { sumOfCopies } from "../../numerics/convolution.js";
import type { Distribution } from "../../numerics/distribution.js";
import { logChoose } from "../../numerics/log-gamma.js";
import { passingPoint } from "../../numerics/passing-point.js";
import { TruncatedDistribution } from "../../numerics/truncated-distribution.js";
import { type Censor, type Problem, ThresholdRule } from "../rule.js";

/** Stands for the evidence of a silence that a busy channel never gives. */
const CONCLUSIVE = -1e9;
/** A number of senders this much rarer than the rarer decision adds nothing to it. */
const NEGLIGIBLE = 1e-10;

/** By default K/2 sensors send on average, which is about what ordering needs. */
function sendRateOf({ sendRate, maxReports, sensors }: FullScenario): number {
  return sendRate ?? maxReports / 2 / sensors;
}

/** Each number of senders that matters needs the law of its sum. */
export function censoringSeconds(scenario: FullScenario): number {
  return 0.02 * Math.min(scenario.sensors, 10 + 2 * scenario.sensors * sendRateOf(scenario));
}

const knownCensors = onceEach((_: LlrLaw) => new Cache<string, Censor>(16));

function censorOf(law: LlrLaw, rate: number, priorFree: number): Censor {
  if (rate === 1) return { low: -Infinity, high: -Infinity, silence: 0 };
  const [free, busy] = [law.given[FREE], law.given[BUSY]];
  const sending = (y: number): number =>
    priorFree * Math.exp(free.logTails(y).above) + (1 - priorFree) * Math.exp(busy.logTails(y).above);
  return knownCensors(law).get(`${rate} ${priorFree}`, () => {
    const level = passingPoint((y) => sending(y) <= rate, free);
    const silence = busy.logTails(level).below - free.logTails(level).below;
    return { low: -Infinity, high: level, silence: Math.max(silence, CONCLUSIVE) || 0 };
  });
}

/** The law of what is sent. A search over the bias finds the laws of its sums already worked out. */
const sentLaws = onceEach((_: Distribution) => new Cache<number, Distribution>(4));

export class Censoring extends ThresholdRule {
  /** By stage, and by the kind of sensor. */
  private readonly censors: readonly Censor[];
  private readonly byKind: Censor[] = [];
  private readonly network: Network;
  private readonly threshold: number;
  private readonly allSilent: number;

  constructor(problem: Problem) {
    super(problem.sensors, problem.clip);
    const { scenario, groups } = problem;
    for (const { kind, law } of groups)
      this.byKind[kind] = censorOf(law, sendRateOf(scenario), scenario.priorFree);
    this.censors = groups.flatMap(({ kind, count }) => Array<Censor>(count).fill(this.byKind[kind]));
    this.network = problem.network;
    this.threshold = problem.threshold;
    this.allSilent = this.censors.reduce((sum, { silence }) => sum + silence, 0);
  }

  override censorOf(sensor: number): Censor {
    return this.byKind[this.network.kindOf(sensor)];
  }

  /**
   * The sum starts as if all were silent, so it is complete after the last report, whoever sends that. A report that
   * was rounded to below the level is known to have reached it.
   */
  override evidence(stage: number, llr: number): number {
    const { high, silence } = this.censors[stage - 1];
    const added = Number.isNaN(llr) ? 0 : super.evidence(stage, Math.max(high, llr)) - silence;
    return (stage === 1 ? this.allSilent : 0) + added;
  }

  placeThresholds(stage: number): void {
    this.waitThenCompare(stage, this.threshold);
  }

  override closedForm(law: Distribution): number[] {
    const [{ high: level, silence }] = this.censors;
    const { below, above } = law.logTails(level);
    const sent = (): Distribution =>
      below === -Infinity ? law : sentLaws(law).get(level, () => new TruncatedDistribution(law, level));
    const outcomes: number[] = [];
    for (let senders = 0, free = 0, busy = 0; senders <= this.maxReports; senders++) {
      const silent = this.maxReports - senders;
      const logChance =
        logChoose(this.maxReports, senders) + (senders && senders * above) + (silent && silent * below);
      const [chance, needed] = [Math.exp(logChance), this.threshold - silent * silence];
      let tails = needed > (senders && senders * level) ? [1, 0] : [0, 1];
      if (senders > 0 && tails[FREE] === 1 && chance > NEGLIGIBLE * Math.min(free, busy)) {
        const sum = sumOfCopies(sent(), senders).logTails(needed);
        tails = [Math.exp(sum.below), Math.exp(sum.above)];
      }
      outcomes.push(chance * tails[FREE], chance * tails[BUSY]);
      [free, busy] = [free + chance * tails[FREE], busy + chance * tails[BUSY]];
    }
    return outcomes;
  }
}
