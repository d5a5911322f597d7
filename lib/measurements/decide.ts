/** Takes each slot of a recording from its readings to a decision. */
import { carriedOver } from "../model/world/traffic.js";
import { Cache } from "../numerics/cache.js";
import { FusionCentre } from "../schemes/fusion-centre.js";
import { fuse } from "../schemes/slot/fuse.js";
import type { CrossValidation } from "./calibration/cross-validation.js";
import { llrReader } from "./calibration/detector.js";
import type { Readings } from "./readings.js";

/** The outcomes by slot. They are kept in columns, since a long recording has millions. */
export interface Outcomes {
  readonly decisions: Uint8Array;
  readonly reports: Uint16Array;
  readonly sensors: Uint16Array;
  /** Under `access`: the totals over all slots. */
  ticks: number;
  collisions: number;
}

/** The fusion centre at work: from each slot's readings to LLRs, and through the rule to a decision. */
export function decide(
  { power }: Readings,
  { folds, detectors }: Pick<CrossValidation, "folds" | "detectors">,
): Outcomes {
  const centres = new Cache<string, FusionCentre>(detectors.size);
  const byFold: { centre: FusionCentre; read: ReturnType<typeof llrReader> }[] = [];
  for (const [fold, detector] of detectors) {
    const { samples, snr, busyBias, priorFree } = detector.scenario;
    const centre = centres.get(
      `${samples} ${snr} ${busyBias} ${priorFree}`,
      () => new FusionCentre(detector.scenario),
    );
    byFold[fold] = { centre, read: llrReader(detector, power) };
  }
  const { length } = folds;
  const outcomes = {
    decisions: new Uint8Array(length),
    reports: new Uint16Array(length),
    sensors: new Uint16Array(length),
    ticks: 0,
    collisions: 0,
  };
  const llrs = new Float64Array(power.length);
  let prior: number | undefined;
  for (let slot = 0; slot < length; slot++) {
    const { centre, read } = byFold[folds[slot]];
    const present = read(slot, llrs);
    const record = fuse(centre, present, llrs, { prior });
    const { traffic } = centre.scenario;
    if (traffic?.memory) prior = carriedOver(traffic, record.logOdds);
    outcomes.ticks += record.ticks;
    outcomes.collisions += record.collisions;
    outcomes.decisions[slot] = record.decision;
    outcomes.reports[slot] = record.reports;
    outcomes.sensors[slot] = present.length;
  }
  return outcomes;
}
