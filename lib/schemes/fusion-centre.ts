import { BUSY, FREE, forBoth, type State } from "../model/channel.js";
import { decisionCost } from "../model/costs.js";
import { LIMITS } from "../model/limits.js";
import { type Group, headCount, Network } from "../model/network.js";
import type { FullScenario } from "../model/scenario.js";
import { Quantiser } from "../model/world.js";
import { Cache } from "../numerics/cache.js";
import { logistic } from "../numerics/log-space.js";
import { mostReports, type Scheme, schemeOf } from "./catalogue.js";
import { checkScheme } from "./check-scheme.js";
import { likelyDesigns } from "./programmes/neighbours.js";
import { type Decision, type Problem, Rule } from "./rule.js";

/** With no sensor present there is nothing to hear. */
class NoReports extends Rule {
  constructor(private readonly decision: State) {
    super(0);
  }

  observe(): Decision {
    return this.decision;
  }
}

/** The fusion centre: it holds the scheme's rule, designed anew for each set of sensors that takes part. */
export class FusionCentre {
  readonly network: Network;
  readonly order: Scheme["order"];
  /** η */
  readonly threshold: number;
  /** What the centre declares when no sensor takes part. */
  readonly priorDecision: State;
  /** What rounds each report on its way in. */
  readonly quantiser: Quantiser | undefined;
  private readonly scheme: Scheme;
  private readonly rules: Cache<number | string, Rule>;

  constructor(readonly scenario: FullScenario) {
    checkScheme(scenario);
    this.scheme = schemeOf(scenario);
    this.order = this.scheme.order;
    this.network = new Network(scenario);
    this.quantiser = this.scheme.sendsVotes ? undefined : Quantiser.of(scenario, this.network);
    this.threshold = Math.log(scenario.priorFree / (1 - scenario.priorFree)) - scenario.busyBias;
    const costs: FullScenario = this.scheme.isProgramme ? scenario : { ...scenario, objective: "error" };
    const [free, busy] = forBoth(
      (declared) =>
        logistic(this.threshold) * decisionCost(costs, { truth: FREE, declared, reports: 0 }) +
        logistic(-this.threshold) * decisionCost(costs, { truth: BUSY, declared, reports: 0 }),
    );
    this.priorDecision = free < busy ? FREE : BUSY;
    // Other rules are quick to design, and the subsets of a large network would seldom come up twice.
    const worthKeeping = this.scheme.isProgramme || this.network.laws.length <= 12;
    this.rules = new Cache(worthKeeping ? LIMITS.fadingDesigns : 16);
  }

  /** The rule for a slot in which these sensors take part. */
  ruleFor(present: readonly number[]): Rule {
    if (this.network.isEqual) return this.ruleForCount(present.length);
    if (present.length === this.scenario.sensors) return this.ruleForAll();
    const groups = this.network.groupsOf(present);
    return this.rules.get(groups.map(({ kind, count }) => `${kind}×${count}`).join(), () =>
      this.design(groups),
    );
  }

  /** The same, for equal sensors, where only their number matters. */
  ruleForCount(count: number): Rule {
    return this.rules.find(count) ?? this.rules.keep(count, this.design(this.network.equal(count)));
  }

  ruleForAll(): Rule {
    const { sensors } = this.scenario;
    return this.rules.find(sensors) ?? this.rules.keep(sensors, this.design(this.network.everyone));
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
    return { scenario, network, groups, sensors, maxReports: mostReports(scenario, sensors), threshold };
  }

  private design(groups: readonly Group[]): Rule {
    return groups.length === 0
      ? new NoReports(this.priorDecision)
      : this.scheme.design(this.problemOf(groups));
  }
}
