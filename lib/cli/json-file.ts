/** Scenario and experiment files: JSON in any common encoding, with comments and trailing commas allowed. */
import { decodeText } from "../input/decode-text.js";
import { InputError } from "../input/input-error.js";
import { parseJsonObject } from "../input/parse-json.js";
import { readBytes } from "../measurements/formats/source.js";

const MAX_MEGABYTES = 5;

async function standardInput(): Promise<Uint8Array> {
  const chunks: Buffer[] = [];
  let size = 0;
  for await (const chunk of process.stdin) {
    chunks.push(chunk);
    size += chunk.length;
    if (size > MAX_MEGABYTES * 1e6)
      throw new InputError(`it must be at most ${MAX_MEGABYTES} MB, and is larger`);
  }
  return Buffer.concat(chunks);
}

const nameOf = (path: string): string => (path === "-" ? "standard input" : JSON.stringify(path));

/** The object in a JSON file, without the `$schema` key that is there for editors. "-" is standard input. */
export async function readJsonFile(path: string): Promise<Record<string, unknown>> {
  try {
    const text = decodeText(await (path === "-" ? standardInput() : readBytes(path, MAX_MEGABYTES)));
    if (text.trim() === "") throw new InputError("the file is empty; {} stands for the defaults");
    return parseJsonObject(text);
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    throw new InputError(`cannot read ${nameOf(path)}: ${error.message}`);
  }
}

export async function readScenarioFile(path: string): Promise<Record<string, unknown>> {
  const scenario = await readJsonFile(path);
  if (!["base", "cases", "vary"].some((key) => key in scenario)) return scenario;
  throw new InputError(`${nameOf(path)} is an experiment, not a scenario: use the sweep command`);
}
