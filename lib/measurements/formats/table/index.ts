/** Tables of received power, as spreadsheets, NumPy, MATLAB and loggers write them. */
import { InputError, quote } from "../../../input/input-error.js";
import { matchesAny } from "../../name-patterns.js";
import type { ReadSettings } from "../../read-options.js";
import { TABLE_LIMITS } from "../../readings.js";
import type { Format } from "../format.js";
import { placed } from "../source.js";
import { type Column, readColumns, type Table } from "./columns.js";
import { longForm, wideForm } from "./forms.js";
import { findLayout, type Layout } from "./layout.js";
import { blankMarks } from "./not-heard.js";
import { assignRoles, type Roles } from "./roles.js";
import { convertToPower, detectUnit, type RawTable, rangeOf, type UnitChoice } from "./unit.js";

const DELIMITER_NAMES: Record<string, string> = {
  "\t": "tabs",
  ";": "semicolons",
  "|": "bars",
  ",": "commas",
  " ": "spaces",
};

function headedUnit(power: readonly Column[]): UnitChoice | undefined {
  const [decibels, linear] = ["dB", "linear"].map((unit) => power.filter((column) => column.unit === unit));
  if (decibels.length > 0 && linear.length > 0) {
    const got = `${quote(decibels[0].name)} in dB and ${quote(linear[0].name)} linear`;
    throw new InputError(`the readings must all be in dB or all be linear (got ${got})`);
  }
  if (linear.length > 0) return { unit: "linear", reason: `stated for ${quote(linear[0].name)}` };
  // Gains and ratios are in dB too, so one such heading does not speak for many columns.
  return 2 * decibels.length >= power.length
    ? { unit: "dB", reason: `stated for ${quote(decibels[0].name)}` }
    : undefined;
}

function interpret(
  table: Table,
  { header }: Layout,
  settings: ReadSettings,
): Roles & { stated?: UnitChoice } {
  try {
    const roles = assignRoles(table, settings);
    const stated = settings.unit
      ? { unit: settings.unit, reason: "given by --unit" }
      : headedUnit(roles.power);
    return { ...roles, stated };
  } catch (error) {
    throw /^line \d/.test((error as Error).message)
      ? error
      : placed(`line ${Math.max(1, header.number)}`, error);
  }
}

export const table: Format = {
  options: ["unit", "missing"],
  recognises: () => true,
  async read(source, settings) {
    const bytes = await source.whole(TABLE_LIMITS.megabytes);
    const layout = findLayout(bytes);
    const cells = readColumns(bytes, layout, settings);
    const roles = interpret(cells, layout, settings);
    for (const { fault } of roles.power) if (fault) throw fault;
    const { tracks, slots, warnings } = (roles.names ? longForm : wideForm)(roles, cells, settings);
    const marks = blankMarks(tracks, settings);
    const rowsOf = (value: number): number[] => roles.power.map(({ values }) => values.indexOf(value));
    const raw: RawTable = {
      tracks,
      lineOf: (value) => cells.lines[Math.min(...rowsOf(value).filter((row) => row >= 0))],
    };
    const { unit, reason, warning } = roles.stated ?? detectUnit(raw, settings.likelyUnit);
    const { lowest } = rangeOf(raw);
    const lowMarks = marks.missingValues.filter(
      ({ value }) => value < lowest && !settings.missingValues.includes(value),
    );
    const silent = lowMarks.reduce(
      (sum, { count }) => sum + count,
      convertToPower(raw, unit, !settings.findMissing),
    );

    const { hasHeader, delimiter, header } = layout;
    const ignored = cells.headings.filter((name) => matchesAny(settings.ignore ?? [], name));
    const guessed = !hasHeader && roles.truthSource && settings.truth === undefined;
    return {
      format: `a table with ${header.cells.length > 1 ? DELIMITER_NAMES[delimiter] : "one column"}${hasHeader ? "" : " and no header"}`,
      tracks,
      slots,
      unit,
      unitReason: reason,
      truth: roles.truthSource,
      skipped: [
        ...roles.skipped.map(({ column, reason }) => ({
          name: column.name || `column ${column.index + 1}`,
          reason,
        })),
        ...ignored.map((name) => ({ name, reason: "by --ignore" })),
      ],
      missingValues: marks.missingValues,
      silent,
      named: hasHeader || roles.names !== undefined,
      headings: cells.headings,
      warnings: [
        ...(guessed
          ? [`with no header, the truth is taken from ${roles.truthSource}: choose another with --truth`]
          : []),
        ...roles.warnings,
        ...cells.warnings,
        ...warnings,
        ...marks.warnings,
        ...(warning ? [warning] : []),
      ],
    };
  },
};
