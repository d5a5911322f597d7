// What the kernel answers to each kind of request.
import type { Display } from "../display.js";
import { withProgressHalted } from "../progress.js";
import { complete } from "./assist/complete.js";
import { explain } from "./assist/explain.js";
import type { Cells } from "./cells.js";
import type { Answer, Broadcast } from "./server.js";
import { tslabRequire } from "./tslab.js";

type Content = Record<string, unknown>;
type Shown = Display & { transient?: { display_id?: string } };

/** tslab's handler of requests. While it runs a cell, it sends on all that is printed or displayed. */
interface Handler {
  execCount: number;
  handleKernel(): Content;
  handleIsComplete(request: Content): Content;
  /** Rejects with the cell's count if the cell fails. */
  handleExecuteImpl(
    request: Content,
    print: (name: string, text: string) => void,
    display: (content: Shown, update: boolean) => void,
  ): Promise<unknown>;
}

export function answersFrom(cells: Cells): Answer {
  const handler: Handler = new (tslabRequire("./jupyter.js").JupyterHandlerImpl)(cells, false);
  return async ({ type, content }, broadcast) => {
    switch (type) {
      case "execute_request":
        return execute(handler, cells, content, broadcast);
      case "complete_request":
        return completion(cells, content);
      case "inspect_request": {
        const text = explain(cells, ...codeAndCursor(content));
        return { found: text !== undefined, data: text ? { "text/plain": text } : {}, metadata: {} };
      }
      case "kernel_info_request":
        return handler.handleKernel();
      case "is_complete_request":
        return handler.handleIsComplete(content);
      case "history_request":
        return { history: [] };
      case "comm_info_request":
        return { comms: {} };
      case "shutdown_request":
        cells.compiler.converter.close();
        return { restart: content.restart === true };
      default:
        throw new Error(`this kernel does not answer ${type}`);
    }
  };
}

async function execute(
  handler: Handler,
  cells: Cells,
  request: Content,
  broadcast: Broadcast,
): Promise<Content> {
  const updatable = new Map<string, Shown>();
  const print = (name: string, text: string): void => broadcast("stream", { name, text });
  const display = (content: Shown, update: boolean): void => {
    if (content.transient?.display_id) updatable.set(content.transient.display_id, content);
    broadcast(update ? "update_display_data" : "display_data", content);
  };
  try {
    await handler.handleExecuteImpl(request, print, display);
    return { execution_count: handler.execCount, user_expressions: {} };
  } catch (thrown) {
    if (thrown instanceof Error) cells.complain(thrown);
    const traceback = cells.complaints.flatMap((text) => text.split("\n"));
    const [, ename = "Error", evalue] = /^(?:(\w+): )?(.*)/.exec(traceback[0] ?? "") ?? [];
    return { status: "error", execution_count: handler.execCount, ename, evalue, traceback };
  } finally {
    for (const content of [...updatable.values()]) {
      const halted = withProgressHalted(content);
      if (halted && halted.data["text/plain"] !== content.data["text/plain"])
        display({ ...content, ...halted }, true);
    }
  }
}

function completion(cells: Cells, request: Content): Content {
  const [code, cursor] = codeAndCursor(request);
  const { start, end, candidates } = complete(cells, code, cursor);
  const [cursor_start, cursor_end] = [start, end].map((offset) => [...code.slice(0, offset)].length);
  // Only with this list does JupyterLab ask for the doc comment of each match, and not of what was typed.
  const _jupyter_types_experimental = candidates.map((text) => ({
    text,
    start: cursor_start,
    end: cursor_end,
  }));
  return { matches: candidates, cursor_start, cursor_end, metadata: { _jupyter_types_experimental } };
}

/** Jupyter counts a character such as 𝜋 once, and JavaScript twice. */
function codeAndCursor(request: Content): [code: string, cursor: number] {
  const code = String(request.code);
  return [code, [...code].slice(0, Number(request.cursor_pos)).join("").length];
}
