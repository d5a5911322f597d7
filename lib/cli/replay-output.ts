/** A replay as text on standard output. */
import { once } from "node:events";
import type { Burst } from "../measurements/bursts.js";
import { describeReadings } from "../measurements/describe-readings.js";
import { type Readings, toDecibels } from "../measurements/readings.js";
import type { ReplayedSlots } from "../measurements/replay.js";
import type { Estimate } from "../numerics/intervals.js";
import { toCsv } from "../report/csv.js";
import { toTextTable } from "../report/text-table.js";

/** Rows are written a batch at a time, so that a long replay is never held as one text. */
const BATCH = 2_000;
const LISTED_BURSTS = 20;

async function printDecisions({ totals, decisionAt }: ReplayedSlots): Promise<void> {
  for (let start = 0; start < totals.slots; start += BATCH) {
    const csv = toCsv(
      Array.from({ length: Math.min(BATCH, totals.slots - start) }, (_, i) => decisionAt(start + i)),
    );
    const text = start === 0 ? csv : csv.slice(csv.indexOf("\n") + 1);
    if (!process.stdout.write(text)) await once(process.stdout, "drain");
  }
}

const percent = (share: number): string => `${Number((100 * share).toPrecision(3))}%`;
const rounded = (value: number | null, decimals: number): number | null =>
  value === null ? null : Number(value.toFixed(decimals));

function errors(count: number, slots: number, rate: Estimate | null): string {
  if (!rate) return "no such slots are labelled";
  return `${count} of ${slots} (95% interval ${percent(rate.low)} to ${percent(rate.high)})`;
}

function designSnr(snr: number | readonly number[]): string {
  const decibels = (each: number): string => `${toDecibels(each).toFixed(1)} dB`;
  if (typeof snr === "number") return decibels(snr);
  return `each receiver's own, from ${decibels(Math.min(...snr))} to ${decibels(Math.max(...snr))}`;
}

function burstTable(bursts: readonly Burst[]): string {
  const rows = bursts.slice(0, LISTED_BURSTS).map(({ start, length, levelDb, time, seconds, duration }) => ({
    "burst at slot": start,
    slots: length,
    ...(bursts[0].time !== null && { time }),
    ...(seconds !== null && { "start (s)": `${seconds}`, "length (s)": duration }),
    "over the floor (dB)": rounded(levelDb, 1),
  }));
  return rows.length > 0 ? `\n${toTextTable(rows)}` : "";
}

function summary(result: ReplayedSlots["totals"]): string {
  const { scenario, calibration, meanReports, meanSensors } = result;
  const { scheme, snr } = scenario;
  const facts = {
    scheme: typeof scheme === "string" ? scheme : scheme.label,
    slots: `${result.slots}, of which ${result.declaredBusy} declared busy`,
    occupancy: `${percent(result.occupancy)} (95% interval ${percent(result.occupancyLow)} to ${percent(result.occupancyHigh)})`,
    bursts: `${result.bursts.length}${result.bursts.length > LISTED_BURSTS ? `: the first ${LISTED_BURSTS} are below, and --format json has all` : ""}`,
    ...(calibration.inferred
      ? {
          "noise floor": "inferred from the readings, which have no labels",
          "prior of free": `${scenario.priorFree}`,
        }
      : {
          "false alarms": errors(result.falseAlarms, result.freeSlots, result.falseAlarmProbability),
          misses: errors(result.misses, result.busySlots, result.missProbability),
        }),
    "reports a slot": `${meanReports.toFixed(2)} from ${meanSensors.toFixed(2)} receivers present`,
    ...(result.meanTicks !== undefined && {
      "ticks a slot": `${result.meanTicks.toFixed(2)}, with ${result.meanCollisions?.toFixed(2)} collisions`,
    }),
    "missing readings": `${result.missingReadings}`,
    "samples, N": `${scenario.samples}${scenario.complex ? " complex" : ""}`,
    "design SNR": designSnr(snr),
    ...(scenario.busyBias !== 0 && { "busy bias": scenario.busyBias.toPrecision(4) }),
    "chi-square fit": `distance ${calibration.fit.distance.toFixed(3)}, limit ${calibration.fit.limit.toFixed(3)}`,
  };
  const receivers = calibration.receivers.map((each) => ({
    receiver: each.receiver,
    "free readings": each.freeReadings,
    "floor (dB)": rounded(each.floorDb, 2),
    "± (dB)": rounded((each.floorDbHigh - each.floorDbLow) / 2, 2),
    "own N": rounded(each.samples, 1),
    "median SNR (dB)": rounded(each.snrDb, 1),
  }));
  const rows = Object.entries(facts).map(([quantity, value]) => ({ quantity, value }));
  return `${toTextTable(rows)}\n${toTextTable(receivers)}${burstTable(result.bursts)}`;
}

/** What was read comes first. CSV has no room for it, so there it goes to standard error with the warnings. */
export async function printReplay(
  replayed: ReplayedSlots,
  { readings, calibrateOn }: { readings: Readings; calibrateOn?: Readings },
  format: "table" | "json" | "csv",
): Promise<void> {
  const [read, other] = [describeReadings(readings), calibrateOn && describeReadings(calibrateOn)];
  if (other)
    read.push({
      read: "calibration",
      as: other
        .slice(0, 5)
        .map((each) => `${each.read} ${each.as}`)
        .join("; "),
    });
  if (format !== "json") process[format === "csv" ? "stderr" : "stdout"].write(`${toTextTable(read)}\n`);
  const { totals } = replayed;
  for (const warning of totals.warnings) console.error(`warning: ${warning}`);
  const facts = Object.fromEntries(read.map((each) => [each.read, each.as]));
  if (format === "csv") await printDecisions(replayed);
  else if (format === "json")
    console.log(JSON.stringify({ formatVersion: 1, read: facts, ...totals }, null, 2));
  else process.stdout.write(summary(totals));
}
