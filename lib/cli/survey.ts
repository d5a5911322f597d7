/** `ordered-sensing survey FILE` */
import { basename } from "node:path";
import { type Command, Option } from "commander";
import { mustBe } from "../input/input-error.js";
import type { Survey, SurveyChannel, SurveyOptions } from "../measurements/index.js";
import { examples } from "./program.js";
import { addFileFlags, hertz } from "./replay-flags.js";

interface Flags extends SurveyOptions {
  out?: string;
  format: "table" | "json" | "csv";
}

/** With more channels than this, the table lists only the busiest. */
const MOST_LISTED = 64;

const rounded = (value: number | null, decimals: number): number | null =>
  value === null ? null : Number(value.toFixed(decimals));
const inMegahertz = (frequency: number): string => (frequency / 1e6).toFixed(6);

const share = (channel?: SurveyChannel): number => channel?.occupancy ?? 0;

/** A channel and its neighbours that are at least half as busy, as --band takes them. */
function bandAround(channels: readonly SurveyChannel[], busiest: SurveyChannel): string {
  const endTowards = (step: number): SurveyChannel => {
    let end = channels.indexOf(busiest);
    while (2 * share(channels[end + step]) >= share(busiest)) end += step;
    return channels[end];
  };
  return [endTowards(-1).low, endTowards(1).high].map((end) => `${Number(inMegahertz(end))}M`).join(":");
}

async function summary({ read, channels }: Survey): Promise<string> {
  const { toTextTable } = await import("../report/text-table.js");
  const busy = channels.filter((channel) => share(channel) > 0).sort((a, b) => share(b) - share(a));
  const listed =
    channels.length > MOST_LISTED ? busy.slice(0, MOST_LISTED).sort((a, b) => a.low - b.low) : channels;
  const rows = listed.map((channel) => ({
    "from (MHz)": inMegahertz(channel.low),
    "to (MHz)": inMegahertz(channel.high),
    "busy (%)": channel.occupancy === null ? null : Number((100 * channel.occupancy).toPrecision(3)),
    "floor (dB)": rounded(channel.floorDb, 2),
  }));
  const closing = [
    `Busy at some time: ${busy.length} of ${channels.length} channels. The floors are inferred from the readings.`,
    listed.length < channels.length && "For every channel, give --format csv.",
    busy.length > 0 && `To replay the busiest, give --band ${bandAround(channels, busy[0])}`,
  ].filter(Boolean);
  const facts = Object.entries(read).map(([what, as]) => ({ read: what, as }));
  return [toTextTable(facts), rows.length > 0 && toTextTable(rows), closing.join("\n")]
    .filter(Boolean)
    .join("\n");
}

async function drawWaterfall({ waterfall }: Survey, title: string, path: string): Promise<void> {
  const { heatMap } = await import("../report/chart/heat-map.js");
  const { exportFigure } = await import("../report/export-figure.js");
  // A log may stamp several sweeps with one time, and a cell needs a place of its own.
  const count = (key: "slot" | "seconds"): number => new Set(waterfall.map((row) => row[key])).size;
  const isTimed = waterfall[0].seconds !== null && count("seconds") === count("slot");
  const figure = heatMap(waterfall, {
    x: "megahertz",
    y: isTimed ? "seconds" : "slot",
    z: "powerDb",
    title,
    xTitle: "Frequency (MHz)",
    yTitle: isTimed ? "Time (s)" : "Slot",
    zTitle: "Peak power (dB)",
  });
  await exportFigure(figure, path, { preset: "page" });
}

async function surveyFile(path: string, { out, format, ...options }: Flags): Promise<void> {
  if (out !== undefined && !/\.(?:png|svg|pdf|html|tex)$/i.test(out))
    throw mustBe("--out", "a file name that ends in .png, .svg, .pdf, .html or .tex", out);
  const { survey } = await import("../measurements/survey/survey.js");
  const { toCsv } = await import("../report/csv.js");
  const result = await survey(path, options);
  const { read, slots, channels, warnings } = result;
  for (const warning of warnings) console.error(`warning: ${warning}`);
  if (format === "csv") process.stdout.write(toCsv(channels));
  else if (format === "json")
    console.log(JSON.stringify({ formatVersion: 1, read, slots, channels, warnings }, null, 2));
  else console.log(await summary(result));
  if (out === undefined) return;
  await drawWaterfall(result, basename(path), out);
  console.error(`Wrote ${out}`);
}

export function addSurveyCommand(program: Command): void {
  const command = program
    .command("survey")
    .description("show each channel's noise floor and occupancy, across the frequencies of a recording")
    .argument("<file>", "a log of spectrum sweeps, SigMF, WAV or raw IQ")
    .option(
      "--channel-width <hertz>",
      "the width of a channel, as in 25k (default: a bin)",
      hertz("--channel-width"),
    )
    .option("--out <file>", "draw the waterfall in a .png, .svg, .pdf, .html or .tex file");
  addFileFlags(command)
    .addOption(
      new Option("--format <format>", "the channels as a table, JSON or CSV")
        .choices(["table", "json", "csv"])
        .default("table"),
    )
    .addHelpText(
      "after",
      examples(
        "survey roof.csv --out roof.png",
        "survey gate_868.3M_250k.cu8 --channel-width 25k --format csv",
      ),
    )
    .action(surveyFile);
}
