/** The numbers of a table, gathered one cell at a time. */
import { checkTableSize } from "../readings.js";

/** A number, with the line that it is on. */
export interface Sighting {
  readonly value: number;
  readonly line: number;
}

/** A table's numbers as they were written, in a unit that is not known yet. */
export interface RawTable {
  readonly receivers: string[];
  readonly values: Float64Array[];
  readonly truth: ("free" | "busy" | null)[];
  readonly times: (string | null)[];
  readonly lowest: Sighting;
  readonly highest: Sighting;
}

/** Columns grow a page at a time, so that nothing is copied until the end. */
const PAGE = 4_096;

export class Grid {
  readonly receivers: string[] = [];
  readonly truth: RawTable["truth"] = [];
  readonly times: RawTable["times"] = [];
  private readonly pages: Float64Array[][] = [];
  private lowest: Sighting = { value: Infinity, line: 0 };
  private highest: Sighting = { value: -Infinity, line: 0 };

  addReceiver(name: string): number {
    checkTableSize(this.times.length, this.receivers.length + 1);
    this.pages.push([]);
    return this.receivers.push(name) - 1;
  }

  addSlot(time: string | null): number {
    checkTableSize(this.times.length + 1, this.receivers.length);
    this.truth.push(null);
    return this.times.push(time) - 1;
  }

  has(receiver: number, slot: number): boolean {
    return !Number.isNaN(this.pages[receiver][Math.floor(slot / PAGE)]?.[slot % PAGE] ?? Number.NaN);
  }

  set(receiver: number, slot: number, value: number, line: number): void {
    if (!Number.isFinite(value)) return;
    const [pages, page] = [this.pages[receiver], Math.floor(slot / PAGE)];
    pages[page] ??= new Float64Array(PAGE).fill(Number.NaN);
    pages[page][slot % PAGE] = value;
    if (value < this.lowest.value) this.lowest = { value, line };
    if (value > this.highest.value) this.highest = { value, line };
  }

  /** The table, with its slots in the given order. This empties the grid. */
  finish(order: readonly number[] = [...this.times.keys()]): RawTable {
    const values = this.pages.map((pages) => {
      const column = new Float64Array(order.length);
      for (let i = 0; i < order.length; i++) {
        column[i] = pages[Math.floor(order[i] / PAGE)]?.[order[i] % PAGE] ?? Number.NaN;
      }
      pages.length = 0;
      return column;
    });
    const { receivers, lowest, highest } = this;
    const [truth, times] = [order.map((slot) => this.truth[slot]), order.map((slot) => this.times[slot])];
    return { receivers, values, truth, times, lowest, highest };
  }
}
