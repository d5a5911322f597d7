/** What a design chose, for a user to read. */
import { finiteOrNull } from "../../input/row.js";
import { EvenSteps } from "../../model/world/even-steps.js";
import { timerLevelsOf } from "../../schemes/access/protocols.js";
import type { FusionCentre } from "../../schemes/fusion-centre.js";
import type { PosteriorRule } from "../../schemes/programmes/posterior-rule.js";
import { type Thresholds, thresholdsOf } from "../thresholds.js";

/** What a design chose, with every sensor present. A key is there only if the scheme has such a thing. */
export interface Choices {
  /** Added to the log-odds of busy that the scheme starts from. */
  busyBias: number;
  /** η, less the bias. The block statistic is compared with it, and a sensor votes busy from it up. */
  threshold: number;
  /** For `dp` and `unordered`. `stopRegions` gives those that depend on the last report. */
  thresholds?: Thresholds;
  /** The busy votes that make the centre declare busy. */
  votes?: number;
  /** A sensor keeps silent while its LLR is between `low` and `high`, and that adds `silence`. Null is no level. */
  censoring?: { sensor: number; low: number | null; high: number | null; silence: number }[];
  /** The falling magnitudes of the back-off timer. */
  timerLevels?: number[];
  /** With `actual.llrBits`: the even steps cover ± this. */
  llrRange?: number;
  /** With `quantiser`, for each sensor: the edges between its levels, and the LLR that each level carries. */
  quantiser?: { edges: readonly number[]; llrs: readonly number[] }[];
}

export function choicesOf(centre: FusionCentre): Choices {
  const { scenario, scheme, threshold, format, quantiser } = centre;
  const rule = centre.ruleForAll();
  const chosen: Choices = { busyBias: scenario.busyBias, threshold };
  if (scheme.hasThresholds) chosen.thresholds = thresholdsOf((rule as PosteriorRule).policy);
  if ("votes" in rule) chosen.votes = rule.votes as number;
  if (rule.censorOf) {
    const censorOf = rule.censorOf.bind(rule);
    chosen.censoring = Array.from({ length: scenario.sensors }, (_, sensor) => {
      const { low, high, silence } = censorOf(sensor);
      return { sensor, low: finiteOrNull(low), high: finiteOrNull(high), silence };
    });
  }
  const timerLevels = timerLevelsOf(centre);
  if (timerLevels) chosen.timerLevels = [...timerLevels];
  if (format instanceof EvenSteps) chosen.llrRange = format.range;
  if (quantiser) {
    const kinds = quantiser.kinds.map(({ edges, llrs }) => ({ edges: [...edges], llrs: [...llrs] }));
    chosen.quantiser = Array.from(
      { length: scenario.sensors },
      (_, sensor) => kinds[centre.network.kindOf(sensor)],
    );
  }
  return chosen;
}
