import { randomUUID } from "node:crypto";
import { EventEmitter, on } from "node:events";
import { setTimeout as sleep } from "node:timers/promises";
import { Dealer, Subscriber } from "zeromq";
import type { Addresses } from "./connection.js";
import { decode, encode, type Message, SEND_AT_ONCE } from "./wire.js";

/** Just enough of a Jupyter client to run cells one after another. */
export class KernelClient {
  private readonly shell = new Dealer({ linger: 0, ...SEND_AT_ONCE });
  private readonly iopub = new Subscriber({ linger: 0, receiveHighWaterMark: 0 });
  private readonly inbox = new EventEmitter().setMaxListeners(0);
  private subscribed = false;

  /** @param key Signs every message. */
  constructor(private readonly key: string) {
    this.iopub.subscribe();
    void this.receive(this.shell);
    void this.receive(this.iopub);
  }

  /** Resolves once the kernel's broadcasts reach us. What it published before that is lost. */
  async connect({ shell, iopub }: Addresses, signal: AbortSignal): Promise<void> {
    this.iopub.connect(iopub);
    this.shell.connect(shell);
    while (!this.subscribed) {
      await this.ask("kernel_info", {}, signal);
      await sleep(5, undefined, { signal });
    }
  }

  /** Sends a request of some kind, such as "complete", and returns the content of its reply. */
  async ask(kind: string, content: object, signal: AbortSignal): Promise<Message["content"] | undefined> {
    for await (const [message] of await this.send(`${kind}_request`, content, signal)) {
      if (message.type === `${kind}_reply`) return message.content;
    }
    return undefined;
  }

  /** Runs one cell, hands over each message that it causes, and says whether it succeeded. */
  async execute(code: string, onMessage: (message: Message) => void, signal: AbortSignal): Promise<boolean> {
    const request = { code, silent: false, store_history: true, allow_stdin: false };
    let status: unknown;
    let idle = false;
    for await (const [message] of await this.send("execute_request", request, signal)) {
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

  /** Sends a request, and returns the messages that it causes. */
  private async send(type: string, content: object, signal: AbortSignal): Promise<AsyncIterable<[Message]>> {
    const id = randomUUID();
    const answers = on(this.inbox, id, { signal }) as AsyncIterable<[Message]>;
    await this.shell.send(encode(this.key, id, type, content));
    return answers;
  }

  private async receive(socket: Dealer | Subscriber): Promise<void> {
    try {
      for await (const frames of socket) {
        const message = decode(this.key, frames);
        if (!message) continue;
        this.subscribed ||= socket === this.iopub;
        this.inbox.emit(message.requestId, message);
      }
    } catch (error) {
      // After a burst zeromq defers a read, which fails if the socket closes meanwhile.
      if (!socket.closed) throw error;
    }
  }
}
