import { randomUUID } from "node:crypto";
import { EventEmitter, on } from "node:events";
import { setTimeout as sleep } from "node:timers/promises";
import { Dealer, Subscriber } from "zeromq";
import type { Connection } from "./connection.js";
import { decode, encode, type Message } from "./wire.js";

const SOCKET_OPTIONS = { linger: 0, reconnectInterval: 25 };

/** Just enough of a Jupyter client to run cells one after another. */
export class KernelClient {
  private readonly shell = new Dealer({ ...SOCKET_OPTIONS, sendTimeout: 0, sendHighWaterMark: 0 });
  private readonly iopub = new Subscriber({ ...SOCKET_OPTIONS, receiveHighWaterMark: 0 });
  private readonly inbox = new EventEmitter();
  private subscribed = false;

  constructor(private readonly connection: Connection) {
    this.shell.connect(`tcp://${connection.ip}:${connection.shell_port}`);
    this.iopub.connect(`tcp://${connection.ip}:${connection.iopub_port}`);
    this.iopub.subscribe();
    void this.receive(this.shell);
    void this.receive(this.iopub);
  }

  /** Resolves once the kernel's broadcasts reach us. What it published before that is lost. */
  async ready(signal: AbortSignal): Promise<void> {
    while (!this.subscribed) {
      await this.send(randomUUID(), "kernel_info_request", {});
      await sleep(50, undefined, { signal });
    }
  }

  /** Runs one cell, hands over each message that it causes, and says whether it succeeded. */
  async execute(code: string, onMessage: (message: Message) => void, signal: AbortSignal): Promise<boolean> {
    const id = randomUUID();
    const answers = on(this.inbox, id, { signal }) as AsyncIterable<[Message]>;
    await this.send(id, "execute_request", { code, silent: false, store_history: true, allow_stdin: false });
    let status: unknown;
    let idle = false;
    for await (const [message] of answers) {
      if (message.type === "execute_reply") status = message.content.status;
      else if (message.type === "status") idle = message.content.execution_state === "idle";
      else onMessage(message);
      if (status && idle) break;
    }
    return status === "ok";
  }

  close(): void {
    this.shell.close();
    this.iopub.close();
  }

  private send(id: string, type: string, content: object): Promise<void> {
    return this.shell.send(encode(this.connection.key, id, type, content));
  }

  private async receive(socket: Dealer | Subscriber): Promise<void> {
    for await (const frames of socket) {
      const message = decode(this.connection.key, frames);
      if (!message) continue;
      this.subscribed ||= socket === this.iopub;
      this.inbox.emit(message.requestId, message);
    }
  }
}
