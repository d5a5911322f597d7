/** The table of file formats. A new format is one file or folder, and its line here. */
import type { Format } from "./format.js";
import { rawIq } from "./raw-iq.js";
import { rtlPower } from "./rtl-power.js";
import { rtlPowerFftw } from "./rtl-power-fftw.js";
import { sigmf } from "./sigmf/index.js";
import type { Source } from "./source.js";
import { table } from "./table/index.js";
import { unsupported } from "./unsupported.js";

/** The first that recognises a file reads it. A table is whatever is left. */
const FORMATS: readonly Format[] = [sigmf, rawIq, unsupported, rtlPower, rtlPowerFftw];

export function formatOf(source: Source): Format {
  return FORMATS.find((format) => format.recognises(source)) ?? table;
}
