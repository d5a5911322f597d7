/** Times as files write them, in seconds. A time with no zone is taken as UTC, since only differences matter. */

const DATE = /^(\d{1,4})[-/. ](\d{1,2}|[a-z]{3})[-/. ](\d{1,4})(?![\d:])/i;
const TIME =
  /(?:^|[\sT_,])(\d{1,2}):(\d\d)(?::(\d\d(?:[.,]\d+)?))? ?(?:([ap])m)? ?(?:Z|UTC|GMT)?(?:([+-])(\d\d):?(\d\d)?)?$/i;
const COMPACT = /^((?:19|20)\d\d)([01]\d)([0-3]\d)[ T_-]?([0-2]\d)([0-5]\d)([0-5]\d(?:\.\d+)?)Z?$/;
const MONTHS = "jan feb mar apr may jun jul aug sep oct nov dec".split(" ");
const DAY = 86_400;
const LONGEST = 50;

function secondsOfDate([, a, b, c]: RegExpExecArray, dayFirst: boolean): number {
  const named = MONTHS.indexOf(b.toLowerCase()) + 1;
  const [first, middle, last] = [Number(a), named || Number(b), Number(c)];
  const [year, month, day] =
    a.length > 2 ? [first, middle, last] : dayFirst || named ? [last, middle, first] : [last, first, middle];
  return month <= 12 ? Date.UTC(year < 100 ? 2000 + year : year, month - 1, day) / 1000 : Number.NaN;
}

function secondsOfDay([, hours, minutes, seconds = "0", half, sign, ...zone]: RegExpExecArray): number {
  const hour = half ? (Number(hours) % 12) + (half.toLowerCase() === "p" ? 12 : 0) : Number(hours);
  const offset = sign ? Number(`${sign}1`) * (3600 * Number(zone[0]) + 60 * Number(zone[1] ?? 0)) : 0;
  return 3600 * hour + 60 * Number(minutes) + Number(seconds.replace(",", ".")) - offset;
}

function parseAll(texts: readonly (string | null)[], dayFirst: boolean): Float64Array | undefined {
  const seconds = new Float64Array(texts.length);
  for (let i = 0; i < texts.length; i++) {
    const text = texts[i]?.slice(0, LONGEST).replace(COMPACT, "$1-$2-$3 $4:$5:$6") ?? "";
    const [date, time] = [DATE.exec(text), TIME.exec(text)];
    if (!time && text.length !== date?.[0].length) return undefined;
    seconds[i] = (date ? secondsOfDate(date, dayFirst) : 0) + (time ? secondsOfDay(time) : 0);
    // A time with no date belongs to the day that puts it nearest to the one before, so midnight is no jump.
    if (!date && i > 0) seconds[i] += DAY * Math.round((seconds[i - 1] - seconds[i]) / DAY);
    if (Number.isNaN(seconds[i])) return undefined;
  }
  return seconds;
}

export const earliest = (seconds: Float64Array): number => seconds.reduce((a, b) => Math.min(a, b), Infinity);
const spanOf = (seconds: Float64Array): number =>
  seconds.reduce((a, b) => Math.max(a, b)) - earliest(seconds);

/** Dates and times of day, or undefined if one is neither. 01/02 is read in the way that spans less time. */
export function secondsOfMoments(texts: readonly (string | null)[]): Float64Array | undefined {
  const dayFirst = parseAll(texts, true);
  const monthFirst = /^\d\d?[-/. ]\d/.test(texts[0] ?? "") ? parseAll(texts, false) : undefined;
  return dayFirst && monthFirst && spanOf(monthFirst) < spanOf(dayFirst)
    ? monthFirst
    : (dayFirst ?? monthFirst);
}

/** Ticks a second, from a heading such as "time (ms)", or else from the size of a time since 1970. */
function ticksOf(heading: string, first: number): number {
  const prefix = /(?:^|[^a-z])([muµμn])(?:s|sec|illis)[)\]]?$/i.exec(heading)?.[1].toLowerCase();
  if (prefix) return prefix === "m" ? 1e3 : prefix === "n" ? 1e9 : 1e6;
  return [1e9, 1e6, 1e3].find((ticks) => first > 1e8 * ticks) ?? 1;
}

/** A column of times that are moments or plain numbers. */
export function secondsOfTimes(texts: readonly (string | null)[], heading: string): Float64Array | undefined {
  const moments = secondsOfMoments(texts);
  if (moments) return moments;
  const numbers = new Float64Array(texts.length).map((_, i) =>
    Number(texts[i]?.replace(",", ".") || undefined),
  );
  const ticks = ticksOf(heading, numbers[0]);
  return numbers.every(Number.isFinite) ? numbers.map((value) => value / ticks) : undefined;
}
