/** Frequencies as analysers and spreadsheets write them, in cells or headings. */
import { median } from "../../quantiles.js";
import type { Bins } from "../spectra.js";
import { isNumber, readNumber } from "../table/cells.js";

const SCALES = { hz: 1, khz: 1e3, mhz: 1e6, ghz: 1e9 };
const UNIT = /(?<![a-z])[kmg]?hz(?![a-z])/i;
const LAST_UNIT = / ?[kmg]?hz$/i;
/** A frequency with no unit is in hertz from here up, and else in megahertz. */
const LEAST_HERTZ = 1e5;

/** The comma comes after the others that can go with decimal commas. */
export const DELIMITERS: readonly (string | RegExp)[] = ["\t", ";", "|", ",", /\s+/];

/** A line with no quotes. A comma within them parts thousands if it recurs, and is otherwise a decimal mark. */
export function unquoted(line: string): string {
  if (!line.includes('"')) return line;
  return line.replace(/"([^"]*)"/g, (_, cell: string) =>
    cell.indexOf(",") === cell.lastIndexOf(",") ? cell.replace(",", ".") : cell.replaceAll(",", ""),
  );
}

/** A line's cells, less the empty cells at its end. */
export function cellsOf(line: string, delimiter: string | RegExp): string[] {
  const plain = unquoted(line);
  const cells = (typeof delimiter === "string" ? plain : plain.trim())
    .split(delimiter)
    .map((cell) => cell.trim());
  while (cells.at(-1) === "") cells.pop();
  return cells;
}

/** The number in a cell such as 433.92 or 433.92 MHz, or else NaN. */
export function frequencyIn(cell: string): number {
  const digits = cell.slice(0, 50).replace(LAST_UNIT, "");
  const frequency = isNumber(digits) ? readNumber(digits) : Number.NaN;
  return Number.isFinite(frequency) ? frequency : Number.NaN;
}

/** The hertz in the unit that a text names, as "Frequency (MHz)" does. */
export function scaleNamed(text: string): number | undefined {
  return SCALES[UNIT.exec(text)?.[0].toLowerCase() as keyof typeof SCALES];
}

/** The hertz in the frequencies' unit, and a warning if that took a guess. */
export function scaleOf(stated: number | undefined, highest: number): [scale: number, warnings: string[]] {
  if (stated || highest >= LEAST_HERTZ) return [stated ?? 1, []];
  return [1e6, ["the frequencies have no unit, and are taken as MHz: for another, write it in a heading"]];
}

const stepsOf = (frequencies: readonly number[]): number[] =>
  frequencies.slice(1).map((frequency, i) => frequency - frequencies[i]);

/** The step between frequencies that rise evenly, to within a share of it. Otherwise NaN. */
export function evenStep(frequencies: readonly number[], tolerance: number): number {
  const steps = stepsOf(frequencies);
  const step = median(steps);
  const even = steps.filter((each) => Math.abs(each - step) <= tolerance * step);
  return step > 0 && even.length >= 0.9 * steps.length ? step : Number.NaN;
}

/** Bins that are centred on these frequencies. A lone one is taken to be 1 Hz wide. */
export function binsAt(frequencies: readonly number[], scale: number): Omit<Bins, "tuning"> {
  const width = scale * median(stepsOf(frequencies)) || 1;
  return {
    centres: Float64Array.from(frequencies, (frequency) => scale * frequency),
    width,
    lead: width / 2,
  };
}
