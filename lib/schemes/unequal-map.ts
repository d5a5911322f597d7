import { BUSY, FREE, STATES, type State } from "../model/channel.js";
import { floorOf } from "../model/network.js";
import { coarseSilenceOf } from "../model/ranking/silence.js";
import { Knots } from "../numerics/knots.js";
import type { Work } from "../numerics/work.js";
import { MARGIN } from "./block-map.js";
import * as rules from "./rule.js";
import { type Decision, type Problem, Rule, type StageForm, type StopTest } from "./rule.js";
import { SilentSensors } from "./silent-sensors.js";

/** Bounds are taken at the next of these magnitudes, 2 to 3% apart, so that their sums can be kept. */
const STEPS = new Knots(1e-12, 1e12, () => 1);
/** Sixteen octaves of them, for the last stage and for the others. */
const KEPT = 1024;
/** A short cut must clear its bound by this share, which is far more than any margin. */
const DOUBT = 1e3 * MARGIN;
// Copied for speed: see "Hot loops" in docs/architecture.md.
const { clipped, GO_ON } = rules;

/** How far each kind of silent sensor can move the statistic in one direction. */
class Reach {
  readonly byKind: Float64Array;
  total = 0;
  least = Infinity;
  most = -Infinity;

  constructor(kinds: number) {
    this.byKind = new Float64Array(kinds);
  }

  add(kind: number, count: number, reach: number): void {
    this.byKind[kind] = reach;
    this.total += count * (reach + MARGIN * Math.abs(reach));
    this.least = Math.min(this.least, reach);
    this.most = Math.max(this.most, reach);
  }

  /** Of those who stay silent, after `stage` reports from the `heard` kinds, with `remaining` more to come. */
  ofSilent(heard: Int32Array, stage: number, remaining: number, unheard: number): number {
    let reach = this.total - remaining * this.least;
    for (let report = 0; report < stage; report++) reach -= this.byKind[heard[report]];
    return Math.min(reach, unheard * this.most);
  }
}

interface Reaches {
  /** Twice the step, and one more at the last stage. */
  readonly key: number;
  readonly rise: Reach;
  readonly fall: Reach;
}

/** Builds each kind of sensor's table of ρ, if any sensor can stay silent. Many kinds take a while. */
export function* tabulateSilences({ groups, sensors, maxReports }: Problem): Work<void> {
  if (groups.length === 1 || sensors === maxReports) return;
  for (const [done, { law }] of groups.entries()) {
    yield done / groups.length;
    coarseSilenceOf(law);
  }
}

export class UnequalMap extends Rule {
  private readonly unheard: number;
  private readonly silent: SilentSensors;
  private readonly reaches = new Array<Reaches | undefined>(KEPT);
  /** For each decision. All the stages share it, so that an export holds its tables once. */
  private readonly reachOfOne: StopTest["silence"][] = [];
  /** No report adds more than `clip`, and none is taken to add less than −floor. */
  private readonly clip: number = Infinity;
  private readonly floor: number = Infinity;
  private threshold = Number.NaN;
  /** Of the latest report. */
  private magnitude = Number.NaN;

  constructor(
    private readonly problem: Problem,
    private readonly stops: "never" | "early" | "earliest",
  ) {
    super(problem.maxReports);
    this.unheard = problem.sensors - problem.maxReports;
    this.silent = new SilentSensors(problem);
    this.clip = problem.clip;
    this.floor = stops === "earliest" && this.clip === Infinity ? floorOf(problem.groups) : this.clip;
    this.threshold = problem.threshold;
  }

  override moveThreshold(threshold: number): void {
    this.threshold = threshold;
  }

  observe(stage: number, llr: number, sensor: number): Decision {
    this.sum = (stage === 1 ? 0 : this.sum) + clipped(llr, this.clip);
    this.silent.record(stage, sensor);
    if (stage === this.maxReports) {
      this.freeBelow = this.blockThreshold(stage, Math.abs(llr));
      this.busyAbove = this.freeBelow;
    } else if (this.stops === "never") {
      this.freeBelow = -Infinity;
      this.busyAbove = Infinity;
    } else {
      this.freeBelow = this.threshold - this.mostChange(stage, Math.abs(llr), true);
      this.busyAbove = this.threshold + this.mostChange(stage, Math.abs(llr), false);
    }
    return this.compare(stage);
  }

  /**
   * Before the last stage only the bound on the sum's own side matters, and that only if the reports to come could not
   * undo the sum alone. At the last, the bounds nearly always spare a sum over all the silent sensors.
   */
  override decide(stage: number, llr: number, sensor: number): Decision {
    this.sum = (stage === 1 ? 0 : this.sum) + clipped(llr, this.clip);
    this.silent.record(stage, sensor);
    this.magnitude = Math.abs(llr);
    const lead = this.sum - this.threshold;
    const undone = (this.maxReports - stage) * Math.min(this.magnitude, lead < 0 ? this.clip : this.floor);
    return Math.abs(lead) < undone ? GO_ON : this.decideByBounds(stage);
  }

