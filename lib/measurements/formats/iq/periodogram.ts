/**
 * A slot's power across frequency, by Bartlett's method with a Hann window: the slot is cut into frames, and the
 * squared magnitudes of their Fourier transforms are averaged. The bins add up to the mean square of the samples.
 */
import FFT from "fft.js";
import { type Bins, evenBins } from "../spectra.js";
import { numbersOf, type Samples } from "./samples.js";

/** How a recording is cut up, in samples. The frame's length is a power of two, and no more than the slot's. */
export interface Framing {
  readonly slot: number;
  readonly frame: number;
}

/** Complex samples cover the rate, about the tuning. Real ones cover half of it, from the tuning up. */
export function binsOfFrames({ type }: Samples, frame: number, rate: number, tuning: number): Bins {
  const width = rate / frame;
  const centres =
    type.parts === 2 ? evenBins(tuning - rate / 2, width, frame) : evenBins(tuning, width, frame / 2);
  return { centres, width, lead: width / 2, tuning };
}

/** One channel's spectrum, summed over the frames of a slot. */
class Spectrum {
  private readonly fft: FFT;
  private readonly window: Float64Array;
  /** Real and imaginary parts take turns. */
  private readonly input: Float64Array;
  private readonly output: Float64Array;
  private readonly sums: Float64Array;
  private readonly power: Float64Array;

  constructor(
    private readonly size: number,
    /** What each part reads at no voltage. */
    private readonly zeros: Float64Array,
  ) {
    this.fft = new FFT(size);
    // Scaled so that white noise of unit power puts 1/size in each bin. The window's mean square is 3/8.
    const scale = Math.sqrt(8 / 3) / size;
    this.window = new Float64Array(size).map((_, i) => scale * Math.sin((Math.PI * (i + 0.5)) / size) ** 2);
    [this.input, this.output] = [new Float64Array(2 * size), new Float64Array(2 * size)];
    [this.sums, this.power] = [new Float64Array(size), new Float64Array((size * zeros.length) / 2)];
  }

  /** Puts samples in the frame, from one place up to another. They are every `stride`-th number from `first`. */
  fill(from: number, to: number, numbers: Float64Array, first: number, stride: number): void {
    const { input, window, zeros } = this;
    for (let part = 0; part < zeros.length; part++) {
      const zero = zeros[part];
      for (let i = from, at = first + part; i < to; i++, at += stride)
        input[2 * i + part] = window[i] * (numbers[at] - zero);
    }
    if (to === this.size) this.addFrame();
  }

  private addFrame(): void {
    const { output, sums } = this;
    this.fft.transform(output, this.input);
    for (let bin = 0; bin < sums.length; bin++)
      sums[bin] += output[2 * bin] * output[2 * bin] + output[2 * bin + 1] * output[2 * bin + 1];
  }

  /** The sums times a scale, in rising order of frequency. This starts the next slot. */
  finish(scale: number): Float64Array {
    const { sums, power, size } = this;
    if (power.length === size)
      for (let bin = 0; bin < size; bin++) power[bin] = scale * sums[bin ^ (size >> 1)];
    // A real signal has as much again at each negative frequency.
    else for (let bin = 0; bin < power.length; bin++) power[bin] = (bin > 0 ? 2 : 1) * scale * sums[bin];
    sums.fill(0);
    return power;
  }
}

/** Passes on each channel's spectrum in each wanted slot, with the index of its run. Slots count through the runs. */
export async function forEachSpectrum(
  samples: Samples,
  zeros: Float64Array,
  { slot: length, frame }: Framing,
  isWanted: (slot: number) => boolean,
  take: (slot: number, run: number, channel: number, power: Float64Array) => void,
): Promise<void> {
  const { type, channels, runs } = samples;
  const spectra = Array.from(
    { length: channels },
    (_, channel) => new Spectrum(frame, zeros.subarray(channel * type.parts, (channel + 1) * type.parts)),
  );
  const [stride, framed] = [channels * type.parts, length - (length % frame)];
  const scale = frame / (framed * type.fullScale ** 2);
  let numbers = new Float64Array(0);
  let [slot, done] = [0, 0];
  const measure = (count: number, run: number): void => {
    for (let at = 0; at < count; ) {
      const [wanted, place] = [isWanted(slot), done % frame];
      const fills = wanted && done < framed;
      const step = Math.min(count - at, fills ? frame - place : length - done);
      for (let channel = 0; fills && channel < channels; channel++)
        spectra[channel].fill(place, place + step, numbers, at * stride + channel * type.parts, stride);
      at += step;
      done += step;
      if (done < length) continue;
      for (let channel = 0; wanted && channel < channels; channel++)
        take(slot, run, channel, spectra[channel].finish(scale));
      slot++;
      done = 0;
    }
  };
  for (const [index, run] of runs.entries()) {
    for await (const chunk of numbersOf(samples, run, 0, run.count - (run.count % length))) {
      if (numbers.length < chunk.length) numbers = new Float64Array(chunk.length);
      numbers.set(chunk);
      measure(chunk.length / stride, index);
    }
  }
}
