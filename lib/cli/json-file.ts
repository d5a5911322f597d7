/** Scenario and experiment files: JSON in any common encoding, with comments and trailing commas allowed. */
import { decodeText } from "../input/decode-text.js";
import { InputError } from "../input/input-error.js";
import { parseJsonObject } from "../input/parse-json.js";
import { readBytes } from "../measurements/formats/source.js";

const MAX_MEGABYTES = 5;

/** The object in a JSON file, without the `$schema` key that is there for editors. */
export async function readJsonFile(path: string): Promise<Record<string, unknown>> {
  try {
    const text = decodeText(await readBytes(path, MAX_MEGABYTES));
    if (text.trim() === "") throw new InputError("the file is empty; {} stands for the defaults");
    return parseJsonObject(text);
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    throw new InputError(`cannot read ${JSON.stringify(path)}: ${error.message}`);
  }
}
