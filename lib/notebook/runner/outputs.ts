import type { Display } from "../display.js";
import type { Message } from "../kernel/wire.js";
import { withProgressFinished } from "../progress.js";

const MAX_CELL_CHARACTERS = 50e6;

type Stream = { name: string; text: string };
type Output = Stream | Display;

/** What one cell has printed and displayed, gathered as Jupyter would show it. */
export class CellOutputs {
  private readonly outputs: Output[] = [];
  private characters = 0;

  /** @param updatable The whole notebook's displays by id: a cell may update an earlier cell's. */
  constructor(private readonly updatable: Map<string, Display>) {}

  add({ type, content }: Message): void {
    if (type === "stream") this.addText(content as Stream);
    if (type !== "display_data" && type !== "update_display_data") return;
    const {
      data,
      metadata = {},
      transient,
    } = content as Partial<Display> & { transient?: { display_id?: string } };
    const shown = withProgressFinished({ data: data ?? {}, metadata });
    if (!shown) return;
    const id = transient?.display_id;
    if (type === "update_display_data") {
      Object.assign(this.updatable.get(id ?? "") ?? {}, shown);
      return;
    }
    this.count(JSON.stringify(shown));
    this.outputs.push(shown);
    if (id) this.updatable.set(id, shown);
  }

  /** The outputs in nbformat, with `edit` applied to their text. */
  toNbformat(edit: (text: string) => string): object[] {
    const lines = (text: string) => edit(text).split(/(?<=\n)/);
    return this.outputs.map((output) => {
      if ("text" in output) return { output_type: "stream", name: output.name, text: lines(output.text) };
      const data = Object.entries(output.data).map(([type, value]) => [
        type,
        typeof value === "string" && /^text\/|\+xml$/.test(type) ? lines(value) : value,
      ]);
      return { output_type: "display_data", data: Object.fromEntries(data), metadata: output.metadata };
    });
  }

  private addText({ name, text }: Stream): void {
    this.count(text);
    // How text is cut into messages means nothing, so neighbours are joined.
    const last = this.outputs.at(-1);
    if (last && "text" in last && last.name === name) last.text += text;
    else this.outputs.push({ name, text });
  }

  private count(text: string): void {
    this.characters += text.length;
    if (this.characters > MAX_CELL_CHARACTERS) {
      throw new Error(`its output passed the limit of ${MAX_CELL_CHARACTERS / 1e6} MB a cell`);
    }
  }
}
