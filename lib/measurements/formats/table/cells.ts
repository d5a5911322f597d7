/** What one cell can hold: a number, a mark for a missing reading, or a label. */
import { mustBe } from "../../../input/input-error.js";

const MISSING =
  /^(?:|-+|\?|n\/?a|null|none|missing|#n\/a|#(?:num|value|div\/0)!|#name\?|=?[+-]?(?:[qs]?nan(?:\(\w*\))?|inf(?:inity)?|∞|1[.,]#\w+))$/i;
const PLAIN = /^[+-]?(?:\d+(?:\.\d*)?|\.\d+)(?:e[+-]?\d+)?$/i;
const PLAIN_COMMA = /^-?\d+,\d+$/;
/** 1.234 and 1,234 are each a number near one in some countries, and above a thousand in others. */
const EITHER = /^\+?[1-9]\d{0,2}[.,]\d{3}$/;
const GROUPED = {
  ".": /^[+-]?[1-9]\d{0,2}(?:,\d{3})+(?:\.\d*)?$/,
  ",": /^[+-]?[1-9]\d{0,2}(?:\.\d{3})+(?:,\d*)?$/,
};
const DECIBELS = /\s{0,3}db[a-zµμ]{0,2}$/i;
const MOMENT = /(?:^|[\sT_,-])\d\d?:\d\d(?!\d)|\d{4}:\d\d:\d\d|^\d{1,4}([-/.])\w{1,3}\1\d{1,4}(?:T|(?!\w))/;
/** A MAC or an IP address, parts of which look like a moment. */
const ADDRESS = /(?:^|[^\da-f])(?:[\da-f]{2}[:-]){5}[\da-f]{2}$|^(?:\d{1,3}\.){3}\d/i;

const TRUTH = new Map<string, "free" | "busy">([
  ...["free", "0", "-1", "h0", "idle", "vacant", "noise", "absent", "off", "false", "no"].map(
    (w) => [w, "free"] as const,
  ),
  ...["busy", "1", "h1", "occupied", "signal", "present", "on", "true", "yes"].map(
    (w) => [w, "busy"] as const,
  ),
]);

type Mark = "." | ",";

/** Without typographic minus signs, a unit, a spreadsheet's leading apostrophe, or spaces between thousands. */
function bare(cell: string): string {
  return cell
    .replace(/[−‐‑‒–—﹣－]/g, "-")
    .replace(DECIBELS, "")
    .replace(/^'|(?<=^[+-])\s+|(?<=\d)[\s'’](?=\d{3}(?!\d))/g, "");
}

/** The number that a text spells, and the decimal mark that this takes. Decimals win over thousands. */
function spelling(text: string): { value: number; mark?: Mark; grouped?: true } | undefined {
  if (PLAIN.test(text)) return { value: Number(text), mark: text.includes(".") ? "." : undefined };
  const pointed = text.replace(",", ".");
  if (PLAIN.test(pointed)) return { value: Number(pointed), mark: "," };
  const mark = ([".", ","] as const).find((each) => GROUPED[each].test(text));
  if (!mark) return undefined;
  const digits = mark === "." ? text.replaceAll(",", "") : text.replaceAll(".", "").replace(",", ".");
  return { value: Number(digits), mark, grouped: true };
}

export const isMissing = (cell: string): boolean => MISSING.test(bare(cell));
export const isNumber = (cell: string): boolean => spelling(bare(cell)) !== undefined;
export const endsInDecibels = (cell: string): boolean => DECIBELS.test(cell) && isNumber(cell);

/** A date or a time of day, in any order of its parts. */
export const isMoment = (cell: string): boolean => MOMENT.test(cell) && !ADDRESS.test(cell);

/** Whether the cell could stand in a table with no names in it. */
export const isValue = (cell: string): boolean =>
  isNumber(cell) || isMoment(cell) || truthOf(cell) !== undefined;

/**
 * A short decimal such as -97.25, which is what most cells hold, or else NaN. Its digits and their power of ten
 * are exact, so their quotient is the nearest number, as `Number` would give it.
 */
function shortDecimal(text: string, from: number, to: number): number {
  let at = text[from] === " " ? from + 1 : from;
  const sign = text[at] === "-" ? -1 : 1;
  if (sign < 0) at++;
  if (to - at < 2 || to - at > 15) return Number.NaN;
  let digits = 0;
  let scale = 0;
  for (; at < to; at++) {
    const digit = text.charCodeAt(at) - 48;
    if (digit >= 0 && digit <= 9) {
      digits = 10 * digits + digit;
      scale *= 10;
    } else if (text[at] === "." && scale === 0) scale = 1;
    else return Number.NaN;
  }
  return (sign * digits) / (scale || 1);
}

/** The number in a part of a tool's line, or NaN for a missing reading. */
export function readNumber(line: string, from = 0, to: number = line.length): number {
  const value = shortDecimal(line, from, to);
  if (!Number.isNaN(value)) return value;
  const cell = line.slice(from, to);
  if (cell.length < 50 && PLAIN.test(cell)) return Number(cell);
  const text = bare(cell.trim().slice(0, 50));
  const spelled = spelling(text)?.value ?? (MISSING.test(text) ? Number.NaN : undefined);
  if (spelled === undefined) throw mustBe("a reading", "a number", cell.trim());
  return spelled;
}

/** A label's meaning: null for none, and undefined for a cell that is no label. */
export function truthOf(cell: string): "free" | "busy" | null | undefined {
  const known = TRUTH.get(cell);
  if (known) return known;
  const word = cell.normalize("NFKC").toLowerCase();
  const plain = String(spelling(bare(word))?.value ?? word.replace(/[_ ]/g, ""));
  return TRUTH.get(plain) ?? (isMissing(word) || word === "unknown" ? null : undefined);
}

/** Reads the numbers of one file. A sample of its cells settles what 1.234 and 1,234 mean. */
export class NumberReader {
  private readonly mark: Mark | undefined;
  private readonly groupsThousands: boolean;

  constructor(sample: readonly string[], delimiter: string) {
    const texts = sample.map(bare);
    const clear = texts.filter((text) => !EITHER.test(text)).map(spelling);
    const count = (mark: Mark): number => clear.filter((each) => each?.mark === mark).length;
    const [points, commas] = [count("."), count(",")];
    if (points + commas > 0) this.mark = points >= commas ? "." : ",";
    else if (!texts.some((text) => text.includes(","))) this.mark = ".";
    else if (delimiter === ";") this.mark = ",";
    this.groupsThousands = clear.some((each) => each?.grouped);
  }

  /** NaN for a missing reading, undefined for a cell that is no number, and the reason for one that could be two. */
  read(cell: string): number | string | undefined {
    if (cell === "") return Number.NaN;
    const short = this.mark === "." ? shortDecimal(cell, 0, cell.length) : Number.NaN;
    if (!Number.isNaN(short)) return short;
    if (this.mark === "." && PLAIN.test(cell)) return Number(cell);
    if (this.mark === "," && PLAIN_COMMA.test(cell)) return Number(cell.replace(",", "."));
    const text = bare(cell);
    if (EITHER.test(text) && !(this.mark && text.includes(this.mark))) {
      if (this.groupsThousands) return Number(text.replace(/[.,]/, ""));
      return "could hold a decimal mark or a thousands separator: write every number with the same mark and no separator";
    }
    return spelling(text)?.value ?? (MISSING.test(text) ? Number.NaN : undefined);
  }
}
