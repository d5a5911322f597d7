/** SigMF recordings: samples in a .sigmf-data file, described by the .sigmf-meta file beside it. */
import { basename, dirname, join } from "node:path";
import { quote } from "../../../input/input-error.js";
import { counted } from "../../readings.js";
import type { Format } from "../format.js";
import { readSlots } from "../iq-slots.js";
import { openSource, placed, type Source } from "../source.js";
import { Annotations } from "./annotations.js";
import { locateCaptures } from "./captures.js";
import { readMetadata } from "./metadata.js";

const EITHER_FILE = /\.sigmf-(?:meta|data)$/;
const METADATA_MEGABYTES = 100;

/** The path that stands for a recording. It is the same for both files of a SigMF pair. */
export const mainFileOf = (path: string): string => path.replace(EITHER_FILE, ".sigmf-meta");

const openPartner = (path: string): Promise<Source> =>
  openSource(path).catch((error) => Promise.reject(placed(`it needs ${quote(basename(path))}`, error)));

export const sigmf: Format = {
  options: ["slotSamples", "sampleRate"],
  recognises: ({ path }) => EITHER_FILE.test(path),
  async read({ path }, settings) {
    const metadata = readMetadata(await (await openPartner(mainFileOf(path))).whole(METADATA_MEGABYTES));
    const { "core:datatype": type, "core:num_channels": channels, "core:dataset": dataset } = metadata.global;
    const rate = settings.sampleRate ?? metadata.global["core:sample_rate"];
    const source = await openPartner(
      dataset ? join(dirname(path), dataset) : path.replace(EITHER_FILE, ".sigmf-data"),
    );
    const { runs, start, warnings } = locateCaptures(metadata, source.size, rate);
    const annotations = new Annotations(metadata);
    const labelOf = annotations.labelOf.bind(annotations);
    const slots = await readSlots({ source, type, channels, runs, rate, start, labelOf }, settings);
    if (annotations.partial > 0) {
      const partial = counted(annotations.partial, "slot");
      warnings.push(`no label for ${partial} that an annotation covers in part: see --slot-samples`);
    }
    return {
      ...slots,
      format: `SigMF (${type.name})`,
      truth: metadata.annotations.length > 0 ? counted(metadata.annotations.length, "annotation") : null,
      warnings: [...warnings, ...slots.warnings],
    };
  },
};
