/** Lays out the cells that a rule's reports fall in, at ever finer resolution. */
import { MagnitudeGrid, MagnitudeSpan, type Population } from "../../model/ranking/magnitude-grid.js";
import { ValueSpan } from "../../model/ranking/value-span.js";
import { onceEach } from "../../numerics/cache.js";
import type { Distribution } from "../../numerics/distribution.js";
import type { ThresholdRule } from "../../schemes/rule.js";
import { breaksFor, firstChanges } from "./narrow-regions.js";
import { PolledChain, RankedChain, type ReportChain } from "./report-chain.js";

/** The width of the cells in the first pass that counts, in standard deviations of a report. */
export const COARSEST_STEP = 0.6;
/** The thinnest tails that are followed. */
export const DEEPEST = 1e-21;

/** How far into the tails a series of grids goes. */
export interface Tails {
  /** So much of the probability is left out of each tail. */
  readonly neglected: number;
  /** Grids thin out in the tails that hold less than this. */
  readonly minor: number;
}

/** The reports on cells `step` wide, then on cells half as wide, and so on. */
export type Chains = (tails: Tails, step: number) => Generator<ReportChain, never>;

/** Equal sensors that report the largest magnitude first. */
export function rankedChains(rule: ThresholdRule, sensors: Population): Chains {
  const whole = new MagnitudeSpan([sensors], rule.maxReports, DEEPEST);
  const breaks = breaksFor(rule, whole, COARSEST_STEP);
  return function* ({ neglected, minor }, step) {
    const isWhole = neglected === DEEPEST && minor === 0;
    const span = isWhole ? whole : new MagnitudeSpan([sensors], rule.maxReports, neglected, minor);
    for (let grid = MagnitudeGrid.over([span], step, breaks); ; ) {
      grid = grid.halved();
      yield new RankedChain(sensors.law, sensors.count, grid);
    }
  };
}

/** Sensors that are polled in this order. What they add to the sum only rises with the LLR, so no region is narrow. */
export function polledChains(rule: ThresholdRule, sensors: readonly Population[]): Chains {
  const laws = sensors.flatMap(({ law, count }) =>
    Array<Distribution>(Math.min(count, rule.maxReports)).fill(law),
  );
  return function* ({ neglected, minor }, step) {
    // A law's grids are laid out when its first sensor is polled, so that the work can pause between sensors.
    const gridsOf = onceEach((law: Distribution): MagnitudeGrid[] => {
      const span = new ValueSpan(law, neglected / rule.maxReports, minor / rule.maxReports);
      const breaks = law === laws[0] ? firstChanges(rule, Float64Array.of(span.low, span.high)) : [];
      return [MagnitudeGrid.over([span], step, breaks)];
    });
    const gridOf = (law: Distribution, halvings: number): MagnitudeGrid => {
      const grids = gridsOf(law);
      while (grids.length <= halvings) grids.push(grids[grids.length - 1].halved());
      return grids[halvings];
    };
    for (let halvings = 1; ; halvings++) yield new PolledChain(laws, (law) => gridOf(law, halvings));
  };
}
