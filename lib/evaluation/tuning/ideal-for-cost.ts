/**
 * Where the bias of the truly least cost may lie: wherever the simulated cost is not clearly higher than the least.
 * Two trials share their slots, so their costs differ only by the slots that they decide differently. At a distance t
 * from the minimum the cost has risen as t², and the noise of that rise as √t.
 */
import type { IdealBias, Place } from "./bias-error.js";
import { costOf } from "./least-cost.js";
import { clampedBias, type Measured, type Search } from "./search.js";
import { marginOf } from "./shared-noise.js";

/** The most trials that are added on one side. */
const MOST_TRIALS = 5;
/** A rise of so many margins shows the shape of the valley: it is well above the noise, and still near the bottom. */
const [CLEAR, FAR] = [2, 16];
/** The rise at the ends of the interval. It was set by measuring coverage, since the search smooths some of the noise. */
const AT_END = 0.4;

/** How much more a trial costs than the one that was found, in margins of that difference. */
function riseTo(trial: Measured, found: Measured): number {
  const { priorFree } = found.scenario;
  const overStates = (of: (found: number, other: number) => number): number =>
    priorFree * of(found.metrics.falseAlarmProbability.value, trial.metrics.falseAlarmProbability.value) +
    (1 - priorFree) * of(found.metrics.missProbability.value, trial.metrics.missProbability.value);
  const changed = overStates((a, b) => Math.abs(a - b));
  const variance = overStates((a, b) => a * (1 - a) + b * (1 - b));
  const margin = Math.hypot(marginOf(costOf(found)), marginOf(costOf(trial))) * Math.sqrt(changed / variance);
  return (costOf(trial).value - costOf(found).value) / margin || 0;
}

/** `tried` holds the trials of the search that led to `found`. With no `step`, only the votes were searched. */
export function* idealForCost(
  found: Measured,
  tried: readonly Measured[],
  step: number | undefined,
): Search<IdealBias, Measured> {
  const { busyBias, votes } = found.scenario;
  const distance = ({ scenario }: Measured): number => Math.abs(scenario.busyBias - busyBias);
  const strideFor = (rise: number, known: Measured): number =>
    distance(known) * (rise / riseTo(known, found)) ** (2 / 3);

  function* endTowards(direction: number, firstStride: number): Search<Place, Measured> {
    const side = tried.filter(
      ({ scenario }) => scenario.votes === votes && direction * (scenario.busyBias - busyBias) > 0,
    );
    for (let added = 0; ; added++) {
      side.sort((a, b) => distance(a) - distance(b));
      const clear = side.find((trial) => riseTo(trial, found) >= CLEAR);
      const inner = side.findLast((trial) => !clear || distance(trial) < distance(clear)) ?? found;
      if (clear && (riseTo(clear, found) <= FAR || added === MOST_TRIALS)) {
        const end = yield { ...found.scenario, busyBias: busyBias + direction * strideFor(AT_END, clear) };
        return { from: found.metrics, to: end.metrics, share: 1 };
      }
      const stride = clear
        ? Math.max(strideFor(2 * CLEAR, clear), Math.sqrt(distance(inner) * distance(clear)))
        : Math.max(firstStride, 2 * distance(inner));
      const next = clampedBias(busyBias + direction * stride);
      if (added === MOST_TRIALS || next === inner.scenario.busyBias) return { from: inner.metrics };
      side.push(yield { ...found.scenario, busyBias: next });
    }
  }
  const ends = step ? [yield* endTowards(-1, step / 4), yield* endTowards(1, step / 4)] : [];
  const rivals = tried.filter((trial) => trial.scenario.votes !== votes && riseTo(trial, found) < 1);
  return {
    centre: { from: found.metrics },
    ends: [...ends, ...rivals.map(({ metrics }) => ({ from: metrics }))],
  };
}
