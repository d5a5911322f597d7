// The kernel's side of Jupyter's protocol: its sockets, and the order in which requests are answered.
import { randomUUID } from "node:crypto";
import { readFileSync } from "node:fs";
import { setTimeout as sleep } from "node:timers/promises";
import { Publisher, Reply, Router } from "zeromq";
import type { Addresses } from "./connection.js";
import { decode, encode, type Message, SEND_AT_ONCE } from "./wire.js";

/** "Run all" sends its cells one by one. After a failure, the rest have this long to arrive and be skipped. */
const STRAGGLER_MILLISECONDS = 200;

/** Sends something that a request caused, such as printed text, to every viewer. */
export type Broadcast = (type: string, content: object) => void;

/** The content of the reply to a request. Its status is "ok" unless it says otherwise. */
export type Answer = (request: Message, broadcast: Broadcast) => Promise<Record<string, unknown>>;

/** Listens where a connection file says, until it is told to shut down. */
export class KernelServer {
  private readonly sockets = {
    shell: new Router(SEND_AT_ONCE),
    control: new Router(SEND_AT_ONCE),
    stdin: new Router(SEND_AT_ONCE),
    iopub: new Publisher(SEND_AT_ONCE),
    hb: new Reply(SEND_AT_ONCE),
  };
  private readonly key: string;
  /** Cells run one at a time. Other requests do not wait for them. */
  private lastCell = Promise.resolve();
  private cellsReceived = 0;
  private skipUpTo = 0;

  constructor(
    connectionFile: string,
    private readonly answer: Answer,
  ) {
    const connection = JSON.parse(readFileSync(connectionFile, "utf8"));
    this.key = connection.key;
    for (const [name, socket] of Object.entries(this.sockets))
      socket.bindSync(`${connection.transport}://${connection.ip}:${connection[`${name}_port`]}`);
    void this.listen(this.sockets.shell);
    void this.listen(this.sockets.control);
    void this.echoHeartbeats();
  }

  get addresses(): Addresses {
    const { shell, iopub } = this.sockets;
    return { shell: String(shell.lastEndpoint), iopub: String(iopub.lastEndpoint) };
  }

  private async echoHeartbeats(): Promise<void> {
    for await (const frames of this.sockets.hb) await this.sockets.hb.send(frames);
  }

  private async listen(socket: Router): Promise<void> {
    for await (const frames of socket) {
      const request = decode(this.key, frames);
      if (request?.type === "execute_request") {
        const place = ++this.cellsReceived;
        const answer: Answer = (...inputs) => this.answerCell(place, ...inputs);
        this.lastCell = this.lastCell.then(() => this.respond(socket, request, answer));
      } else if (request) void this.respond(socket, request, this.answer);
    }
  }

  /** A failure skips the cells that were sent before its reply, unless the sender asked to go on. */
  private async answerCell(place: number, request: Message, broadcast: Broadcast): ReturnType<Answer> {
    if (place <= this.skipUpTo) return { status: "aborted" };
    const reply = await this.answer(request, broadcast);
    if (reply.status === "error" && request.content.stop_on_error !== false) {
      await sleep(STRAGGLER_MILLISECONDS);
      this.skipUpTo = this.cellsReceived;
    }
    return reply;
  }

  private async respond(socket: Router, request: Message, answer: Answer): Promise<void> {
    const send = (through: Router | Publisher, route: Buffer[], type: string, content: object): void => {
      if (through.closed) return;
      void through.send([...route, ...encode(this.key, randomUUID(), type, content, request.header)]);
    };
    const broadcast: Broadcast = (type, content) => send(this.sockets.iopub, [], type, content);
    broadcast("status", { execution_state: "busy" });
    // Other messages, such as those of widgets, expect no reply.
    if (request.type.endsWith("_request")) {
      const reply = await answer(request, broadcast).catch(({ name, message }: Error) => ({
        status: "error",
        ename: name,
        evalue: message,
        traceback: [],
      }));
      send(socket, request.route, request.type.replace(/request$/, "reply"), { status: "ok", ...reply });
    }
    broadcast("status", { execution_state: "idle" });
    if (request.type === "shutdown_request") for (const each of Object.values(this.sockets)) each.close();
  }
}
