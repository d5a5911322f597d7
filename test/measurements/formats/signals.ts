/** Made-up IQ: noise of a known power, with carriers. */
import { normals } from "../testbed.js";

export interface Carrier {
  /** In cycles a sample. */
  frequency: number;
  power: number;
  isOn?(slot: number): boolean;
}

/** I and Q in turn, in slots of 1,024 samples, with noise of power 10⁻⁴ (−40 dB). */
export function signal(slots: number, carriers: Carrier[], seed = 1): Float32Array {
  const normal = normals(seed);
  return new Float32Array(2_048 * slots).map((_, i) => {
    let x = Math.sqrt(0.5e-4) * normal();
    for (const { frequency, power, isOn } of carriers)
      if (isOn?.(i >> 11) ?? true)
        x += Math.sqrt(power) * Math.cos(2 * Math.PI * frequency * (i >> 1) - ((i % 2) * Math.PI) / 2);
    return x;
  });
}

export const bytesOf = (numbers: ArrayBufferView) => Buffer.from(numbers.buffer);
