/** The flags of `replay` that say how to read its files. */
import type { Command } from "commander";
import { mustBe } from "../input/input-error.js";
import type { ReadOptions } from "../measurements/index.js";

const QUANTITY = /^([+-]?(?:\d+(?:\.\d*)?|\.\d+))(?:e([+-]?\d+))?(.*)$/i;
/** The powers of ten that may follow a number. */
const HERTZ = { "": 0, hz: 0, k: 3, khz: 3, m: 6, mhz: 6, g: 9, ghz: 9 };
const SECONDS = { "": 0, s: 0, ms: -3, us: -6 };

/** NaN for a text that is no number with one of these endings. */
function quantity(text: string, endings: Record<string, number>): number {
  const [, digits, exponent = 0, ending = "?"] = QUANTITY.exec(text.trim()) ?? [];
  return Number(`${digits}e${Number(exponent) + endings[ending.trim().toLowerCase()]}`);
}

function positive(
  flag: string,
  rule: string,
  endings: Record<string, number>,
  isValid = Number.isFinite,
): (text: string) => number {
  return (text) => {
    const value = quantity(text, endings);
    if (!(value > 0 && isValid(value))) throw mustBe(flag, rule, text);
    return value;
  };
}

export const hertz = (flag: string): ((text: string) => number) =>
  positive(flag, "in hertz, as in 2.4M", HERTZ);

function hours(text: string): number {
  const [, sign, whole, minutes = 0] = /^([+-]?)(\d\d?(?:\.\d+)?)(?::([0-5]\d))?$/.exec(text.trim()) ?? [];
  const value = Number(`${sign}1`) * (Number(whole) + Number(minutes) / 60);
  if (!(Math.abs(value) <= 14))
    throw mustBe("--utc-offset", "hours from -14 to 14, as in 1, -5 or 5:30", text);
  return value;
}

function interval(flag: string, rule: string, text: string, endings: Record<string, number>): number[] {
  const ends = text.split(":").map((end) => quantity(end, endings));
  if (ends.length !== 2 || !(ends[0] < ends[1])) throw mustBe(flag, rule, text);
  return ends;
}

function unitOf(flag: string): ReadOptions["unit"] {
  const unit = (["dB", "linear"] as const).find((each) => each.toLowerCase() === flag.toLowerCase());
  if (!unit) throw mustBe("--unit", "dB or linear", flag);
  return unit;
}

export const collect = (item: string, earlier: string[] = []): string[] => [...earlier, item];

/** Each flag gives the option of `readReadings` that has its name. */
export function addReadFlags(command: Command): Command {
  command
    .option(
      "--free <from:to>",
      "seconds from the start that are known to be free, to calibrate on; may be repeated",
      (text, earlier: number[][] = []) => [
        ...earlier,
        interval("--free", "FROM:TO in seconds, as in 0:30", text, SECONDS),
      ],
    )
    .option("--truth <column>", "the heading of the labels, or their column's number if there is no header")
    .option(
      "--receivers <pattern>",
      'the columns or receivers to read, as in "*_rss"; may be repeated',
      collect,
    )
    .option("--ignore <pattern>", "columns, receivers or SigMF annotations to skip; may be repeated", collect)
    .option("--utc-offset <hours>", "how far local time is ahead of UTC, for files that mix the two", hours);
  return addFileFlags(command);
}

/** The flags that `survey` shares. */
export function addFileFlags(command: Command): Command {
  return command
    .option("--unit <unit>", "dB or linear (default: from the headings or the values)", unitOf)
    .option(
      "--missing <value>",
      'a value that means "not heard"; may be repeated; none keeps every value',
      collect,
    )
    .option(
      "--slot-width <seconds>",
      "group readings into slots by their time",
      positive("--slot-width", "a time above 0, as in 2 or 50ms", SECONDS),
    )
    .option(
      "--band <low:high>",
      "for sweeps and IQ: the frequencies to read, as in 433.8M:434.0M (default: all)",
      (text) => interval("--band", "LOW:HIGH in hertz, as in 433.8M:434.0M", text, HERTZ),
    )
    .option(
      "--slot-samples <count>",
      "for IQ: the samples in a slot (default: 1024)",
      positive("--slot-samples", "a whole number above 0", { "": 0, k: 3, m: 6 }, Number.isInteger),
    )
    .option(
      "--sample-rate <hertz>",
      "for IQ: samples a second, as in 2.4M, where the file does not say",
      hertz("--sample-rate"),
    )
    .option(
      "--sample-type <type>",
      "for raw IQ under any name: cu8, cs8, cs16, cf32 or a SigMF type",
      (text) => text.toLowerCase(),
    )
    .option(
      "--centre <hertz>",
      "for IQ: the frequency tuned to, where the file does not say",
      hertz("--centre"),
    )
    .option(
      "--keep-dc",
      "for IQ: keep the samples' mean, which is otherwise removed as the receiver's offset",
    );
}
