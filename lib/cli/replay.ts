import { type Command, Option } from "commander";
import { mustBe } from "../input/input-error.js";
import { examples } from "./program.js";

interface Flags {
  scenario?: string;
  calibrate?: string;
  unit?: string;
  ignore?: string[];
  format: "table" | "json" | "csv";
}

function unitOf(flag: string | undefined): "dB" | "linear" | undefined {
  const unit = (["dB", "linear"] as const).find((each) => each.toLowerCase() === flag?.toLowerCase());
  if (flag !== undefined && !unit) throw mustBe("--unit", "dB or linear", flag);
  return unit;
}

async function replayFile(path: string, flags: Flags): Promise<void> {
  const options = { unit: unitOf(flags.unit), ignore: flags.ignore };
  const { readJsonFile } = await import("./json-file.js");
  const { readReadings, replay } = await import("../measurements/index.js");
  const { printReplay } = await import("./replay-output.js");
  const scenario = flags.scenario === undefined ? {} : await readJsonFile(flags.scenario);
  const calibrateOn =
    flags.calibrate === undefined ? undefined : await readReadings(flags.calibrate, options);
  const readings = await readReadings(path, { ...options, likelyUnit: calibrateOn?.unit });
  const result = replay(readings, { scenario, calibrateOn });
  for (const warning of result.warnings) console.error(`warning: ${warning}`);
  await printReplay(result, flags.format);
}

/** `ordered-sensing replay READINGS.csv` */
export function addReplayCommand(program: Command): void {
  const collect = (heading: string, earlier: string[] = []): string[] => [...earlier, heading];
  program
    .command("replay")
    .description("run recorded readings of power through the fusion centre, slot by slot")
    .argument("<readings>", "a CSV file with a row for each slot, or for each reading")
    .option(
      "--scenario <file>",
      "a JSON scenario: the scheme (default: ordered-map), and keys to use in place of estimates",
    )
    .option("--calibrate <file>", "other readings to calibrate on (default: cross-validate)")
    .option("--unit <unit>", "dB or linear, for both files (default: from the headings or the values)")
    .option("--ignore <heading>", "a column to skip; may be repeated", collect)
    .addOption(
      new Option("--format <format>", "a summary as a table or JSON, or every slot's decision as CSV")
        .choices(["table", "json", "csv"])
        .default("table"),
    )
    .addHelpText(
      "after",
      examples("replay readings.csv", "replay today.csv --calibrate labelled.csv --format csv"),
    )
    .action(replayFile);
}
