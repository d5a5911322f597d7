/**
 * Finds the free slots among readings with no labels. Bursts come at many levels, and a mixture has only two. So
 * this works downwards: it fits two states, sets aside what lies far above the lower, and fits the rest again,
 * until what is left is noise, or noise and a signal close to it.
 */
import { Random } from "../../numerics/random.js";
import { LEAST_FREE_READINGS } from "../calibration/training.js";
import { median, quantile, thinned } from "../quantiles.js";
import { type Column, columnOf, levelOf, pick, within } from "./columns.js";
import { DRIFT, judge, type Verdict } from "./evidence.js";
import { momentsOf, shapeFor } from "./laws.js";
import { fitMixture, LEAST_FLOOR_SHARE, type Mixture } from "./mixture.js";
import { isPlainNoise } from "./noise-alone.js";

/** The slots that were studied, and what was made of them. */
export interface States {
  readonly slots: Int32Array;
  /** Each one's chance of being busy. It is NaN in a dip, which lies far below the floor. */
  readonly busy: Float64Array;
}

interface Split {
  readonly busy: Float64Array;
  /** What the slots nearest the floor were found to hold. */
  readonly verdict: Verdict;
}

/** The most readings that are studied, and the bounds on their slots. */
const STUDIED = { readings: 60_000, leastSlots: 2_000, mostSlots: 20_000 };
/** A share of the slots, and a number of them, that is not worth another fit. */
const NEGLIGIBLE = 0.005;
const STRAYS = 2;
const MOST_DEPTH = 20;
/**
 * In deviations of the cube root: where a chi-square ends, and where noise with long tails does. Beside stronger
 * bursts, a slot between the two is more likely a weak burst.
 */
const REACH = { chiSquare: 3.7, besideBursts: 4, longTails: 5.5 };
const DEVIATIONS_PER_MAD = 1.4826;

/** The level above which a slot is no part of the noise that most of these slots hold. */
export function ceilingOf({ power, blur }: Column, reach: number = REACH.longTails): number {
  const roots = thinned(power).map(Math.cbrt);
  const middle = median(roots);
  const spread = DEVIATIONS_PER_MAD * median(roots.map((root) => Math.abs(root - middle)));
  const deviation = Math.hypot(spread, (middle * Math.sqrt(blur)) / 3) * (1 + 5 / roots.length);
  return (middle + reach * deviation) ** 3;
}

/** One state, but for the odd slot that stands far out of it. */
function oneState(columns: readonly Column[], verdict: Verdict, depth: number): Split {
  const level = levelOf(columns);
  const highest = Math.min(quantile(level.power, 0.998), Math.exp(DRIFT) * median(level.power));
  const ceiling = Math.max(
    ceilingOf(level, depth > 0 ? REACH.besideBursts : REACH.longTails),
    verdict === "drift" ? highest : 0,
  );
  return { busy: level.power.map((each) => Number(each > ceiling)), verdict };
}

function slotsWith(values: Float64Array, test: (value: number) => boolean): number[] {
  return [...values.keys()].filter((slot) => test(values[slot]));
}

/** Draws each slot's state with its chance. A cut at one half would trim the tails of the noise. */
export function drawStates(busy: Float64Array): Float64Array {
  const random = new Random(busy.length);
  return busy.map((chance) => (Number.isNaN(chance) ? chance : Number(random.uniform() < chance)));
}

/** Splits some of the slots. Any other takes the chance of the next of them in level, or is busy if above them all. */
function splitWithin(
  columns: readonly Column[],
  level: Column,
  slots: readonly number[],
  depth: number,
): Split {
  const inner = split(within(columns, slots), depth + 1);
  const busy = new Float64Array(level.power.length).fill(-1);
  slots.forEach((slot, i) => {
    busy[slot] = inner.busy[i];
  });
  let chance = 1;
  for (const slot of [...busy.keys()].sort((a, b) => level.power[b] - level.power[a])) {
    if (busy[slot] === -1) busy[slot] = chance;
    else chance = busy[slot];
  }
  return { ...inner, busy };
}

