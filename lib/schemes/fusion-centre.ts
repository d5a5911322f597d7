import { BUSY, FREE, forBoth, type State } from "../model/channel.js";
import { decisionCost } from "../model/costs.js";
import { LIMITS } from "../model/limits.js";
import { type Group, headCount, Network } from "../model/network.js";
import { Quantiser } from "../model/quantiser/quantiser.js";
import type { FullScenario } from "../model/scenario.js";
import { EvenSteps } from "../model/world/even-steps.js";
import { placed } from "../model/world/map.js";
import { type ReportFormat, rounded } from "../model/world/report-channel.js";
import { Cache } from "../numerics/cache.js";
import { logistic } from "../numerics/log-space.js";
import { mostReports, type Scheme, schemeOf } from "./catalogue.js";
import { checkScheme } from "./check-scheme.js";
import { likelyDesigns } from "./programmes/neighbours.js";
import { type Decision, type Problem, Rule, ThresholdRule } from "./rule.js";
import type { Participants } from "./slot/source.js";

/** With no sensor present there is nothing to hear. */
class NoReports extends Rule {
  constructor(private readonly decision: State) {
    super(0);
  }

  observe(): Decision {
    return this.decision;
  }
}

/** A rule, what it was designed for, and the η that it has now. */
interface Design {
  readonly problem: Problem;
  readonly rule: Rule;
  threshold: number;
}

function formatOf(
  scenario: FullScenario,
  { sendsVotes, order, isCustom }: Scheme,
  network: Network,
): ReportFormat {
  const { actual, quantiser, access } = scenario;
  if (sendsVotes) return "vote";
  // A scheme of one's own is shown the levels themselves, unless a protocol must tell their senders apart.
  const breaksTies = order === "ranked" && (!isCustom || access !== undefined);
  if (quantiser) return new Quantiser(scenario, quantiser, network, breaksTies);
  return actual?.llrBits === undefined ? "real" : new EvenSteps(network, actual.llrBits, actual.llrRange);
}

/** The fusion centre: it holds the scheme's rule, designed anew for each set of sensors that takes part. */
export class FusionCentre {
  /** On a map, with each sensor's own SNR. */
  readonly scenario: FullScenario;
  readonly scheme: Scheme;
  /** The sensors as they measure, and as the design sees them: by what they send. */
  readonly sensing: Network;
  readonly network: Network;
  /** The scenario's log-odds of busy before any report. */
  readonly prior: number;
  /** η, less the bias. */
  readonly threshold: number;
  readonly format: ReportFormat;
  /** The scenario's `quantiser`, unless the scheme sends votes. */
  readonly quantiser: Quantiser | undefined;
  /** It counts up, so that a slot that is kept open can tell whether another has used the rule. */
  slotsOpened = 0;
  private readonly designs: Cache<number | string, Design>;
  private latest: Design | undefined;

  constructor(given: FullScenario) {
    const scenario = placed(given);
    checkScheme(scenario);
    this.scenario = scenario;
    this.scheme = schemeOf(scenario);
    this.sensing = new Network(scenario);
    this.format = formatOf(scenario, this.scheme, this.sensing);
    this.quantiser = this.format instanceof Quantiser ? this.format : undefined;
    // A scheme that polls everyone only adds the levels up, and so needs no law of them.
    const sent =
      this.scheme.hears === "everyone" ? undefined : this.quantiser?.kinds.map(({ sending }) => sending);
    this.network = sent ? new Network(scenario, sent) : this.sensing;
    this.prior = -Math.log(scenario.priorFree / (1 - scenario.priorFree));
    this.threshold = this.thresholdFor(this.prior);
    // Other rules are quick to design, and the subsets of a large network would seldom come up twice.
    const worthKeeping = this.scheme.isProgramme || this.network.laws.length <= 12;
    this.designs = new Cache(worthKeeping ? LIMITS.fadingDesigns : 16);
  }

  /** The value by which a sensor with this LLR is ranked. */
  rankedAs(llr: number, sensor: number): number {
    return this.quantiser ? rounded(this.quantiser, llr, sensor) : llr;
  }

  thresholdFor(prior: number): number {
    return 0 - prior - this.scenario.busyBias;
  }

