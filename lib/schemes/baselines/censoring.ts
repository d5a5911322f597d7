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
import type { Distribution } from "../../numerics/distribution.js";
import { logChoose } from "../../numerics/log-gamma.js";
import { passingPoint } from "../../numerics/passing-point.js";
import { TruncatedDistribution } from "../../numerics/truncated-distribution.js";
import { asPart, finish, type Work } from "../../numerics/work.js";
import { type Censor, type ClosedForm, type Problem, type Rule, ThresholdRule } from "../rule.js";
import { sumAgainst } from "./polling.js";

/** Stands for the evidence of a silence that a busy channel never gives. */
const CONCLUSIVE = -1e9;
/** A number of senders this much rarer than the rarer decision adds nothing to it. */
const NEGLIGIBLE = 1e-10;

/** By default K/2 sensors send on average, which is about what ordering needs. */
export function sendRateOf({ sendRate, maxReports, sensors }: FullScenario): number {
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

/** By the kind of sensor, for those that are present. */
export function* oneSidedCensors({ scenario, groups }: Problem): Work<Censor[]> {
  const censors: Censor[] = [];
  for (const [done, { kind, law }] of groups.entries()) {
    yield done / groups.length;
    censors[kind] = censorOf(law, sendRateOf(scenario), scenario.priorFree);
  }
  return censors;
}

/** The law of what is sent. A search over the bias finds the laws of its sums already worked out. */
const sentLaws = onceEach((_: Distribution) => new Cache<number, Distribution>(4));

/** The centre, for sensors that keep silent on one side or on two. */
export class Censoring extends ThresholdRule {
  /** By stage. */
  protected readonly censors: readonly Censor[];
  private readonly network: Network;
  protected readonly threshold: number;
  private readonly allSilent: number;

  constructor(
    problem: Problem,
    private readonly byKind: readonly Censor[],
  ) {
    super(problem.sensors, problem.clip);
    this.censors = problem.groups.flatMap(({ kind, count }) => Array<Censor>(count).fill(byKind[kind]));
    this.network = problem.network;
    this.threshold = problem.threshold;
    this.allSilent = this.censors.reduce((sum, { silence }) => sum + silence, 0);
  }

  override censorOf(sensor: number): Censor {
    return this.byKind[this.network.kindOf(sensor)];
  }

  /**
   * The sum starts as if all were silent, so it is complete after the last report, whoever sends that. A report that
   * was rounded to between the levels is known to have reached the nearer.
   */
  override evidence(stage: number, llr: number): number {
    const { low, high, silence } = this.censors[stage - 1];
    const sent = llr < (low + high) / 2 ? Math.min(low, llr) : Math.max(high, llr);
    const added = Number.isNaN(llr) ? 0 : super.evidence(stage, sent) - silence;
    return (stage === 1 ? this.allSilent : 0) + added;
  }

  placeThresholds(stage: number): void {
    this.waitThenCompare(stage, this.threshold);
  }
}

class OneSidedCensoring extends Censoring {
  override *closedForm(law: Distribution): Work<ClosedForm> {
    const [{ high: level, silence }] = this.censors;
    const { below, above } = law.logTails(level);
    const sent = (): Distribution =>
      below === -Infinity ? law : sentLaws(law).get(level, () => new TruncatedDistribution(law, level));
    const outcomes: number[] = [];
    let tolerance = law.tolerance ?? 0;
    for (let senders = 0, free = 0, busy = 0; senders <= this.maxReports; senders++) {
      const silent = this.maxReports - senders;
      const logChance =
        logChoose(this.maxReports, senders) + (senders && senders * above) + (silent && silent * below);
      const [chance, needed] = [Math.exp(logChance), this.threshold - silent * silence];
      let tails: readonly number[] = needed > (senders && senders * level) ? [1, 0] : [0, 1];
      if (senders > 0 && tails[FREE] === 1 && chance > NEGLIGIBLE * Math.min(free, busy)) {
        const sum = yield* asPart(sumAgainst(sent(), senders, needed), free + busy, free + busy + chance);
        tails = sum.chances;
        tolerance = Math.max(tolerance, sum.tolerance ?? 0);
      }
      outcomes.push(chance * tails[FREE], chance * tails[BUSY]);
      [free, busy] = [free + chance * tails[FREE], busy + chance * tails[BUSY]];
    }
    return { chances: outcomes, tolerance };
  }
}

export function designCensoring(problem: Problem): Rule {
  return new OneSidedCensoring(problem, finish(oneSidedCensors(problem)));
}
