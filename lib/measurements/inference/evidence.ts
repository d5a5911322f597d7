/** Whether the two states of a mixture are really there. EM finds two in anything. */
import { median } from "../quantiles.js";
import { type Column, DECIBEL, presentOf } from "./columns.js";
import { momentsOf, shapeFor } from "./laws.js";
import { fitMixture, type Mixture } from "./mixture.js";
import { driftingNoise, steadyNoise } from "./noise-alone.js";

export type Verdict = "signal" | "noise" | "drift";

/** A floor may wander by this much. */
export const DRIFT: number = 3 * DECIBEL;
/** The log-likelihood by which two states must beat noise: for chance, and in each slot for a slight misfit. */
const LEAD = { chance: 8, misfit: 0.001 };
/** The deviations by which a few slots must lie above the rest, or below, to stand clear of them. */
const CLEAR = { above: 3, below: 2.5 };
/** States closer than this are not told from a drifting floor, unless several receivers agree on them. */
const FAINT = 1.4;
/** Nor are states within this many steps of the readings' rounding. */
const STEPS = 1.3;
/** A smaller share of scattered slots, if they do not stand clear, is only a tail of the noise. */
const TAIL = 0.25;
/** The sum of a chain's two chances of a change is 1 for independent slots, and small for long runs. */
const [SCATTERED, SLOW] = [0.8, 0.4];
/** Receivers agree if the correlation of their changes is this large, and this many standard errors. */
const AGREEMENT = { correlation: 0.02, errors: 4.5 };
/** An edge is this many times the median change from one slot to the next. */
const SHARP = 5.5;
const EDGE_WIDTHS = [1, 4];

const changesOf = (logs: Float64Array): Float64Array => logs.subarray(1).map((log, slot) => log - logs[slot]);

/** Whether the receivers rise and fall together from one slot to the next, which neither noise nor drift does. */
function agree(columns: readonly Column[]): boolean {
  const length = columns[0].logs.length - 1;
  const [sums, squares, counts] = [0, 1, 2].map(() => new Float64Array(length));
  for (const { logs, blur } of columns) {
    const changes = changesOf(logs);
    const usual = 2 * median(presentOf(changes).map(Math.abs)) + Math.sqrt(blur);
    changes.forEach((change, slot) => {
      if (Number.isNaN(change)) return;
      const score = Math.max(-2, Math.min(2, change / usual));
      sums[slot] += score;
      squares[slot] += score * score;
      counts[slot]++;
    });
  }
  let [products, variance, most] = [0, 0, 0];
  for (let slot = 0; slot < length; slot++) {
    const product = sums[slot] ** 2 - squares[slot];
    products += product;
    // Neighbouring changes share a reading, which adds half to the variance.
    variance += 1.5 * product * product;
    most += (counts[slot] - 1) * squares[slot];
  }
  return products > AGREEMENT.errors * Math.sqrt(variance) && products > AGREEMENT.correlation * most;
}

/**
 * Whether the level jumps where the state changes, by its means over `width` slots on each side. A drifting floor
 * slides across any line that is drawn through it.
 */
function hasSharpEdges({ logs, blur }: Column, busy: Float64Array, width: number): boolean {
  const edges: number[] = [];
  const lower: number[] = [];
  for (let slot = width; slot + width <= logs.length; slot++) {
    let [jump, upper] = [0, 0];
    for (let i = 0; i < width; i++) {
      jump += logs[slot + i] - logs[slot - 1 - i];
      upper += Number(busy[slot + i] > 0.5) + Number(busy[slot - 1 - i] > 0.5);
    }
    if (busy[slot - 1] > 0.5 !== busy[slot] > 0.5) edges.push(Math.abs(jump));
    else if (upper === 0) lower.push(Math.abs(jump));
  }
  return median(edges) > SHARP * Math.max(median(lower), width * Math.sqrt(blur));
}

/** How far the upper state lies above the lower: in log power, and in deviations of the lower. */
function separation(level: Column, busy: Float64Array): { gap: number; deviations: number } {
  const [lower, upper] = [momentsOf(level, busy, "free"), momentsOf(level, busy, "busy")];
  const gap = upper.meanLog - lower.meanLog;
  // The cube root of a chi-square is close to normal, with a deviation of 1/√(9 × shape).
  return { gap, deviations: Math.expm1(gap / 3) * Math.sqrt(9 * shapeFor(lower.scatter)) };
}

/** What a mixture is if its states are too close to mean anything. */
function whatIfClose(level: Column, { busy, chain: { toBusy, toFree } }: Mixture): Verdict | undefined {
  const { gap, deviations } = separation(level, busy);
  const isTail = (toBusy < TAIL && deviations < CLEAR.above) || (toFree < TAIL && deviations < CLEAR.below);
  if (toBusy + toFree > SCATTERED && isTail) return "noise";
  if (deviations > FAINT && gap > STEPS * Math.sqrt(12 * level.blur)) return undefined;
  return toBusy + toFree < SLOW ? "drift" : "noise";
}

/** `level` is that of the columns, on the mixture's scales. */
export function judge(columns: readonly Column[], level: Column, mixture: Mixture): Verdict {
  if (columns.length > 1 && agree(columns)) return "signal";
  const alone = columns.length > 1 ? fitMixture([level]) : mixture;
  if (!alone) return "noise";
  const { busy, score } = alone;
  // The level's weights were fitted too, and flatter it.
  const lead = LEAD.chance + LEAD.misfit * busy.length + 2 * Math.log(columns.length);
  if (score < steadyNoise(level) + lead) return "noise";
  const close = whatIfClose(level, mixture) ?? whatIfClose(level, alone);
  if (close) return close;
  const isPlain =
    separation(level, busy).gap > DRIFT || EDGE_WIDTHS.some((width) => hasSharpEdges(level, busy, width));
  return isPlain || score > driftingNoise(level) ? "signal" : "drift";
}
