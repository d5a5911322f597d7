// The names, symbols and units with which axes and legends show metrics and scenario keys.
import type { Cell } from "../rows.js";
import { numberMarkup, plainText } from "./markup.js";

type Quantity = [name: string, symbol?: string, unit?: string];

const TIME_UNIT = "unit of <i>τ</i><sub>s</sub>";

/** The name, symbol and unit of each metric and scenario key, in Plotly's markup. */
const quantities = new Map<string, Quantity>(
  Object.entries({
    errorProbability: ["Error probability", "<i>P</i><sub>e</sub>"],
    falseAlarmProbability: ["False-alarm probability", "<i>P</i><sub>fa</sub>"],
    missProbability: ["Miss probability", "<i>P</i><sub>m</sub>"],
    detectionProbability: ["Detection probability", "<i>P</i><sub>d</sub>"],
    meanReports: ["Mean number of reports", "E[<i>k</i>]"],
    meanSensingTime: ["Mean sensing time", undefined, TIME_UNIT],
    meanTicks: ["Mean number of ticks"],
    meanCollisions: ["Mean number of collisions"],
    meanChannels: ["Mean number of channels sensed"],
    meanDetectionDelay: ["Mean detection delay", undefined, "slots"],
    fairness: ["Fairness", undefined, "Jain's index"],
    reportProbability: ["Probability of reporting"],
    throughput: ["Throughput", undefined, "normalised"],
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
    label: ["Scheme"],
    scheme: ["Scheme"],
    stage: ["Stage", "<i>k</i>"],
    reports: ["Number of reports", "<i>k</i>"],
    probability: ["Probability"],
    votes: ["Votes needed", "<i>n</i>"],
    sendRate: ["Send rate"],
    busyBias: ["Bias towards busy", undefined, "log-odds"],
    channels: ["Number of channels"],
    clip: ["Clipping level", undefined, "LLR"],
    "quantiser.bits": ["Bits per report"],
    "map.exponent": ["Path-loss exponent"],
    "map.referenceDistance": ["Reference distance"],
    "map.area.radius": ["Radius of the area"],
    "map.placements": ["Number of placements"],
    "traffic.meanFree": ["Mean free period", undefined, "slots"],
    "traffic.meanBusy": ["Mean busy period", undefined, "slots"],
    "sharing.policy": ["Sharing policy"],
    "sharing.snrDb": ["SNR of a secondary's link", undefined, "dB"],
    "target.falseAlarm": ["False-alarm target", "<i>P</i><sub>fa</sub>"],
    "target.miss": ["Miss target", "<i>P</i><sub>m</sub>"],
    "access.tick": ["Length of a tick", undefined, TIME_UNIT],
    "access.levels": ["Number of timer levels"],
    "propagation.rayleigh": ["Rayleigh fading"],
    "propagation.nakagami": ["Nakagami shape", "<i>m</i>"],
    "propagation.rice": ["Rice factor", "<i>K</i><sub>R</sub>"],
    "propagation.shadowingDb": ["Shadowing", "<i>σ</i>", "dB"],
    "actual.snr": ["Actual SNR"],
    "actual.snrDb": ["Actual SNR", undefined, "dB"],
    "actual.rayleigh": ["Actual Rayleigh fading"],
    "actual.nakagami": ["Actual Nakagami shape"],
    "actual.rice": ["Actual Rice factor"],
    "actual.shadowingDb": ["Actual shadowing", undefined, "dB"],
    "actual.shadowingCorrelation": ["Shadowing correlation"],
    "actual.noiseUncertaintyDb": ["Noise uncertainty", undefined, "dB"],
    "actual.decorrelationDistance": ["Decorrelation distance"],
    "actual.attack.kind": ["Kind of lie"],
    "actual.attack.probability": ["Probability of attack"],
    "actual.attack.magnitude": ["Magnitude of attack", undefined, "LLR"],
    "actual.reportLoss": ["Report-loss probability"],
    "actual.bitErrorRate": ["Bit-error rate"],
    "actual.llrBits": ["Bits per report"],
    "actual.llrRange": ["Range of a report", undefined, "LLR"],
    "slot.switch": ["Time to retune", undefined, TIME_UNIT],
    "slot.duration": ["Slot duration", "<i>τ</i><sub>s</sub>"],
    "slot.sensing": ["Sampling time", "<i>τ</i><sub><i>N</i></sub>"],
    "slot.sampleRate": ["Sample rate"],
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

/** What stands before and after a number of this column, as in `γ = −3 dB`. */
export function aroundValue(column: string): [prefix: string, suffix: string] {
  return [`${shortName(column)} = `, quantities.get(column)?.[2] === "dB" ? " dB" : ""];
}

/** A column's value as a legend names it: text as it is, and a number as in `c = 0.01`. */
export function valueName(column: string, value: Cell, digits: number): string {
  if (typeof value === "string") return plainText(value);
  if (value === null) return `no ${shortName(column)}`;
  const [prefix, suffix] = aroundValue(column);
  return typeof value === "boolean" ? prefix + value : prefix + numberMarkup(value, digits) + suffix;
}

function shortName(column: string): string {
  return quantities.get(column)?.[1] ?? quantityName(column);
}
