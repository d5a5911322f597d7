/** A file's text a piece at a time, so that a long recording is never in memory as one string. */
import { decodeText } from "../../input/decode-text.js";
import { InputError } from "../../input/input-error.js";

const PIECE_BYTES = 1 << 18;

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

/** The pieces, with every kind of line end turned into "\n". */
export function* piecesOf(bytes: Uint8Array): Generator<string> {
  let held = "";
  for (let start = 0; start < bytes.length; ) {
    const end = endOfPiece(bytes, start);
    const text = held + decodeText(bytes.subarray(start, end));
    // A return may have its line feed in the next piece. The others pad the end of a file: old Windows
    // tools write Ctrl-Z, and a logger that lost power leaves zeros.
    const piece = trimmed(text, "\r\0\x1a");
    if (piece.includes("\0")) throw new InputError("the file is not text: save the table as CSV");
    yield piece.replace(/\r\r?\n|\r/g, "\n");
    [start, held] = [end, [...new Set(text.slice(piece.length))].join("")];
  }
}
