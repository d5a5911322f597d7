// Jupyter's wire protocol, version 5.3: a delimiter, a signature, then header, parent, metadata and content.
import { createHmac, randomUUID } from "node:crypto";

const DELIMITER = "<IDS|MSG>";

/** A message from the kernel. */
export interface Message {
  type: string;
  /** The id of the request that it answers. */
  requestId: string;
  content: Record<string, unknown>;
}

/** The frames of a request. */
export function encode(key: string, id: string, type: string, content: object): string[] {
  const date = new Date().toISOString();
  const header = { msg_id: id, msg_type: type, session: randomUUID(), username: "", date, version: "5.3" };
  const parts = [header, {}, {}, content].map((part) => JSON.stringify(part));
  return [DELIMITER, signature(key, parts), ...parts];
}

/** The message in these frames, or undefined if it was not signed with our key. */
export function decode(key: string, frames: readonly Buffer[]): Message | undefined {
  const texts = frames.map(String);
  const [signed, ...parts] = texts.slice(texts.indexOf(DELIMITER) + 1).slice(0, 5);
  if (signed !== signature(key, parts)) return undefined;
  const [header, parent, , content] = parts.map((part) => JSON.parse(part));
  return { type: header.msg_type, requestId: parent.msg_id, content };
}

function signature(key: string, parts: readonly string[]): string {
  return createHmac("sha256", key).update(parts.join("")).digest("hex");
}
