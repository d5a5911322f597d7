// A published figure's parameters, held to what its rows were computed with.
import { settingsOf, withSettings } from "../experiments/experiment-settings.js";
import { settingOf } from "../experiments/row-origin.js";
import { quote } from "../input/input-error.js";
import type { Row } from "../input/row.js";
import { cellOf, isRecord } from "./rows.js";

type Settings = Record<string, unknown>;

/** Numbers this close, as a share, differ only by rounding. */
const ROUNDING = 1e-9;

/**
 * The parameters, with the rows' own value in place of any that the rows contradict, and a warning for each.
 * A list may stand for the several values that the rows have. What the rows do not tell is taken on trust.
 */
export function heldToRows(parameters: Settings, rows: readonly Row[]): Settings {
  const stated = settingsOf(parameters);
  const corrections = stated.flatMap(([key, value]) => {
    const used = valuesUsed(rows, key);
    const isStated = (each: unknown): boolean => [value, ...[value].flat()].some((one) => isSame(one, each));
    if (used.every(isStated) || isRequest(key, value)) return [];
    const actual = used.length === 1 ? used[0] : used;
    console.warn(
      `warning: parameters.${key} is ${quote(value)}, but the rows have ${quote(actual)}, which is published instead`,
    );
    return [[key, actual] as const];
  });
  return corrections.length === 0 ? parameters : (withSettings(stated, corrections) as Settings);
}

/** Whether a setting is one that evaluation fills in, so that the rows hold the answer to it. */
function isRequest(key: string, value: unknown): boolean {
  return (key === "votes" && value === "best") || (key === "channels" && Array.isArray(value));
}

/** The distinct values of a setting, among the rows that have it as a column or came from a sweep. */
function valuesUsed(rows: readonly Row[], key: string): unknown[] {
  const values = rows.map((row) => cellOf(row, key) ?? settingOf(row, key)).filter((value) => value != null);
  return [...new Map(values.map((value) => [asCell(value), value])).values()];
}

/** A setting as a sweep writes it in a row: a list as JSON, and a scheme of one's own as its label. */
function asCell(value: unknown): unknown {
  if (typeof value !== "object") return value;
  return isRecord(value) && typeof value.label === "string" ? value.label : JSON.stringify(value);
}

function isSame(a: unknown, b: unknown): boolean {
  if (String(asCell(a)) === String(asCell(b))) return true;
  if (Array.isArray(a) && Array.isArray(b))
    return a.length === b.length && a.every((each, i) => isSame(each, b[i]));
  return typeof a === "number" && typeof b === "number" && Math.abs(a / b - 1) <= ROUNDING;
}
