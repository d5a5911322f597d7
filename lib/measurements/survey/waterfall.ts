/** A recording's power over frequency and time, in few enough cells to draw. */
import { toDecibels } from "../readings.js";
import type { Channel } from "./channels.js";

/** One cell of a waterfall. In a large recording it stands for several channels and slots. */
export type WaterfallRow = {
  /** The middle of its channels, in megahertz. */
  megahertz: number;
  /** The first of its slots, counted from 1. */
  slot: number;
  /** That slot's time from the start, if the recording has a clock. */
  seconds: number | null;
  /** The highest power of its channels in its slots, so that no burst is averaged away. */
  powerDb: number | null;
};

const MOST = { across: 256, down: 128 };

export class Waterfall {
  /** The channels and the slots in a cell, and the cells in a line. */
  private readonly channelsEach: number;
  private readonly slotsEach: number;
  private readonly across: number;
  private readonly peaks: Float32Array;

  constructor(
    private readonly channels: readonly Channel[],
    slots: number,
  ) {
    this.channelsEach = Math.ceil(channels.length / MOST.across);
    this.slotsEach = Math.ceil(slots / MOST.down);
    this.across = Math.ceil(channels.length / this.channelsEach);
    this.peaks = new Float32Array(this.across * Math.ceil(slots / this.slotsEach));
  }

  add(slot: number, power: Float32Array): void {
    const { peaks, channelsEach, channels } = this;
    const first = this.across * Math.floor(slot / this.slotsEach);
    for (let channel = 0; channel < channels.length; channel++) {
      const cell = first + Math.floor(channel / channelsEach);
      if (power[channel] > peaks[cell]) peaks[cell] = power[channel];
    }
  }

  rows(secondsAt: (slot: number) => number | undefined): WaterfallRow[] {
    const { channels, channelsEach, across } = this;
    return Array.from(this.peaks, (peak, cell) => {
      const [first, slot] = [(cell % across) * channelsEach, Math.floor(cell / across) * this.slotsEach];
      const last = Math.min(first + channelsEach, channels.length) - 1;
      return {
        megahertz: (channels[first].low + channels[last].high) / 2e6,
        slot: slot + 1,
        seconds: secondsAt(slot) ?? null,
        powerDb: peak > 0 ? toDecibels(peak) : null,
      };
    });
  }
}
