// Makes tslab's sockets safe on a busy machine. tslab awaits neither its sends nor, before it answers, its binds.
import type ZeroMq from "zeromq";

/**
 * By default zeromq defers a send after 512 in a row, and the next one throws "Socket is busy writing".
 * With these options every send joins an unbounded queue at once.
 */
export const SEND_AT_ONCE = { sendTimeout: 0, sendHighWaterMark: 0 };

/** Replaces each kind of socket that tslab opens with one that sends and binds at once. */
export function mendSockets(zeromq: typeof ZeroMq): void {
  for (const kind of ["Publisher", "Router", "Reply"] as const) {
    const Socket = zeromq[kind] as typeof ZeroMq.Publisher;
    class Immediate extends Socket {
      constructor() {
        super(SEND_AT_ONCE);
      }

      // A socket that is still binding cannot send, and a request may already have come in on another.
      override async bind(address: string): Promise<void> {
        this.bindSync(address);
      }
    }
    Object.assign(zeromq, { [kind]: Immediate });
  }
}
