/** Formats that are not read, but named, with what to do. */
import { extname } from "node:path";
import { InputError } from "../../input/input-error.js";
import type { Format } from "./format.js";
import type { Source } from "./source.js";

const SAVE_AS_CSV = "save the sheet as CSV";

/** A record starts with its length, and then the ends of a hop, which are 5 MHz apart, in 64 bits each. */
function isHackrfRecord(start: string): boolean {
  const bytes = Buffer.from(start, "latin1");
  return bytes.length >= 20 && bytes.readBigUInt64LE(12) - bytes.readBigUInt64LE(4) === 5_000_000n;
}

/** Each has a name, its extensions, how its bytes start, and advice. */
const KINDS: readonly [string, string[], Pick<RegExp, "test"> | undefined, string][] = [
  ["a MATLAB file (.mat)", [".mat"], /^MATLAB \d\.\d MAT/, 'save it with writematrix(x, "readings.csv")'],
  ["a NumPy file (.npy)", [".npy", ".npz"], /^\x93NUMPY/, 'save it with numpy.savetxt("readings.txt", x)'],
  ["an Excel workbook (.xlsx)", [".xlsx", ".xlsm"], /^PK.*(?:\[Content_Types\]|xl\/)/s, SAVE_AS_CSV],
  ["an Excel workbook (.xls)", [], /^\xd0\xcf.\xe0/s, SAVE_AS_CSV],
  ["a spreadsheet (.ods)", [".ods"], undefined, SAVE_AS_CSV],
  ["an HDF5 file", [".h5", ".hdf5"], /^\x89HDF/, "save the readings as CSV"],
  ["a Parquet file", [".parquet"], undefined, "save it as CSV, as pandas does with to_csv"],
  ["a Python pickle", [".pkl", ".pickle"], undefined, "save it as CSV, as pandas does with to_csv"],
  ["hackrf_sweep's binary output", [], { test: isHackrfRecord }, "record without -B"],
  ["soapy_power's binary output", [], /^SDRFF/, "record with -F rtl_power"],
  ["a SigMF collection", [".sigmf-collection"], undefined, "give the .sigmf-meta files that it lists"],
  ["a compressed file", [".gz", ".zip", ".xz", ".bz2", ".zst", ".7z", ".tar"], /^\W\x8b\W/, "unpack it"],
  ["JSON", [], /^\s*(?:\[\s*)?\{\s*"/, "save a table as CSV, or give a SigMF recording by its path"],
];

function kindOf({ path, head }: Source): (typeof KINDS)[number] | undefined {
  const start = Buffer.from(head.subarray(0, 256)).toString("latin1");
  return (
    KINDS.find(([, extensions]) => extensions.includes(extname(path).toLowerCase())) ??
    KINDS.find(([, , magic]) => magic?.test(start))
  );
}

export const unsupported: Format = {
  options: [],
  recognises: (source) => kindOf(source) !== undefined,
  async read(source) {
    const [name, , , advice] = kindOf(source) ?? [];
    throw new InputError(`it is ${name}, which is not read: ${advice}`);
  },
};
