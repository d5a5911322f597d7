/** Text files as editors, shells and spreadsheets save them. */
import { platform } from "#platform";
import { InputError } from "./input-error.js";

type Encoding = "utf-8" | "utf-16le" | "utf-16be" | "utf-32" | "windows-1252";

/** UTF-32 comes first, since its little-endian mark starts with that of UTF-16. */
const BYTE_ORDER_MARKS: readonly [readonly number[], Encoding][] = [
  [[0xff, 0xfe, 0, 0], "utf-32"],
  [[0, 0, 0xfe, 0xff], "utf-32"],
  [[0xef, 0xbb, 0xbf], "utf-8"],
  [[0xff, 0xfe], "utf-16le"],
  [[0xfe, 0xff], "utf-16be"],
];

const SAMPLE_BYTES = 16_384;
const PIECE_BYTES = 1 << 24;

function markedEncoding(bytes: Uint8Array): Encoding | undefined {
  return BYTE_ORDER_MARKS.find(([mark]) => mark.every((byte, index) => bytes[index] === byte))?.[1];
}

/** In UTF-16, digits and punctuation have a zero byte, always on the same side. */
function unmarkedUtf16(bytes: Uint8Array): Encoding | undefined {
  const pairs = Math.floor(Math.min(bytes.length, SAMPLE_BYTES) / 2);
  let zerosSecond = 0;
  for (let pair = 0; pair < pairs; pair++) {
    zerosSecond += Number(bytes[2 * pair + 1] === 0) - Number(bytes[2 * pair] === 0);
  }
  if (Math.abs(zerosSecond) <= pairs / 5) return undefined;
  return zerosSecond > 0 ? "utf-16le" : "utf-16be";
}

/** Decoding as a stream bounds the scratch memory, and stops some Node versions reading 1252 as Latin-1. */
function decodeInPieces(bytes: Uint8Array, encoding: Encoding): string {
  const decoder = new TextDecoder(encoding);
  let text = "";
  for (let start = 0; start < bytes.length; start += PIECE_BYTES) {
    text += decoder.decode(bytes.subarray(start, start + PIECE_BYTES), { stream: true });
  }
  return text + decoder.decode();
}

/** The encoding of a text, from all of its bytes or from the first of them. */
export function encodingOf(bytes: Uint8Array): Exclude<Encoding, "utf-32"> {
  const encoding =
    markedEncoding(bytes) ?? unmarkedUtf16(bytes) ?? (platform.isUtf8(bytes) ? "utf-8" : "windows-1252");
  if (encoding === "utf-32") throw new InputError("the file is in UTF-32: save it as UTF-8 or UTF-16");
  return encoding;
}

/**
 * The text in a file's bytes, without its byte-order mark. Reads UTF-8, and UTF-16 of either byte order
 * with or without a mark. Bytes that are neither are taken as Windows-1252.
 */
export function decodeText(bytes: Uint8Array): string {
  const encoding = encodingOf(bytes);
  const text = encoding === "utf-8" ? new TextDecoder().decode(bytes) : decodeInPieces(bytes, encoding);
  // A tool that adds a mark does not always look for one first.
  return text.startsWith("\uFEFF") ? text.slice(1) : text;
}