  private decideByBounds(stage: number): Decision {
    const { magnitude, unheard } = this;
    const remaining = this.maxReports - stage;
    if (remaining > 0 && this.stops === "never") return GO_ON;
    const lead = Math.abs(this.sum - this.threshold);
    const upwards = this.sum < this.threshold;
    if (unheard > 0) {
      // Among many sensors it seldom matters which were heard.
      const { rise, fall } = this.reachesAt(magnitude, remaining === 0);
      const { total, least, most } = upwards ? rise : fall;
      const left = lead - remaining * Math.min(magnitude, upwards ? this.clip : this.floor);
      const doubt = DOUBT * (Math.abs(this.threshold) + lead + Math.abs(total));
      if (left - doubt > total - this.maxReports * least) return upwards ? FREE : BUSY;
      if (remaining > 0 && left + doubt < total - this.maxReports * most) return GO_ON;
    }
    return this.decideBySenders(stage);
  }

  private decideBySenders(stage: number): Decision {
    const { magnitude } = this;
    const lead = this.sum - this.threshold;
    const isLast = stage === this.maxReports;
    if ((isLast || lead >= 0) && lead > this.mostChange(stage, magnitude, false)) return BUSY;
    if ((isLast || lead < 0) && -lead > this.mostChange(stage, magnitude, true)) return FREE;
    return isLast ? this.conclude(stage, magnitude) : GO_ON;
  }

  override conclude(stage: number, magnitude: number): State {
    return this.declareAgainst(this.blockThreshold(stage, magnitude));
  }

  override formOf(stage: number): StageForm {
    const evidence = (llr: number): number => clipped(llr, this.clip);
    const remaining = this.maxReports - stage;
    if (remaining > 0) {
      const tests =
        this.stops === "never" ? [] : STATES.flatMap((decision) => this.earlyTests(decision, remaining));
      return { evidence, tests };
    }
    const silence = this.unheard > 0 ? this.silent.ofOne : undefined;
    return { evidence, tests: [{ decision: FREE, bound: () => this.threshold, silence }] };
  }

  /** `mostChange` as tests. Its bound on the silent sensors is the lesser of two, and each is a test. */
  private earlyTests(decision: State, remaining: number): StopTest[] {
    const { threshold, unheard } = this;
    const side = decision === FREE ? -1 : 1;
    const cap = decision === FREE ? this.clip : this.floor;
    const bound = (u: number, ofSilent: number): number => {
      const most = remaining * Math.min(u, cap) + ofSilent;
      return threshold + side * (most + MARGIN * (Math.abs(threshold) + 2 * Math.abs(most)));
    };
    if (unheard === 0) return [{ decision, bound: (u) => bound(u, 0) }];
    const reach = (u: number): Reach => this.reachesAt(u, false)[decision === FREE ? "rise" : "fall"];
    this.reachOfOne[decision] ??= (kind, u) => -side * reach(u).byKind[kind];
    return [
      { decision, bound: (u) => bound(u, unheard * reach(u).most) },
      { decision, bound: (u) => bound(u, -remaining * reach(u).least), silence: this.reachOfOne[decision] },
    ];
  }

  private blockThreshold(stage: number, magnitude: number): number {
    const { threshold } = this;
    return stage === this.problem.sensors ? threshold : threshold - this.silent.evidence(stage, magnitude);
  }

  /** How far the block statistic can still rise, or fall, with a margin for rounding. */
  private mostChange(stage: number, magnitude: number, upwards: boolean): number {
    const remaining = this.maxReports - stage;
    const fromReports = remaining * Math.min(magnitude, upwards ? this.clip : this.floor);
    let most = fromReports;
    if (this.unheard > 0) {
      const { rise, fall } = this.reachesAt(magnitude, remaining === 0);
      most += (upwards ? rise : fall).ofSilent(this.silent.heard, stage, remaining, this.unheard);
    }
    return most + MARGIN * (Math.abs(this.threshold) + Math.abs(most) + fromReports);
  }

  private reachesAt(magnitude: number, isLast: boolean): Reaches {
    const key = 2 * (STEPS.intervalOf(magnitude) + 1) + Number(isLast);
    const known = this.reaches[key & (KEPT - 1)];
    return known?.key === key ? known : this.learnReach(key);
  }

  /** The last report may have any smaller magnitude, unless this is the last, which lies within the step. */
  private learnReach(key: number): Reaches {
    const [bottom, top] = [STEPS.at[(key >> 1) - 1], STEPS.at[key >> 1] ?? Number.MAX_VALUE];
    const kinds = this.problem.network.laws.length;
    const reach = { key, rise: new Reach(kinds), fall: new Reach(kinds) };
    for (const { kind, law, count } of this.problem.groups) {
      const rho = coarseSilenceOf(law);
      // A magnitude is rounded to single precision to find its step.
      const [least, most] = key % 2 ? rho.rangeOver(bottom * (1 - 1e-6), top) : rho.rangeUpTo(top);
      reach.rise.add(kind, count, most);
      reach.fall.add(kind, count, -least);
    }
    this.reaches[key & (KEPT - 1)] = reach;
    return reach;
  }
}
