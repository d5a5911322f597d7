/** What a user can say about a recording, where the file does not say it itself. */
import { z } from "zod";
import { keys, numberFrom, oneOf, positiveUpTo, validated, wholeFrom } from "../input/validation.js";
import { sampleType } from "./formats/iq/samples.js";
import type { PowerUnit } from "./readings.js";

/** What a file does not say of itself. In a pattern, `*` stands for any text and `?` for one character. */
export interface ReadOptions {
  /** The unit of the readings. By default it comes from the headings, or else from the values. */
  unit?: PowerUnit;
  /** The unit to take if the values could be either, such as that of the calibration file. */
  likelyUnit?: PowerUnit;
  /** Columns or receivers to skip, by name or pattern. */
  ignore?: readonly string[];
  /** The columns or receivers to read, by name or pattern. By default the data decide. */
  receivers?: string | readonly string[];
  /** The heading of the labels, or the number of their column in a table with no header. */
  truth?: string | number;
  /** Values that mean "not heard", besides those that plainly do. With "none", no others are looked for. */
  missing?: number | string | readonly (number | string)[];
  /** Groups readings into slots of so many seconds. */
  slotWidth?: number;
  /** For spectrum sweeps and IQ: a slot's power is that of the bins from `low` up to `high`, in hertz. */
  band?: readonly [low: number, high: number] | readonly number[];
  /** For IQ: a slot's power is the mean square of so many samples, 1,024 by default. */
  slotSamples?: number;
  /** For IQ: samples a second, where the file does not say. */
  sampleRate?: number;
  /** For raw IQ under any name: the type of its samples, such as "cu8", "cs8", "cs16" or "cf32". */
  sampleType?: string;
  /** For IQ: the frequency that the receiver was tuned to, in hertz, where the file does not say. */
  centre?: number;
  /** For IQ: keeps the samples' mean, which is otherwise taken for the receiver's DC offset. */
  keepDc?: boolean;
  /** The hours by which local time is ahead of UTC, for files in the one beside files in the other. */
  utcOffset?: number;
  /** Stretches that are known to be free, each as `[from, to]` in seconds from the start. */
  free?: readonly (readonly number[])[];
}

/** One item stands for a list of one. */
const listOf = <Item>(
  item: z.ZodType<Item>,
  isOne = (given: unknown) => !Array.isArray(given),
): z.ZodType<Item[]> =>
  z.preprocess((given) => (isOne(given) ? [given] : given), z.array(item, { error: "a list" }));

function interval(error: string): z.ZodType<[number, number]> {
  const isInterval = (given: unknown): boolean =>
    Array.isArray(given) &&
    given.length === 2 &&
    given.every((end) => typeof end === "number") &&
    given[0] < given[1];
  return z.custom<[number, number]>(isInterval, { error });
}

const pattern = z.string({ error: "a heading or a pattern" });
const SAMPLE_TYPE = { error: '"cu8", "cs8", "cs16", "cf32" or a SigMF type such as "ci16_be"' };
const unit = oneOf(["dB", "linear"]);

const shape = {
  unit,
  likelyUnit: unit,
  ignore: listOf(pattern),
  receivers: listOf(pattern),
  truth: z.union([z.string({ error: "a heading" }), wholeFrom(1, 1e6)]).transform(String),
  missing: listOf(z.union([z.number({ error: 'a value, or "none"' }), z.string()])),
  slotWidth: positiveUpTo(1e9),
  band: interval("[low, high] in hertz, with low below high"),
  slotSamples: wholeFrom(1, 1e12),
  sampleRate: positiveUpTo(1e12),
  sampleType: z.string(SAMPLE_TYPE).refine(sampleType, SAMPLE_TYPE),
  centre: numberFrom(0, 1e12),
  keepDc: z.boolean({ error: "true or false" }),
  utcOffset: numberFrom(-14, 14),
  free: listOf(
    interval("[from, to] in seconds, with from before to"),
    (given) => typeof (given as unknown[])?.[0] === "number",
  ),
};
const schema = keys(shape);

/** The options once they are checked. */
export interface ReadSettings extends z.infer<typeof schema> {
  /** `missing`, parted into numbers, words such as "ERR", and whether to look for more. */
  readonly missingValues: readonly number[];
  readonly missingWords: readonly string[];
  readonly findMissing: boolean;
}

export function readSettings(options: unknown): ReadSettings {
  const given = validated(schema, options, "the options");
  const marks = (given.missing ?? []).map((mark) => String(mark).trim().replace("−", "-"));
  const isValue = (mark: string): boolean => mark !== "" && Number.isFinite(Number(mark));
  return {
    ...given,
    free: given.free?.length ? given.free : undefined,
    missingValues: [...new Set(marks.filter(isValue).map(Number))],
    missingWords: marks.filter((mark) => !isValue(mark)),
    findMissing: !marks.includes("none"),
  };
}

/** The options of a survey. Its `band` limits the frequencies that it covers. */
export interface SurveyOptions extends Pick<ReadOptions, (typeof PARTICULAR)[number]> {
  /** The width of a channel in hertz. By default each bin is one. */
  channelWidth?: number;
}

export interface SurveySettings extends ReadSettings {
  readonly channelWidth?: number;
}

/** The options that only some formats heed. */
const PARTICULAR = [
  "band",
  "unit",
  "missing",
  "slotSamples",
  "sampleRate",
  "sampleType",
  "centre",
  "keepDc",
] as const;

export function surveySettings(options: unknown): SurveySettings {
  const particular = Object.fromEntries(PARTICULAR.map((option) => [option, shape[option]]));
  const { channelWidth, ...rest } = validated(
    keys({ ...particular, channelWidth: positiveUpTo(1e12) }),
    options,
    "the options",
  );
  return { ...readSettings(rest), channelWidth };
}

/** An option as the command line spells it. */
const flagOf = (option: string): string => `--${option.replace(/[A-Z]/g, "-$&").toLowerCase()}`;

/** A warning for each option that is given, and that a format does not heed. */
export function unheeded(
  settings: ReadSettings,
  heeded: readonly (keyof ReadSettings)[],
  format: string,
): string[] {
  return PARTICULAR.filter((option) => settings[option] && !heeded.includes(option)).map(
    (option) => `${flagOf(option)} does not apply to this format: ${format}`,
  );
}
