/**
 * What the order itself says about a sensor. With G_h(u) = P(|Y| ≤ u | H_h) and β_h = 1 − G_h:
 *
 *   ρ(u) = log(G₁/G₀)   the evidence of a sensor that is still silent when a report of magnitude u is in
 *   log(β₁/β₀)          the evidence of one known only to have reported before it
 */
import { onceEach } from "../../numerics/cache.js";
import { logMagnitudeTails } from "../../numerics/distribution.js";
import { Polyline, running, tabulate } from "../../numerics/polyline.js";
import { farMagnitude } from "../../numerics/quantiles.js";
import { boundary } from "../../numerics/roots.js";
import { standInFor } from "../../numerics/stand-in.js";
import type { LlrLaw } from "../signals/llr-law.js";

/** ρ(u). It is 0 at u = 0, tends to 0 again, and is not monotonic between. */
export function silentSensorEvidence({ given: [free, busy] }: LlrLaw, magnitude: number): number {
  if (magnitude === 0) return 0;
  const evidence = logMagnitudeTails(busy, magnitude).below - logMagnitudeTails(free, magnitude).below;
  // It is a mean of LLRs within ±u, and that must do for magnitudes below any that occur.
  return Number.isFinite(evidence) ? evidence : 0;
}

function earlierSensorEvidence({ given: [free, busy], floor }: LlrLaw, magnitude: number): number {
  const evidence = logMagnitudeTails(busy, magnitude).above - logMagnitudeTails(free, magnitude).above;
  if (Number.isFinite(evidence)) return evidence;
  // Past the end of a bounded LLR it keeps the value that it had there.
  const last = boundary((u) => logMagnitudeTails(free, u).above > -700, 0, magnitude);
  return last > floor * (1 + 1e-9) ? last : -last;
}

/** A table to within `relative` of each value, or of `least` standard deviations where values are smaller. */
function tableOf(
  law: LlrLaw,
  exact: (law: LlrLaw, u: number) => number,
  relative: number,
  least: number,
  bits?: [fewest: number, most: number],
): Polyline {
  const scale = Math.min(1, law.given[0].deviation);
  const top = Math.max(...law.given.map((each) => farMagnitude(each, 64)));
  const tolerance = (value: number): number => relative * (Math.abs(value) + least * scale) + 1e-13;
  const corners = law.given.flatMap(({ isStepped, jumps = [] }) => (isStepped ? jumps.map(Math.abs) : []));
  if (corners.length > 0)
    return tabulate((u) => exact(law, u), [scale / 64, Math.max(...corners)], tolerance, corners);
  const curve = standInFor(
    (u) => exact(law, u),
    (value) => tolerance(value) / 100,
    bits,
  );
  return tabulate(curve, [scale / 64, top], tolerance);
}

/** ρ as a table, with bounds on it over [0, u]. They bound the table itself, so rules built on them are sound. */
export interface Silence {
  readonly rho: Polyline;
  readonly highest: Polyline;
  readonly lowest: Polyline;
}

function withBounds(rho: Polyline): Silence {
  const [highest, lowest] = [Math.max, Math.min].map(
    (extreme) => new Polyline(rho.knots, running(extreme, rho.values)),
  );
  return { rho, highest, lowest };
}

/** For equal sensors, where ρ is multiplied by up to a million, so its small values matter. */
export const silentEvidenceOf: (law: LlrLaw) => Polyline = onceEach((law) =>
  tableOf(law, silentSensorEvidence, 3e-6, 1e-5),
);

export const silenceOf: (law: LlrLaw) => Silence = onceEach((law) => withBounds(silentEvidenceOf(law)));

/** For one of many unequal sensors, each of which needs a table, so it is made with as few values as will do. */
export const coarseSilenceOf: (law: LlrLaw) => Polyline = onceEach((law) =>
  tableOf(law, silentSensorEvidence, 3e-5, 1e-1, [0, 2]),
);

export const earlierEvidenceOf: (law: LlrLaw) => Polyline = onceEach((law) =>
  tableOf(law, earlierSensorEvidence, 1e-5, 1e-1),
);