  /** What the centre declares when it hears nothing. */
  decisionOnPrior(threshold: number = this.threshold): State {
    const costs: FullScenario = this.scheme.isProgramme
      ? this.scenario
      : { ...this.scenario, objective: "error" };
    const [free, busy] = forBoth(
      (declared) =>
        logistic(threshold) * decisionCost(costs, { truth: FREE, declared, reports: 0 }) +
        logistic(-threshold) * decisionCost(costs, { truth: BUSY, declared, reports: 0 }),
    );
    return free < busy ? FREE : BUSY;
  }

  /** The rule, ready for a slot in which these sensors take part and η is this. */
  ruleAt(present: Participants, threshold: number): Rule {
    const design = this.designFor(present);
    this.slotsOpened++;
    let { rule } = design;
    if (threshold !== design.threshold) {
      if (rule.moveThreshold) {
        rule.moveThreshold(threshold);
        design.threshold = threshold;
      } else rule = this.ruleOf({ ...design.problem, threshold });
    }
    rule.meet?.(present);
    return rule;
  }

  private designFor(present: Participants): Design {
    const { network, latest } = this;
    const { count } = present;
    if (network.isEqual || count === this.scenario.sensors) {
      this.latest = latest?.problem.sensors === count ? latest : this.designForCount(count);
      return this.latest;
    }
    const groups = network.groupsOf(present.sensors);
    return this.designs.get(groups.map(({ kind, count }) => `${kind}×${count}`).join(), () =>
      this.design(groups),
    );
  }

  private designForCount(count: number): Design {
    const { network, designs } = this;
    return (
      designs.find(count) ??
      designs.keep(count, this.design(network.isEqual ? network.equal(count) : network.everyone))
    );
  }

  /** The rule at the scenario's own η, for so many equal sensors. */
  ruleForCount(count: number): Rule {
    const design = this.designForCount(count);
    design.rule.moveThreshold?.(this.threshold);
    design.threshold = this.threshold;
    return design.rule;
  }

  /** The same, for a scheme whose line in the catalogue says that it is a threshold rule. */
  thresholdRuleFor(count: number): ThresholdRule {
    const rule = this.ruleForCount(count);
    if (rule instanceof ThresholdRule) return rule;
    throw new Error(`the catalogue says that ${this.scheme.label} is a threshold rule, and it is not`);
  }

  ruleForAll(): Rule {
    return this.ruleForCount(this.scenario.sensors);
  }

  /**
   * Designs the rules that slots are likely to need, awaiting `checkpoint` between steps, so that a large design
   * can be interrupted. It is optional: a rule that was not prepared is designed in one go when first asked for.
   * Under fading it serves each turnout whose chance is above `rarest`.
   */
  async prepare(
    checkpoint: () => Promise<void>,
    onProgress?: (fraction: number) => void,
    rarest?: number,
  ): Promise<void> {
    const { network, scenario } = this;
    if (!this.scheme.prepare) return;
    const turnouts =
      scenario.fading && network.isEqual
        ? likelyDesigns(scenario, rarest).map((count) => network.equal(count))
        : [network.everyone];
    for (const [done, groups] of turnouts.entries()) {
      await this.prepareFor(groups, checkpoint, (fraction) =>
        onProgress?.((done + fraction) / turnouts.length),
      );
    }
  }

  /** The same, for a slot in which these sensors take part. */
  async prepareFor(
    groups: readonly Group[],
    checkpoint: () => Promise<void>,
    onProgress?: (fraction: number) => void,
  ): Promise<void> {
    if (groups.length === 0) return;
    for (const fraction of this.scheme.prepare?.(this.problemOf(groups)) ?? []) {
      onProgress?.(fraction);
      await checkpoint();
    }
  }

  private problemOf(groups: readonly Group[]): Problem {
    const { scenario, network, threshold } = this;
    const sensors = headCount(groups);
    const maxReports = mostReports(scenario, sensors);
    return { scenario, network, groups, sensors, maxReports, threshold, clip: scenario.clip ?? Infinity };
  }

  private design(groups: readonly Group[]): Design {
    const problem = this.problemOf(groups);
    return { problem, rule: this.ruleOf(problem), threshold: problem.threshold };
  }

  private ruleOf(problem: Problem): Rule {
    return problem.sensors === 0
      ? new NoReports(this.decisionOnPrior(problem.threshold))
      : this.scheme.design(problem);
  }
}
