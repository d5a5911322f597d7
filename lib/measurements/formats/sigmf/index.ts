/** SigMF recordings: samples in a .sigmf-data file, described by the .sigmf-meta file beside it, or both in an archive. */
import { basename } from "node:path";
import { InputError, quote } from "../../../input/input-error.js";
import type { ReadSettings } from "../../read-options.js";
import { type Bytes, bytesAt } from "../byte-ranges.js";
import type { Format } from "../format.js";
import { sampleFormat } from "../iq/sample-format.js";
import type { Samples } from "../iq/samples.js";
import { openSource, placed, type Source } from "../source.js";
import { Annotations } from "./annotations.js";
import { openArchive } from "./archive.js";
import { locateCaptures } from "./captures.js";
import { readMetadata } from "./metadata.js";

const EITHER_FILE = /\.sigmf-(?:meta|data)$/;
const ARCHIVE = /\.sigmf$/i;
const METADATA_MEGABYTES = 100;

/** The path that stands for a recording. It is the same for both files of a SigMF pair. */
export const mainFileOf = (path: string): string => path.replace(EITHER_FILE, ".sigmf-meta");

/** The path of the metadata, and what opens it and the files beside it. */
async function filesOf(source: Source): Promise<[string, (path: string) => Promise<Bytes>]> {
  const archive = ARCHIVE.test(source.path) ? await openArchive(source) : undefined;
  const open = async (path: string): Promise<Bytes> => {
    try {
      const file = archive ? archive.members.get(path) : await openSource(path);
      if (!file) throw new InputError("the archive has no such file");
      return file;
    } catch (error) {
      throw placed(`it needs ${quote(basename(path))}`, error);
    }
  };
  return [archive?.metadata ?? mainFileOf(source.path), open];
}

async function open(source: Source, settings: ReadSettings): Promise<Samples> {
  const [path, openFile] = await filesOf(source);
  const text = await openFile(path);
  if (text.size > METADATA_MEGABYTES * 1e6)
    throw new InputError(`the metadata must be at most ${METADATA_MEGABYTES} MB`);
  const metadata = readMetadata(await bytesAt(text, 0, text.size));
  const { "core:datatype": type, "core:num_channels": channels, "core:dataset": dataset } = metadata.global;
  const rate = settings.sampleRate ?? metadata.global["core:sample_rate"];
  const data = await openFile(
    dataset ? path.slice(0, -basename(path).length) + dataset : path.replace(EITHER_FILE, ".sigmf-data"),
  );
  const { runs, start, warnings } = locateCaptures(metadata, data, rate);
  const last = runs[runs.length - 1];
  const labels = new Annotations(metadata, last.first + last.count, rate, settings);
  return { format: `SigMF (${type.name})`, type, channels, runs, rate, start, labels, warnings };
}

export const sigmf: Format = sampleFormat(({ path }) => EITHER_FILE.test(path) || ARCHIVE.test(path), open);
