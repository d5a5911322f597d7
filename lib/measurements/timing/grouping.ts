/** Groups readings into slots by their times, when each receiver has a clock of its own. */
import { median, quantile } from "../quantiles.js";
import { roughly } from "../readings.js";

export interface Grouping {
  /** Each reading's slot. Slots are in order of time, and none is empty. */
  readonly slotOf: Int32Array;
  readonly slots: number;
  /** The slots' width. It is left out if the readings of a slot have the very same time. */
  readonly width?: number;
  /** Whether the times fall into slots of themselves. */
  readonly isClear: boolean;
}

/** Readings in order of time. */
interface Timeline {
  readonly order: Int32Array;
  readonly seconds: Float64Array;
  readonly receivers: Int32Array;
}

/** The share of odd gaps and doubled readings that still leaves the slots clear. */
const ODD = 0.05;

function timelineOf(seconds: Float64Array, receivers: Int32Array): Timeline {
  const order = Int32Array.from(Array.from(seconds.keys()).sort((a, b) => seconds[a] - seconds[b]));
  return {
    order,
    seconds: seconds.map((_, i) => seconds[order[i]]),
    receivers: order.map((i) => receivers[i]),
  };
}

/** The times from each reading to the next of the same receiver. */
function periodsOf({ seconds, receivers }: Timeline): number[] {
  const [latest, periods]: number[][] = [[], []];
  seconds.forEach((time, i) => {
    if (time > latest[receivers[i]]) periods.push(time - latest[receivers[i]]);
    latest[receivers[i]] = time;
  });
  return periods;
}

function cut({ order }: Timeline, startsSlot: (i: number) => boolean): Pick<Grouping, "slotOf" | "slots"> {
  const slotOf = new Int32Array(order.length);
  let slot = 0;
  for (let i = 1; i < order.length; i++) slotOf[order[i]] = startsSlot(i) ? ++slot : slot;
  return { slotOf, slots: slot + 1 };
}

/**
 * Slots that end at each pause of over half a period. They are clear if no receiver comes twice in one, and
 * the gaps within slots are well below those between them.
 */
function byPauses(timeline: Timeline, period: number): Grouping & { spread: number } {
  const { seconds, receivers } = timeline;
  const [within, between, lastSlot]: number[][] = [[], [], []];
  let [doubled, spread, begins] = [0, 0, seconds[0]];
  lastSlot[receivers[0]] = 0;
  const slots = cut(timeline, (i) => {
    const gap = seconds[i] - seconds[i - 1];
    const isPause = gap > 0 && !(gap <= 0.51 * period);
    if (gap > 0) (isPause ? between : within).push(gap);
    if (isPause) begins = seconds[i];
    if (lastSlot[receivers[i]] === between.length) doubled++;
    lastSlot[receivers[i]] = between.length;
    spread = Math.max(spread, seconds[i] - begins);
    return isPause;
  });
  const standApart = within.length === 0 || 1.5 * quantile(within, 1 - ODD) < quantile(between, ODD);
  return { ...slots, spread, isClear: standApart && doubled <= ODD * seconds.length };
}

/** Slots of one width, from the first reading on. If the times bunch, the edges move into the pauses. */
function byWidth(timeline: Timeline, width: number): Grouping {
  const { seconds } = timeline;
  const rounding = Math.min(0.01, Math.max(1e-9, (4 * Number.EPSILON * Math.abs(seconds[0])) / width));
  const places = seconds.map((time) => (time - seconds[0]) / width + rounding);
  const phases = places.map((place) => place % 1).sort();
  let [edge, widest] = [0, Math.max(0.25, 1.5 * (1 - phases[phases.length - 1]))];
  for (let i = 1; i < phases.length; i++) {
    const pause = phases[i] - phases[i - 1];
    if (pause > widest && phases.length >= 12) [edge, widest] = [phases[i] - pause / 2, pause];
  }
  const startsSlot = (i: number): boolean => Math.floor(places[i] - edge) > Math.floor(places[i - 1] - edge);
  return { ...cut(timeline, startsSlot), width, isClear: false };
}

/** `receivers` numbers the clock of each reading. With no width, it is the receivers' usual period. */
export function groupByTime(seconds: Float64Array, receivers: Int32Array, width?: number): Grouping {
  const timeline = timelineOf(seconds, receivers);
  const periods = periodsOf(timeline);
  // Missed readings lengthen a period, so the short ones are the true ones.
  const period = quantile(periods, ODD);
  const { spread, ...paused } = byPauses(timeline, period);
  if (paused.isClear && (width === undefined || (width >= spread && width < 1.5 * period))) {
    const isExact = spread === 0 && width === undefined;
    return isExact
      ? paused
      : { ...paused, width: width ?? roughly(median(periods.filter((each) => each < 1.5 * period))) };
  }
  return byWidth(timeline, width ?? (roughly(median(periods)) || 1));
}
