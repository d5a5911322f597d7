/**
 * Picks the columns that hold received power. One that surely does is the model, and each of the others is
 * compared with it. Two signs of being something else, such as a position or a setting, rule a column out.
 * So does one sign, if it ignores the labels while the model follows them. Otherwise one sign earns a warning.
 */
import { quote } from "../../../input/input-error.js";
import { type Label, toDecibels } from "../../readings.js";
import type { Column } from "./columns.js";
import { summariesAmong } from "./summaries.js";
import { CLEAR_RESPONSE, keepsRising, response, type Traits, traitsOf } from "./traits.js";

export interface Remark {
  readonly column: Column;
  readonly reason: string;
}

export interface PowerColumns {
  readonly power: Column[];
  readonly skipped: Remark[];
  /** Columns that are read, though they may not be power. */
  readonly doubted: Remark[];
}

interface Candidate extends Traits {
  readonly column: Column;
  readonly responds: boolean;
}

/** With fewer numbers than this, a column's habits may be chance. */
const ENOUGH = 12;
/** In dB: how far receivers' levels usually lie apart at most, and how far readings jump. */
const REACH = { near: 30, far: 60, jump: 15 };
/** A column that varies this many times less than the model is odd, and then it is no reading at all. */
const STEADIER = { odd: 25, alien: 100 };

/** In dB: noise varies more than this, even over millions of samples. */
const STILL = 0.003;
/** The weight of a sign that nothing outweighs. */
const SURE = 3;

const isSmooth = ({ steps, turns }: Traits): boolean => steps >= ENOUGH && turns < 0.25;
/** Three standard errors below the turns of noise. */
const wanders = ({ steps, turns }: Traits): boolean =>
  turns < Math.min(0.58, 2 / 3 - 1.27 / Math.sqrt(steps));
const looksLikeDecibels = ({ middle, jitter }: Traits): boolean =>
  middle < 0 && middle > -200 && jitter > STILL && jitter < REACH.jump;
/** Row numbers that were shuffled: they never repeat, where so many whole readings in this range would. */
const isIndex = ({ isWhole, count, levels, low, high }: Traits): boolean =>
  isWhole && count >= ENOUGH && levels === count && low >= 0 && count ** 2 > 12 * (high - low);

/** The candidate that is most surely a receiver. */
function modelAmong(candidates: readonly Candidate[]): Candidate | undefined {
  const preferences: ((each: Candidate, group: readonly Candidate[]) => boolean)[] = [
    (each) => each.count >= ENOUGH,
    (each) => !isSmooth(each) && !isIndex(each),
    ({ column }) => !column.isSuspect,
    ({ column }) => column.role === "power",
    ({ responds }) => responds,
    looksLikeDecibels,
    ({ levels }, group) => group.every((other) => 4 * levels > other.levels),
    (each) => !wanders(each),
  ];
  let group = candidates.filter(({ steps }) => steps > 0);
  for (const prefers of preferences) {
    const preferred = group.filter((each) => prefers(each, group));
    if (preferred.length > 0) group = preferred;
  }
  const liveliness = ({ jitter, middle }: Traits): number =>
    middle < 0 ? jitter : toDecibels(1 + jitter / middle);
  const most = Math.max(...group.map(liveliness));
  const lively = group.filter((each) => !(STEADIER.alien * liveliness(each) < most));
  return lively.sort((a, b) => liveliness(a) - liveliness(b))[lively.length >> 1];
}

/** Whether it lies where the model's readings make another receiver's plausible. */
function isKin(each: Traits, model: Traits): boolean {
  const apart = Math.max(model.low - each.high, each.low - model.high);
  if (model.middle < -REACH.near) return apart < REACH.near && each.high < 0 && each.low > -200;
  return each.isWhole && model.isWhole && each.middle >= model.low && each.middle <= model.high;
}

/** How many times less it varies than the model. Positive readings may be dB or linear, so it must on both views. */
function steadiness(each: Traits, model: Traits): number {
  const ratio = model.jitter / each.jitter;
  if (model.low < 0) return ratio;
  const relative = (ratio * Math.abs(each.middle)) / model.middle;
  return model.middle > 300 || model.middle < 0.05 ? relative : Math.min(ratio, relative);
}

