/** A file's text a piece at a time, so that a long recording is never in memory as one string. */
import { StringDecoder } from "node:string_decoder";
import { decodeText, encodingOf } from "../../input/decode-text.js";
import { InputError } from "../../input/input-error.js";
import type { Source } from "./source.js";

const PIECE_BYTES = 1 << 18;
/** In characters. A sweep of two million bins fits. */
const LONGEST_LINE = 50e6;
const NOT_TEXT =
  "the file is not text: save a table as CSV, or if it is raw IQ, give --sample-type cu8, cs8, cs16 or cf32";

/** An even offset that follows two ASCII bytes lies between characters, in UTF-8 and UTF-16 alike. */
function endOfPiece(bytes: Uint8Array, start: number): number {
  if (start + 2 * PIECE_BYTES > bytes.length) return bytes.length;
  let end = start + PIECE_BYTES;
  while (end < bytes.length && (bytes[end - 1] | bytes[end - 2]) >= 0x80) end += 2;
  return Math.min(end, bytes.length);
}

/** The text without any of these characters at its end. */
function trimmed(text: string, characters: string): string {
  let end = text.length;
  while (end > 0 && characters.includes(text[end - 1])) end--;
  return text.slice(0, end);
}

const isBinary = (text: string): boolean =>
  (text.slice(0, 2_000).match(/(?!\s)\p{Cc}/gu)?.length ?? 0) > 5 + 0.02 * Math.min(text.length, 2_000);

/** The pieces, with every kind of line end turned into "\n". */
export function* piecesOf(bytes: Uint8Array): Generator<string> {
  let held = "";
  for (let start = 0; start < bytes.length; ) {
    const end = endOfPiece(bytes, start);
    const text = held + decodeText(bytes.subarray(start, end));
    // A return may have its line feed in the next piece. The others pad the end of a file: old Windows
    // tools write Ctrl-Z, and a logger that lost power leaves zeros.
    const piece = trimmed(text, "\r\0\x1a");
    if (piece.includes("\0") || (start === 0 && isBinary(piece))) throw new InputError(NOT_TEXT);
    yield piece.replace(/\r\r?\n|\r/g, "\n");
    [start, held] = [end, [...new Set(text.slice(piece.length))].join("")];
  }
}

/** The lines at the top of a file, for telling its format. The last may be cut short. */
export function firstLines({ head }: Source): string[] {
  return decodeText(head).split(/\r\n?|\n/, 200);
}

/** Streams a file of any size to `take`, line by line. Only the last line can lack its line end. */
export async function forEachLine(
  source: Source,
  take: (line: string, number: number, hasEnd: boolean, untrimmed: string) => void,
): Promise<void> {
  const encoding = encodingOf(source.head);
  const [narrow, wide] = [new StringDecoder(), encoding.startsWith("utf-16") && new TextDecoder(encoding)];
  const lineEnd = source.head.includes(0x0a) || !source.head.includes(0x0d) ? "\n" : "\r";
  let [rest, number] = ["", 0];
  for await (const chunk of source.chunks(0, source.size, PIECE_BYTES)) {
    const lines = (wide ? wide.decode(chunk, { stream: true }) : narrow.write(chunk)).split(lineEnd);
    lines[0] = rest + lines[0];
    rest = lines.pop() as string;
    for (const line of lines) take(line.trim(), ++number, true, line);
    if (rest.length > LONGEST_LINE)
      throw new InputError(`line ${number + 1}: a line must end within 50 million characters`);
  }
  const last = trimmed(rest, "\0\x1a");
  take(last.trim(), number + 1, false, last);
}

/** A cell is a view of its piece of the file, so keeping it uncopied would keep the whole file. */
export const copyOf = (text: string): string => Buffer.from(text).toString();
