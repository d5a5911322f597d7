/**
 * The MAP schemes for unequal sensors. The centre knows who has reported, so the block statistic is
 * S_K + Σ ρᵢ(|y_K|) over the silent sensors. Before stage K, each sensor that is silent now adds at most its
 * greatest ρᵢ(v) for v ≤ |y_k|, and K − k of them will drop out; likewise for the least. For equal sensors
 * these are the bounds of `ordered-map`.
 */
import type { Network } from "../model/network.js";
import { coarseSilenceOf, type Silence } from "../model/ranking/silence.js";
import { Knots } from "../numerics/knots.js";
import { MARGIN } from "./block-map.js";
import { type Decision, type Problem, Rule } from "./rule.js";

/** Bounds are taken at the next of these magnitudes, 2 to 3% apart, so that their sums can be kept. */
const STEPS = new Knots(1e-12, 1e12, () => 1);
/** Sixteen octaves of them. */
const KEPT_STEPS = 512;

/** How far each kind of silent sensor can move the statistic in one direction. */
class Reach {
  readonly byKind: Float64Array;
  private total = 0;
  private least = Infinity;
  private most = 0;

  constructor(kinds: number) {
    this.byKind = new Float64Array(kinds);
  }

  add(kind: number, count: number, reach: number): void {
    this.byKind[kind] = reach;
    this.total += count * reach;
    this.least = Math.min(this.least, reach);
    this.most = Math.max(this.most, reach);
  }

  /** Of those who stay silent, after `stage` reports from the `heard` kinds, with `remaining` more to come. */
  ofSilent(heard: Int32Array, stage: number, remaining: number, unheard: number): number {
    let reach = this.total * (1 + MARGIN) - remaining * this.least;
    for (let report = 0; report < stage; report++) reach -= this.byKind[heard[report]];
    return Math.min(reach, unheard * this.most);
  }
}

interface Reaches {
  readonly step: number;
  readonly rise: Reach;
  readonly fall: Reach;
}

export class UnequalMap extends Rule {
  private readonly network: Network;
  private readonly unheard: number;
  /** By kind: how many sensors are present, and their ρ. */
  private readonly counts: Int32Array;
  private readonly silences: Silence[] = [];
  private readonly heard: Int32Array;
  private readonly reaches = new Array<Reaches | undefined>(KEPT_STEPS);
  /** No report is taken to be below −floor. */
  private readonly floor: number;

  constructor(
    private readonly problem: Problem,
    private readonly stops: "never" | "early" | "earliest",
  ) {
    super(problem.maxReports);
    this.network = problem.network;
    this.unheard = problem.sensors - problem.maxReports;
    this.heard = new Int32Array(problem.maxReports);
    this.counts = new Int32Array(this.network.laws.length);
    for (const { kind, count } of problem.groups) this.counts[kind] = count;
    if (this.unheard > 0) this.silences = this.network.laws.map(coarseSilenceOf);
    this.floor = stops === "earliest" ? problem.groups[0].law.floor : Infinity;
  }

  observe(stage: number, llr: number, sensor: number): Decision {
    this.sum = (stage === 1 ? 0 : this.sum) + llr;
    this.heard[stage - 1] = this.network.kindOf(sensor);
    if (stage === this.maxReports) {
      this.freeBelow = this.problem.threshold - this.silentEvidence(Math.abs(llr));
      this.busyAbove = this.freeBelow;
    } else if (this.stops === "never") {
      this.freeBelow = -Infinity;
      this.busyAbove = Infinity;
    } else {
      this.placeBounds(stage, Math.abs(llr));
    }
    return this.compare(stage);
  }

  private silentEvidence(magnitude: number): number {
    if (this.unheard === 0) return 0;
    const { counts, heard, silences } = this;
    let evidence = 0;
    for (const kind of heard) counts[kind]--;
    for (let kind = 0; kind < counts.length; kind++)
      evidence += counts[kind] * silences[kind].rho.at(magnitude);
    for (const kind of heard) counts[kind]++;
    return evidence;
  }

  private placeBounds(stage: number, magnitude: number): void {
    const remaining = this.maxReports - stage;
    let mostRise = remaining * magnitude;
    let mostFall = remaining * Math.min(magnitude, this.floor);
    if (this.unheard > 0) {
      const step = STEPS.intervalOf(magnitude) + 1;
      const known = this.reaches[step % KEPT_STEPS];
      const { rise, fall } = known?.step === step ? known : this.learnReach(step);
      mostRise += rise.ofSilent(this.heard, stage, remaining, this.unheard);
      mostFall += fall.ofSilent(this.heard, stage, remaining, this.unheard);
    }
    const { threshold } = this.problem;
    const slack = MARGIN * (Math.abs(threshold) + mostRise + mostFall);
    this.freeBelow = threshold - mostRise - slack;
    this.busyAbove = threshold + mostFall + slack;
  }

  private learnReach(step: number): Reaches {
    const magnitude = STEPS.at[Math.min(step, STEPS.at.length - 1)];
    const reach = { step, rise: new Reach(this.counts.length), fall: new Reach(this.counts.length) };
    for (const { kind, count } of this.problem.groups) {
      const { highest, lowest } = this.silences[kind];
      reach.rise.add(kind, count, highest.at(magnitude));
      reach.fall.add(kind, count, -lowest.at(magnitude));
    }
    this.reaches[step % KEPT_STEPS] = reach;
    return reach;
  }
}
