/** `ordered-sensing replay FILE…` */
import { type Command, Option } from "commander";
import type { ReadOptions } from "../measurements/index.js";
import { examples } from "./program.js";
import { addReadFlags, collect } from "./replay-flags.js";

interface Flags extends ReadOptions {
  scenario?: string;
  calibrate?: string[];
  format: "table" | "json" | "csv";
}

async function replayFiles(
  paths: string[],
  { scenario: path, calibrate, format, ...options }: Flags,
): Promise<void> {
  const { readJsonFile } = await import("./json-file.js");
  const { readReadings, readWithCalibration } = await import("../measurements/read-readings.js");
  const { replaySlots } = await import("../measurements/replay.js");
  const { printReplay } = await import("./replay-output.js");
  const scenario = path === undefined ? {} : await readJsonFile(path);
  const { readings, calibrateOn } = calibrate
    ? await readWithCalibration(paths, calibrate, options)
    : { readings: await readReadings(paths, options), calibrateOn: undefined };
  await printReplay(replaySlots(readings, { scenario, calibrateOn }), { readings, calibrateOn }, format);
}

export function addReplayCommand(program: Command): void {
  const command = program
    .command("replay")
    .description("run recordings through the fusion centre, slot by slot")
    .argument(
      "<files...>",
      "a table of power, a log of spectrum sweeps, SigMF or raw IQ; or one file a receiver",
    )
    .option(
      "--scenario <file>",
      "a JSON scenario: the scheme (default: ordered-map), and keys to use in place of estimates",
    )
    .option(
      "--calibrate <file>",
      "noise or labelled readings to calibrate on; may be repeated (default: cross-validate on the labels, or with none infer the floor)",
      collect,
    );
  addReadFlags(command)
    .addOption(
      new Option("--format <format>", "a summary as a table or JSON, or every slot's decision as CSV")
        .choices(["table", "json", "csv"])
        .default("table"),
    )
    .addHelpText(
      "after",
      examples(
        "replay readings.csv",
        "replay gate_868.3M_250k.cu8",
        "replay roof.csv mast.csv --band 433.8M:434.0M --free 0:60",
        "replay today.cu8 --calibrate noise.cu8 --slot-samples 4096 --format csv",
      ),
    )
    .action(replayFiles);
}
