import type { Cell } from "../rows.js";
import { numberMarkup, plainText } from "./markup.js";

/** The name, symbol and unit of each metric and scenario key, in Plotly's markup. */
const quantities = new Map<string, [name: string, symbol?: string, unit?: string]>(
  Object.entries({
    errorProbability: ["Error probability", "<i>P</i><sub>e</sub>"],
    falseAlarmProbability: ["False-alarm probability", "<i>P</i><sub>fa</sub>"],
    missProbability: ["Miss probability", "<i>P</i><sub>m</sub>"],
    detectionProbability: ["Detection probability", "<i>P</i><sub>d</sub>"],
    meanReports: ["Mean number of reports", "E[<i>k</i>]"],
    meanSensingTime: ["Mean sensing time", undefined, "unit of <i>τ</i><sub>s</sub>"],
    primaryThroughput: ["Primary throughput", undefined, "normalised"],
    secondaryThroughput: ["Secondary throughput", undefined, "normalised"],
    weightedThroughput: ["Weighted throughput", undefined, "normalised"],
    expectedCost: ["Expected cost", "<i>J</i>"],
    sensors: ["Number of sensors", "<i>M</i>"],
    maxReports: ["Report limit", "<i>K</i>"],
    samples: ["Samples per sensor", "<i>N</i>"],
    snr: ["Signal-to-noise ratio", "<i>γ</i>"],
    snrDb: ["Signal-to-noise ratio", "<i>γ</i>", "dB"],
    priorFree: ["Prior of a free channel", "<i>π</i><sub>0</sub>"],
    reportCost: ["Cost of a report", "<i>c</i>"],
    primaryWeight: ["Primary weight", "<i>ω</i>"],
    stage: ["Stage", "<i>k</i>"],
    "slot.duration": ["Slot duration", "<i>τ</i><sub>s</sub>"],
    "slot.sensing": ["Sampling time", "<i>τ</i><sub><i>N</i></sub>"],
    "slot.report": ["Time of a report", "<i>τ</i>"],
    "fading.participation": ["Participation probability", "<i>δ</i>"],
  }),
);

/** A column's name in words, or the column itself if it is the user's own. */
export function quantityName(column: string): string {
  return quantities.get(column)?.[0] ?? plainText(column);
}

/** The default title of an axis that shows these columns. */
export function axisTitle(columns: readonly string[]): string {
  if (columns.length > 1) {
    if (columns.every((column) => column.endsWith("Throughput"))) return "Throughput (normalised)";
    return columns.every((column) => column.endsWith("Probability")) ? "Probability" : "Value";
  }
  const [, symbol, unit] = quantities.get(columns[0]) ?? [];
  return `${quantityName(columns[0])}${symbol ? `, ${symbol}` : ""}${unit ? ` (${unit})` : ""}`;
}

/** A column's value as a legend names it: text as it is, and a number as in `c = 0.01`. */
export function valueName(column: string, value: Cell, digits: number): string {
  if (typeof value === "string") return plainText(value);
  const [, symbol = plainText(column), unit] = quantities.get(column) ?? [];
  if (value === null) return `no ${symbol}`;
  if (typeof value === "boolean") return `${symbol} = ${value}`;
  return `${symbol} = ${numberMarkup(value, digits)}${unit === "dB" ? " dB" : ""}`;
}
