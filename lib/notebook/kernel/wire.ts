// Jupyter's wire protocol, version 5.3: a delimiter, a signature, then header, parent, metadata and content.
import { createHmac, randomUUID } from "node:crypto";

const DELIMITER = "<IDS|MSG>";

/** Jupyter takes a change of session for a restart. */
const session = randomUUID();

/**
 * By default zeromq defers a send after 512 in a row, and the next one throws "Socket is busy writing".
 * With these options every send joins an unbounded queue at once.
 */
export const SEND_AT_ONCE = { sendTimeout: 0, sendHighWaterMark: 0 };

/** A request, or something that a request caused. */
export interface Message {
  type: string;
  /** The id of the request that it answers. */
  requestId: string;
  content: Record<string, unknown>;
  /** What its own answers must quote. */
  header: object;
  /** The frames that lead a reply back to its sender. */
  route: Buffer[];
}

/** The frames of a message. `parent` is the header of the request that it answers. */
export function encode(key: string, id: string, type: string, content: object, parent = {}): string[] {
  const date = new Date().toISOString();
  const header = { msg_id: id, msg_type: type, session, username: "", date, version: "5.3" };
  const parts = [header, parent, {}, content].map((part) => JSON.stringify(part));
  return [DELIMITER, signature(key, parts), ...parts];
}

/** The message in these frames, or undefined if it was not signed with our key. */
export function decode(key: string, frames: readonly Buffer[]): Message | undefined {
  const texts = frames.map(String);
  const start = texts.indexOf(DELIMITER);
  const [signed, ...parts] = texts.slice(start + 1, start + 6);
  if (signed !== signature(key, parts)) return undefined;
  const [header, parent, , content] = parts.map((part) => JSON.parse(part));
  return { type: header.msg_type, requestId: parent.msg_id, content, header, route: frames.slice(0, start) };
}

function signature(key: string, parts: readonly string[]): string {
  return createHmac("sha256", key).update(parts.join("")).digest("hex");
}
