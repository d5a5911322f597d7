/** The evidence of the sensors that have not reported: Σ ρᵢ(|y_k|). With S_k − η it makes the true log-odds of busy. */
import type { Network } from "../model/network.js";
import { coarseSilenceOf } from "../model/ranking/silence.js";
import type { Polyline } from "../numerics/polyline.js";
import type { Problem } from "./rule.js";

/** For unequal sensors, where it matters who has reported. */
export class SilentSensors {
  /** The kind of the sensor behind each report so far. */
  readonly heard: Int32Array;
  private readonly network: Network;
  /** By kind: how many sensors are present, and their ρ, which is built when first needed. */
  private readonly counts: Int32Array;
  private rhos: Polyline[] | undefined;

  constructor({ network, groups, maxReports }: Problem) {
    this.network = network;
    this.heard = new Int32Array(maxReports);
    this.counts = new Int32Array(network.laws.length);
    for (const { kind, count } of groups) this.counts[kind] = count;
  }

  record(stage: number, sensor: number): void {
    this.heard[stage - 1] = this.network.kindOf(sensor);
  }

  /** ρ of one sensor of this kind. */
  readonly ofOne = (kind: number, magnitude: number): number =>
    coarseSilenceOf(this.network.laws[kind]).at(magnitude);

  /** After `stage` reports, the last of this magnitude. */
  evidence(stage: number, magnitude: number): number {
    const { counts, heard } = this;
    this.rhos ??= this.network.laws.map(coarseSilenceOf);
    let evidence = 0;
    for (let report = 0; report < stage; report++) counts[heard[report]]--;
    for (let kind = 0; kind < counts.length; kind++) evidence += counts[kind] * this.rhos[kind].at(magnitude);
    for (let report = 0; report < stage; report++) counts[heard[report]]++;
    return evidence;
  }
}
