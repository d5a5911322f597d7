/** What was read, in words. */
import { checkReadings, counted, hasLabels, type Readings, someNames } from "./readings.js";

const FEW = 12;

function listed(items: readonly string[]): string {
  return items.slice(0, FEW).join(", ") + (items.length > FEW ? ` and ${items.length - FEW} more` : "");
}

function labels(readings: Readings): string {
  if (!hasLabels(readings)) return "none";
  const [free, busy] = ["free", "busy"].map((label) =>
    readings.truth.reduce((count, each) => count + Number(each === label), 0),
  );
  const rest = readings.truth.length - free - busy;
  return `${readings.summary?.truth ?? "given"}: ${free} free, ${busy} busy${rest > 0 ? `, ${rest} unknown` : ""}`;
}

/**
 * Rows that say what was read: the format, the slots, the receivers, the unit and why, where the truth comes
 * from, and what was skipped or taken as missing.
 *
 * @example await show(describeReadings(await readReadings("roof.csv")));
 */
export function describeReadings(readings: Readings): { read: string; as: string }[] {
  checkReadings("readings", readings);
  const { receivers, truth, unit, missing, summary } = readings;
  const skipped = summary?.skipped.map(({ name, reason }) => `${someNames([name])} (${reason})`) ?? [];
  const marks = summary?.missingValues.map(({ value, count }) => `${count} written as ${value}`) ?? [];
  const facts = {
    format: summary?.format ?? "made in code",
    slots: `${truth.length}${summary ? `: ${summary.slots}` : ""}`,
    receivers: `${receivers.length}: ${listed(receivers.map((name) => someNames([name])))}`,
    unit: `${unit}${summary ? `: ${summary.unitReason}` : ""}`,
    truth: labels(readings),
    skipped: listed(skipped) || "nothing",
    missing: `${counted(missing, "reading")}${marks.length > 0 ? `, with ${listed(marks)}` : ""}`,
  };
  return Object.entries(facts).map(([read, as]) => ({ read, as }));
}
