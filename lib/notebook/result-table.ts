// What `evaluate` or `replay` returned, as a table of its estimates with a line of its other facts.
import type { Estimate } from "../numerics/intervals.js";
import { formatCell, isRecord } from "../report/rows.js";
import type { Display } from "./display.js";
import { tableDisplay } from "./table.js";

/** Whether a value is a result, a replay, or a result's `metrics`. */
export function isResult(value: unknown): value is Record<string, unknown> {
  if (!isRecord(value)) return false;
  if (isRecord(value.scenario)) return isResult(value.metrics) || Array.isArray(value.decisions);
  const parts = Object.values(value);
  return parts.length > 0 && parts.every(isEstimate);
}

/** A row for each estimate. The note under them gives the scheme, the method and the like, and any warnings. */
export function resultDisplay(result: Record<string, unknown>): Display {
  const { formatVersion: _version, metrics, scenario, warnings, ...rest } = result;
  const { scheme, sensors } = isRecord(scenario) ? scenario : ({} as Record<string, unknown>);
  const fields = Object.entries({ scheme, sensors, ...rest, ...(metrics as object) });
  const rows = fields.flatMap(([metric, part]) =>
    isEstimate(part) ? [{ metric, value: part.value, low: part.low, high: part.high }] : [],
  );
  const facts = fields.flatMap(([name, part]) =>
    ["string", "number", "boolean"].includes(typeof part) ? [`${name}: ${formatCell(part as string)}`] : [],
  );
  const cautions = Array.isArray(warnings) ? warnings.map((warning) => `warning: ${warning}`) : [];
  return tableDisplay(rows, [facts.join(", "), ...cautions]);
}

function isEstimate(value: unknown): value is Estimate {
  return isRecord(value) && ["value", "low", "high"].every((key) => typeof value[key] === "number");
}