/** The levels between which the lower state's readings lie. */
function spanOfLower(level: Column, { busy }: Mixture): { bottom: number; top: number } {
  const { mean, scatter } = momentsOf(level, busy, "free");
  const reach = REACH.chiSquare / Math.sqrt(9 * shapeFor(scatter));
  return { bottom: mean * (1 - reach) ** 3, top: mean * (1 + reach) ** 3 };
}

/** The slots that may hold only noise, if the lower state is part of it: with drift, and without stray bursts. */
function mayBeNoise(level: Column, top: number): number[][] {
  const near = slotsWith(level.power, (each) => each <= top * Math.exp(DRIFT));
  const ceiling = ceilingOf(within([level], near)[0], REACH.besideBursts);
  const calm = near.filter((slot) => level.power[slot] <= ceiling);
  return [near, ...(calm.length < near.length ? [calm] : [])].filter(
    ({ length }) => length < level.power.length,
  );
}

function split(columns: readonly Column[], depth: number): Split {
  const { length } = columns[0].power;
  const isSettled = length <= LEAST_FREE_READINGS || depth > MOST_DEPTH;
  const mixture =
    isSettled || (columns.length === 1 && isPlainNoise(columns[0])) ? undefined : fitMixture(columns);
  if (!mixture) return oneState(columns, "noise", depth);
  const level = levelOf(columns, mixture.scales);
  const verdict = judge(columns, level, mixture);
  if (verdict !== "signal") return oneState(columns, verdict, depth);

  // A wide upper state also takes whatever lies far below the lower, which may be the true floor.
  const { bottom, top } = spanOfLower(level, mixture);
  const busy = mixture.busy.map((chance, slot) => (level.power[slot] < bottom ? 0 : chance));
  const drawn = drawStates(busy);
  const [lower, upper] = [0, 1].map((state) => slotsWith(drawn, (each) => each === state));
  if (lower.length === 0 || upper.length === 0) return oneState(columns, "noise", depth);
  if (lower.length < Math.max(LEAST_FREE_READINGS, LEAST_FLOOR_SHARE * length)) {
    const rest = splitWithin(columns, level, upper, depth);
    for (const dip of lower) rest.busy[dip] = Number.NaN;
    return rest;
  }

  // The lower state may hold weaker bursts.
  const below = splitWithin(columns, level, lower, depth);
  if (below.verdict === "signal") return below;

  // Or the upper may hold the highs of the noise, and owe its evidence to the bursts that lie above them.
  const candidates = mayBeNoise(level, top);
  for (const slots of candidates) {
    if (slots.length - lower.length <= Math.max(STRAYS, NEGLIGIBLE * length)) break;
    const some = within(columns, slots);
    const rival = fitMixture(some);
    if (rival && judge(some, levelOf(some, rival.scales), rival) === "drift")
      return { ...splitWithin(columns, level, slots, depth), verdict };
  }
  // Where the bursts lie far above the noise, a reading or two at its top is no sign of a weak one.
  const [near] = candidates;
  if (near && near.length < length && Math.abs(near.length - lower.length) <= STRAYS) {
    const ceiling = ceilingOf(within([level], near)[0], REACH.besideBursts);
    for (const slot of near) if (level.power[slot] <= ceiling) busy[slot] = 0;
  }
  return { busy, verdict };
}

/** Every slot with a reading, or an even spread of them in a long recording. */
export function slotsToStudy(power: readonly Float64Array[]): Int32Array {
  const heard = new Int32Array(power[0].length);
  let count = 0;
  for (let slot = 0; slot < heard.length; slot++)
    if (power.some((column) => column[slot] > 0)) heard[count++] = slot;
  const { readings, leastSlots, mostSlots } = STUDIED;
  const most = Math.max(leastSlots, Math.min(mostSlots, Math.floor(readings / power.length)));
  return Int32Array.from(thinned(heard.subarray(0, count), most));
}

/** `power[receiver][slot]` is linear, and NaN where it is missing. Some slot must have a reading. */
export function inferStates(power: readonly Float64Array[]): States {
  const slots = slotsToStudy(power);
  const columns = power
    .map((column) => pick(column, slots).map((each) => (each > 0 ? each : Number.NaN)))
    .filter((column) => column.some((each) => each > 0))
    .map(columnOf);
  return { slots, busy: split(columns, 0).busy };
}