type Sign = [found: boolean, weight: number, reason: string];

/** The signs that a column is no receiver, most telling first. */
function signsAgainst(each: Candidate, model: Candidate): Sign[] {
  const [steadier, inDecibels] = [steadiness(each, model), model.low < 0];
  const counts: Sign[] = [
    [keepsRising(each) && !keepsRising(model), SURE, "it only rises"],
    [isIndex(each), SURE, "it numbers the rows"],
  ];
  const [steady, smooth] = ["it varies far less than the readings", "it moves smoothly, with no noise"];
  const movesSmoothly = isSmooth(each) && !isSmooth(model);
  const heading: Sign = [
    model.column.role === "power" && !each.column.role && !each.responds,
    1,
    `only ${quote(model.column.name)} is headed as power`,
  ];
  if (isKin(each, model))
    return [
      ...counts,
      [steadier > STEADIER.alien && each.jitter < 5 * STILL, SURE, steady],
      [movesSmoothly, 1, smooth],
      heading,
    ];
  const isFar = inDecibels
    ? Math.abs(each.middle - model.middle) > REACH.far
    : !(Math.abs(Math.log10(each.middle / model.middle)) < REACH.far / 10);
  // A receiver that hears nothing varies less than one that does.
  const isUnmoved =
    model.responds &&
    !each.responds &&
    steadier < 0.5 &&
    Math.abs(Math.log10(each.middle / model.middle)) > 1;
  const isCoarse =
    3 * each.levels <= model.levels || (each.isWhole && each.grain >= 2 * Math.max(1, model.grain));
  return [
    [each.levels === 1, SURE, "it never varies"],
    ...counts,
    [steadier > STEADIER.odd, steadier > STEADIER.alien ? SURE : 1, steady],
    [movesSmoothly, SURE, smooth],
    [
      isCoarse && 3 * each.levels <= each.count,
      6 * each.levels <= model.levels ? 2 : 1,
      "it takes only a few values",
    ],
    [inDecibels && each.jitter > Math.max(REACH.jump, 4 * model.jitter), 2, "it jumps too far for dB"],
    [isFar, inDecibels && Math.abs(each.middle) > 200 ? SURE : 1, "it is on another scale than the readings"],
    [wanders(each) && !wanders(model), 1, "it wanders, unlike noise"],
    [each.isWhole && !model.isWhole, 1, "it holds whole numbers, unlike the readings"],
    [each.column.isSuspect && !model.column.isSuspect, 1, "its heading suggests something else"],
    [isUnmoved, 1, "it varies more than the readings, yet not with the labels"],
    heading,
  ];
}

/** `rows` are some of the table's, which in the long form are of one receiver. */
export function pickPower(
  columns: readonly Column[],
  rows: readonly number[],
  truth: readonly Label[],
): PowerColumns {
  const candidates = columns.map((column) => ({
    ...traitsOf(column.values, rows),
    column,
    responds: response(column.values, rows, (row) => truth[row]) > CLEAR_RESPONSE,
  }));
  const model = modelAmong(candidates);
  const picked: PowerColumns = { power: [], skipped: [], doubted: [] };
  for (const each of candidates) {
    const { column, responds } = each;
    const isTold = model && each !== model && each.count >= (column.isSuspect ? 1 : ENOUGH);
    const signs = isTold ? signsAgainst(each, model).filter(([found]) => found) : [];
    // Time and settings may follow the labels too, so that answers only one sign.
    const byLabels = responds && !column.isSuspect ? -1 : Number(!responds && model?.responds);
    const isSkipped = signs.length > 0 && signs.reduce((sum, [, weight]) => sum + weight, byLabels) > 1;
    if (signs.length > 0) picked[isSkipped ? "skipped" : "doubted"].push({ column, reason: signs[0][2] });
    if (!isSkipped) picked.power.push(column);
  }
  const summaries = summariesAmong(picked.power, rows);
  const isReceiver = (column: Column): boolean => !summaries.some((each) => each.column === column);
  return {
    power: picked.power.filter(isReceiver),
    skipped: [...picked.skipped, ...summaries],
    doubted: picked.doubted.filter(({ column }) => isReceiver(column)),
  };
}
