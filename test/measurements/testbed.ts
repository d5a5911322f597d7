/** Tables with known floors, N and SNR. They are drawn from raw normal samples, with none of the library's code. */
import { readReadings } from "../../dist/index.js";

export type Cell = string | number;

export function normals(seed: number) {
  let state = (seed * 2_654_435_761) % 2_147_483_647;
  const uniform = () => {
    state = (state * 48_271) % 2_147_483_647;
    return state / 2_147_483_647;
  };
  return () => Math.sqrt(-2 * Math.log(uniform())) * Math.cos(2 * Math.PI * uniform());
}

export const dB = (power: number) => 10 * Math.log10(power);

/** A header and rows of slot, truth and readings in dB. Odd slots are busy. */
export function testbed({
  slots = 400,
  floorsDb = [-97, -85, -73, -91, -88, -94],
  samples = 20,
  snr = 1,
  seed = 1,
  write = (decibels: number): Cell => decibels,
} = {}): Cell[][] {
  const normal = normals(seed);
  const power = () => Array.from({ length: samples }, normal).reduce((sum, x) => sum + x * x, 0) / samples;
  const rows = Array.from({ length: slots }, (_, slot) => [
    slot,
    slot % 2 ? "busy" : "free",
    ...floorsDb.map((floor) => write(floor + dB((1 + snr * (slot % 2)) * power()))),
  ]);
  return [["time", "truth", ...floorsDb.map((_, receiver) => `rx${receiver + 1}`)], ...rows];
}

export const csv = (rows: Cell[][]) => rows.map((row) => `${row.join(",")}\n`).join("");
export const pick = (rows: Cell[][], columns: number[]) => rows.map((row) => columns.map((at) => row[at]));

export function read(table: Cell[][] | string, options = {}) {
  return readReadings(Buffer.from(typeof table === "string" ? table : csv(table)), options);
}
