/** A SigMF archive, which is a tar file. Its members are read where they lie. */
import { InputError } from "../../../input/input-error.js";
import { someNames } from "../../readings.js";
import { type Bytes, bytesAt, joined } from "../byte-ranges.js";

const BLOCK_BYTES = 512;
/** Room for a member's header, with any long name and attributes. */
const HEADER_BYTES = 1 << 16;
const MOST_MEMBERS = 10_000;

interface Member {
  readonly name: string;
  readonly size: number;
  /** Where its bytes start, from the start of the header. */
  readonly byteOffset: number;
}

/** The member whose header these bytes start with, or undefined at the end of the archive. */
async function memberAt(bytes: Buffer): Promise<Member | undefined> {
  if (bytes.subarray(0, BLOCK_BYTES).every((byte) => byte === 0)) return undefined;
  const reader = (await import("tar-stream")).extract();
  return new Promise<Member>((resolve, reject) => {
    const refuse = (): void =>
      reject(new InputError("a SigMF archive must be a whole, uncompressed tar file"));
    reader
      .on("entry", (header) => resolve(header as unknown as Member))
      .on("error", refuse)
      .on("finish", refuse);
    reader.end(bytes);
  }).finally(() => reader.destroy());
}

/** The archive's files by name, and the name of its one recording's metadata. */
export async function openArchive(
  archive: Bytes,
): Promise<{ members: Map<string, Bytes>; metadata: string }> {
  const members = new Map<string, Bytes>();
  for (let at = 0, count = 0; count < MOST_MEMBERS; count++) {
    const member = await memberAt(await bytesAt(archive, at, HEADER_BYTES));
    if (!member) break;
    const from = at + member.byteOffset;
    members.set(member.name, joined(archive, [{ from, to: Math.min(archive.size, from + member.size) }]));
    at = from + BLOCK_BYTES * Math.ceil(member.size / BLOCK_BYTES);
  }
  // macOS adds a file of attributes, ._name, beside each.
  const recordings = [...members.keys()].filter(
    (name) => name.endsWith(".sigmf-meta") && !/(?:^|\/)\._/.test(name),
  );
  if (recordings.length === 1) return { members, metadata: recordings[0] };
  const got =
    recordings.length > 0
      ? `${someNames(recordings)}): unpack it with tar -xf, and give the files that you want`
      : "none)";
  throw new InputError(`a SigMF archive must hold one .sigmf-meta file (got ${got}`);
}
