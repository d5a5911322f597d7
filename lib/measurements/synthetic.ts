/** Made-up readings with the quirks of real ones, to try things on. */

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
  seed?: number;
}

const optionsSchema = keys({
  slots: wholeFrom(1, TABLE_LIMITS.slots),
  receivers: wholeFrom(1, TABLE_LIMITS.receivers),
  samples: wholeFrom(1, LIMITS.samples),
  snrDb: numberFrom(-LIMITS.snrDb, LIMITS.snrDb),
  shadowingDb: numberFrom(0, 20),
  seed: wholeFrom(0, Number.MAX_SAFE_INTEGER),
});

const START = Date.UTC(2000, 0, 1);
/** The transmitter is off for the first 20 slots of every 60. */
const CYCLE = { slots: 60, free: 20 };
const CHANCE_OF = { gap: 0.08, dropout: 0.01 };
/** The last of several receivers is off while the channel is free, but for this many slots. */
const GLIMPSE = 3;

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

  const cell = (receiver: number, slot: number, busy: boolean): string => {
    const luck = random.uniform();
    const isOff = receiver > 0 && receiver === receivers - 1 && !busy && slot >= GLIMPSE;
    if (isOff || luck < CHANCE_OF.gap) return "";
    if (luck > 1 - CHANCE_OF.dropout) return "-inf";
    const snr = busy ? fromDecibels(snrDb + shadowingDb * random.normal()) : 0;
    const noise = (2 * random.gamma(samples / 2)) / samples;
    return (floorsDb[receiver] + toDecibels((1 + snr) * noise)).toFixed(2);
  };
  const names = floorsDb.map((_, receiver) => `synthetic-${receiver + 1}`);
  const lines = [
    Buffer.from(`Synthetic readings: nothing here was measured\ntime,truth,${names.join(",")}\n`),
  ];
  for (let slot = 0; slot < slots; slot++) {
    const busy = slot % CYCLE.slots >= CYCLE.free;
    const time = new Date(START + 1000 * slot).toISOString().slice(0, 19).replace("T", " ");
    const cells = floorsDb.map((_, receiver) => cell(receiver, slot, busy));
    lines.push(Buffer.from(`${time},${busy ? "busy" : "free"},${cells.join(",")}\n`));
  }
  return Buffer.concat(lines);
}
