import { randomBytes } from "node:crypto";
import { once } from "node:events";
import { type AddressInfo, createServer } from "node:net";

const LOOPBACK = "127.0.0.1";
const CHANNELS = ["shell", "iopub", "stdin", "control", "hb"] as const;

/** The content of a Jupyter connection file. */
export type Connection = Record<`${(typeof CHANNELS)[number]}_port`, number> & {
  transport: "tcp";
  ip: string;
  key: string;
  signature_scheme: "hmac-sha256";
};

/** Five free ports on the loopback interface, and a random key that signs every message. */
export async function newConnection(): Promise<Connection> {
  const servers = CHANNELS.map(() => createServer().listen(0, LOOPBACK));
  await Promise.all(servers.map((server) => once(server, "listening")));
  const ports = servers.map((server, i) => [`${CHANNELS[i]}_port`, (server.address() as AddressInfo).port]);
  await Promise.all(servers.map((server) => once(server.close(), "close")));
  return {
    transport: "tcp",
    ip: LOOPBACK,
    key: randomBytes(32).toString("hex"),
    signature_scheme: "hmac-sha256",
    ...Object.fromEntries(ports),
  };
}
