/** From files of any format to one table of readings. */
import { InputError, mustBe } from "../input/input-error.js";
import { namedTracks, pickReceivers, type ReadFile, unmatched } from "./choose-receivers.js";
import { openSource, placed, sourceOfBytes } from "./formats/source.js";
import { type ReadOptions, type ReadSettings, readSettings, unheeded } from "./read-options.js";
import { checkTableSize, type Readings, type ReadSummary } from "./readings.js";
import { alignTracks } from "./timing/align.js";
import { labelFree, secondsFromStart } from "./timing/free-stretches.js";
import { onOneClock } from "./timing/zones.js";

type Input = string | Uint8Array;

function checkedInputs(given: Input | readonly Input[]): Input[] {
  const inputs: Input[] = Array.isArray(given) && given.length > 0 ? given : [given];
  for (const input of inputs) {
    const isValid = typeof input === "string" ? /^[^\n\0]+$/.test(input) : ArrayBuffer.isView(input);
    if (!isValid) throw mustBe("the readings", "a file's path or its bytes, or a list of these", input);
  }
  checkTableSize(1, inputs.length);
  return inputs;
}

async function readFile(input: Input, settings: ReadSettings): Promise<ReadFile> {
  const { formatOf } = await import("./formats/catalogue.js");
  try {
    const source = typeof input === "string" ? await openSource(input) : sourceOfBytes(input);
    const format = formatOf(source, settings);
    const recording = await format.read(source, settings);
    const warnings = unheeded(settings, format.options, recording.format);
    return { ...recording, path: source.path, warnings: [...recording.warnings, ...warnings] };
  } catch (error) {
    throw typeof input === "string" ? placed(`cannot read ${JSON.stringify(input)}`, error) : error;
  }
}

async function readFiles(inputs: readonly Input[], settings: ReadSettings): Promise<ReadFile[]> {
  const { mainFileOf } = await import("./formats/sigmf/index.js");
  const distinct = new Map(
    inputs.map((input) => [typeof input === "string" ? mainFileOf(input) : input, input]),
  );
  const files: ReadFile[] = [];
  for (const input of distinct.values())
    files.push(await readFile(input, { ...settings, likelyUnit: settings.likelyUnit ?? files[0]?.unit }));
  return files;
}

/** A warning that holds for only some of the files names its file. */
function warningsOf(files: readonly ReadFile[]): string[] {
  const common = files[0].warnings.filter((warning) =>
    files.every(({ warnings }) => warnings.includes(warning)),
  );
  const own = files.flatMap(({ path, warnings }, i) =>
    warnings
      .filter((each) => !common.includes(each))
      .map((each) => `in ${JSON.stringify(path || `file ${i + 1}`)}, ${each}`),
  );
  return [...common, ...own];
}

function summaryOf(files: readonly ReadFile[], { free = [] }: ReadSettings): Omit<ReadSummary, "named"> {
  const joined = (texts: (string | null)[]): string =>
    [...new Set(texts.filter(Boolean))].slice(0, 5).join("; ");
  const counts = new Map<number, number>();
  for (const { value, count } of files.flatMap((file) => file.missingValues))
    counts.set(value, (counts.get(value) ?? 0) + count);
  const stretches = free.map(([from, to]) => `free from ${from} to ${to} s`);
  return {
    format:
      joined(files.map(({ format }) => format)) + (files.length > 1 ? `, in ${files.length} files` : ""),
    slots: joined(files.map(({ slots }) => slots)),
    unitReason: joined(files.map(({ unitReason }) => unitReason)),
    truth: joined([...files.map(({ truth }) => truth), ...stretches]) || null,
    skipped: [...new Map(files.flatMap(({ skipped }) => skipped).map((each) => [each.name, each])).values()],
    missingValues: [...counts].map(([value, count]) => ({ value, count })),
    silent: files.reduce((sum, { silent = 0 }) => sum + silent, 0),
  };
}

/** The readings, and every name that the options could pick among. */
async function readLeniently(
  given: Input | readonly Input[],
  options: ReadOptions,
): Promise<{ readings: Readings; names: string[] }> {
  const [inputs, settings] = [checkedInputs(given), readSettings(options)];
  const files = await readFiles(inputs, settings);
  const { tracks, named } = namedTracks(files);
  const headings = files.flatMap((file) => file.headings ?? []);
  const timed = onOneClock(pickReceivers(tracks, headings, settings), settings.utcOffset);
  const { track, rule, warnings } = alignTracks(timed.tracks, settings.slotWidth);
  const { receivers, power, times } = track;
  const missing = power.reduce(
    (sum, column) => column.reduce((n, each) => n + Number(Number.isNaN(each)), sum),
    0,
  );
  if (missing === receivers.length * times.length) throw new InputError("every reading is missing");
  const labels = settings.free ? labelFree(track, settings.free) : { truth: track.truth, warnings: [] };
  const summary = summaryOf(files, settings);
  const readings = {
    receivers,
    power,
    truth: labels.truth,
    times,
    unit: files[0].unit,
    missing,
    warnings: [...warningsOf(files), ...timed.warnings, ...warnings, ...labels.warnings],
    seconds: secondsFromStart(track),
    summary: { ...summary, slots: rule ? `${summary.slots}, ${rule}` : summary.slots, named },
  };
  return { readings, names: [...new Set([...headings, ...tracks.flatMap((each) => each.receivers)])] };
}

/** Refuses a name or a pattern in the options that matches no column and no receiver. */
function checkNames(options: ReadOptions, names: readonly string[]): void {
  const [fault] = unmatched(readSettings(options), names);
  if (fault) throw new InputError(fault);
}

/**
 * Reads received power from a table, a log of spectrum sweeps, a SigMF recording, a WAV file or raw IQ: see
 * docs/recordings.md. Several files are a receiver each. Text may also be given as bytes.
 *
 * @example const readings = await readReadings(["roof.csv", "mast.csv"], { band: [433.8e6, 434e6], free: [[0, 60]] });
 */
export async function readReadings(
  source: string | Uint8Array | readonly (string | Uint8Array)[],
  options: ReadOptions = {},
): Promise<Readings> {
  const { readings, names } = await readLeniently(source, options);
  checkNames(options, names);
  return readings;
}

/** Readings and their calibration, under one set of options. A name in these need be in only one of the two. */
export async function readWithCalibration(
  paths: readonly string[],
  calibration: readonly string[],
  { free, ...options }: ReadOptions,
): Promise<{ readings: Readings; calibrateOn: Readings }> {
  const noise = await readLeniently(calibration, { ...options, free });
  const main = await readLeniently(paths, { ...options, likelyUnit: noise.readings.unit });
  checkNames(options, [...main.names, ...noise.names]);
  return { readings: main.readings, calibrateOn: noise.readings };
}
