/** The table of file formats. A new format is one file or folder, and its line here. */
import type { ReadSettings } from "../read-options.js";
import type { Format } from "./format.js";
import { frequencyLines } from "./frequency-lines.js";
import { rawIq } from "./raw-iq.js";
import { rtlPower } from "./rtl-power.js";
import { sigmf } from "./sigmf/index.js";
import type { Source } from "./source.js";
import { sweepRows } from "./sweep-rows.js";
import { table } from "./table/index.js";
import { unsupported } from "./unsupported.js";
import { wav } from "./wav.js";

/** The first that recognises a file reads it. A table is whatever is left. */
const FORMATS: readonly Format[] = [sigmf, wav, rawIq, unsupported, rtlPower, sweepRows, frequencyLines];

export function formatOf(source: Source, settings: ReadSettings): Format {
  return FORMATS.find((format) => format.recognises(source, settings)) ?? table;
}
