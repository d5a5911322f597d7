// How the runner and its kernel find each other. The kernel picks its own ports, so no other program can take them first.
import { randomBytes } from "node:crypto";

/** Where a kernel listens for requests, and where it broadcasts what cells print. */
export interface Addresses {
  shell: string;
  iopub: string;
}

/** A connection file's content: any free ports on the loopback interface, and a random key that signs every message. */
export function newConnection(): { key: string } & Record<string, string> {
  const ports = ["shell", "iopub", "stdin", "control", "hb"].map((channel) => [`${channel}_port`, "*"]);
  return {
    transport: "tcp",
    ip: "127.0.0.1",
    key: randomBytes(32).toString("hex"),
    signature_scheme: "hmac-sha256",
    ...Object.fromEntries(ports),
  };
}
