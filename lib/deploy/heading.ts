/** The comment at the top of an exported program. */
import { written } from "../input/validation.js";
import type { ExportedRule } from "./exported-rule.js";

/**
 * JSON in plain ASCII, with nothing that could end a comment, join two lines or make a trigraph. So a user's label
 * stays text in a comment of either language.
 */
function asText(value: unknown): string {
  const escaped = (character: string): string =>
    `\\u${character.charCodeAt(0).toString(16).padStart(4, "0")}`;
  return JSON.stringify(value).replace(/[^ -~]|[*?]/g, escaped);
}

export function headingOf({
  label,
  scenario,
  llrFormula,
  size,
  expectedMetrics,
  formatVersion,
}: ExportedRule): string[] {
  const metricLine = ([name, { value, low, high }]: [
    string,
    ExportedRule["expectedMetrics"]["meanReports"],
  ]): string =>
    `  ${name}: ${Number(value.toPrecision(4))} (${Number(low.toPrecision(4))} to ${Number(high.toPrecision(4))})`;
  return [
    `The fusion rule ${asText(label)}, written by ordered-sensing (rule format ${formatVersion}).`,
    "",
    "Scenario:",
    ...Object.entries(scenario)
      .filter(([, value]) => value !== undefined)
      .map(([key, value]) => `  ${key}: ${asText(value)}`),
    "",
    ...llrFormula,
    "",
    `Size: ${written(size.knots)} knots, and ${written(size.bytes)} bytes of tables in C.`,
    "",
    "Expected metrics:",
    ...Object.entries(expectedMetrics).map(metricLine),
  ];
}

/** Numbers between commas, in lines that an editor can show. Both languages read JavaScript's way of writing them. */
export function wrapped(items: readonly (number | string)[], indent: string): string {
  const lines = [""];
  for (const item of items) {
    if (lines[lines.length - 1].length > 90) lines.push("");
    lines[lines.length - 1] += `${item},`;
  }
  return lines.map((line) => indent + line).join("\n");
}

/** A number as a floating-point literal, since C would take a long run of digits for an integer. */
export function real(value: number): string {
  return Math.abs(value) >= 1e9 ? value.toExponential() : String(value);
}
