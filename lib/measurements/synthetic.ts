/** Made-up readings with the quirks of real ones, to try things on. */

import { z } from "zod";
import { keys, numberFrom, validated, wholeFrom } from "../input/validation.js";
import { LIMITS } from "../model/limits.js";
import { Random } from "../numerics/random.js";
import { checkTableSize, fromDecibels, TABLE_LIMITS, toDecibels } from "./readings.js";

/** The testbed that `syntheticReadings` imitates. */
export interface SyntheticOptions {
  /** 600 by default. */
  slots?: number;
  /** 12 by default. */
  receivers?: number;
  /** N, 40 by default. */
  samples?: number;
  /** The median SNR, −2 dB by default. */
  snrDb?: number;
  /** The standard deviation of each receiver's SNR from slot to slot, 6 dB by default. */
  shadowingDb?: number;
  /** A table with labels (the default), the same without them, or one receiver's log of spectrum sweeps. */
  format?: "labelled" | "unlabelled" | "sweeps";
  seed?: number;
}

const optionsSchema = keys({
  slots: wholeFrom(1, TABLE_LIMITS.slots),
  receivers: wholeFrom(1, TABLE_LIMITS.receivers),
  samples: wholeFrom(1, LIMITS.samples),
  snrDb: numberFrom(-LIMITS.snrDb, LIMITS.snrDb),
  shadowingDb: numberFrom(0, 20),
  format: z.enum(["labelled", "unlabelled", "sweeps"]),
  seed: wholeFrom(0, Number.MAX_SAFE_INTEGER),
});

const START = Date.UTC(2000, 0, 1);
/** The transmitter is off for the first 20 slots of every 60. */
const CYCLE = { slots: 60, free: 20 };
const CHANCE_OF = { gap: 0.08, dropout: 0.01 };
/** The last of several receivers is off while the channel is free, but for this many slots. */
const GLIMPSE = 3;
/** A log of sweeps has the transmitter in two of its bins, and a steady carrier in another. */
const SWEEP = { low: 433.5e6, step: 25e3, bins: 32, transmitter: [20, 21], carrier: 6, carrierSnr: 10 };

const isBusy = (slot: number): boolean => slot % CYCLE.slots >= CYCLE.free;
const timeOf = (slot: number, between: string): string =>
  new Date(START + 1000 * slot).toISOString().slice(0, 19).replace("T", between);

/** A log as rtl_power writes one, with its last bin twice. `reading` draws a bin at an SNR, by default the transmitter's. */
function sweepLog(slots: number, samples: number, reading: (snr?: number) => string): Uint8Array {
  const { low, step, bins, transmitter, carrier, carrierSnr } = SWEEP;
  checkTableSize(slots, bins);
  const hop = [low, low + bins * step, step.toFixed(2), samples];
  const lines = Array.from({ length: slots }, (_, slot) => {
    const cells = Array.from({ length: bins }, (_, bin) =>
      isBusy(slot) && transmitter.includes(bin) ? reading() : reading(bin === carrier ? carrierSnr : 0),
    );
    return Buffer.from(`${[timeOf(slot, ", "), ...hop, ...cells, cells[bins - 1]].join(", ")}\n`);
  });
  return Buffer.concat(lines);
}

/**
 * The bytes of a synthetic CSV file in dB, for `readReadings`. It has a title, a floor for each receiver,
 * empty cells, `-inf` dropouts, and one receiver with too few free readings to calibrate.
 *
 * @example const readings = await readReadings(syntheticReadings({ slots: 1000, seed: 2 }));
 */
export function syntheticReadings(options: SyntheticOptions = {}): Uint8Array {
  const checked = validated(optionsSchema, options, "the options");
  const { slots = 600, receivers = 12, samples = 40, snrDb = -2, shadowingDb = 6, seed = 1 } = checked;
  checkTableSize(slots, receivers);
  const random = new Random(seed);
  const floorsDb = Array.from({ length: receivers }, () => -100 + 25 * random.uniform());

  const reading = (receiver: number, snr = fromDecibels(snrDb + shadowingDb * random.normal())): string => {
    const noise = (2 * random.gamma(samples / 2)) / samples;
    return (floorsDb[receiver] + toDecibels((1 + snr) * noise)).toFixed(2);
  };
  if (checked.format === "sweeps") return sweepLog(slots, samples, (snr) => reading(0, snr));

  const cell = (receiver: number, slot: number, busy: boolean): string => {
    const luck = random.uniform();
    const isOff = receiver > 0 && receiver === receivers - 1 && !busy && slot >= GLIMPSE;
    if (isOff || luck < CHANCE_OF.gap) return "";
    if (luck > 1 - CHANCE_OF.dropout) return "-inf";
    return busy ? reading(receiver) : reading(receiver, 0);
  };
  const names = floorsDb.map((_, receiver) => `synthetic-${receiver + 1}`);
  const row = (time: string, truth: string, cells: readonly string[]): Buffer =>
    Buffer.from(`${[time, ...(checked.format === "unlabelled" ? [] : [truth]), ...cells].join(",")}\n`);
  const lines = [Buffer.from("Synthetic readings: nothing here was measured\n"), row("time", "truth", names)];
  for (let slot = 0; slot < slots; slot++) {
    const cells = floorsDb.map((_, receiver) => cell(receiver, slot, isBusy(slot)));
    lines.push(row(timeOf(slot, " "), isBusy(slot) ? "busy" : "free", cells));
  }
  return Buffer.concat(lines);
}
