/**
 * A receiver adds a constant to its samples, its DC offset, which is neither noise nor a transmission. It is the
 * mean of the samples while the channel is quiet. A carrier off the centre turns, so its mean is zero.
 */
import { median, quantile } from "../../quantiles.js";
import { numbersOf, type Samples } from "./samples.js";

/** The offset is taken from so many blocks of samples, which are spread through the recording. */
const BLOCKS = { most: 128, least: 16, samples: 1_024, leastSamples: 16 };
/** An offset is removed if it has this share of the noise's power, and is this many standard errors from zero. */
const LEAST = { share: 0.01, errors: 6 };
/** No noise spreads over this share of full scale. */
const WRAPPED = 0.7;

/** One channel in one block: the mean of each part, and the power about those means. */
interface Block {
  readonly means: readonly number[];
  readonly variance: number;
}

export interface Offsets {
  /** What each part of each channel reads at no voltage. */
  readonly zeros: Float64Array;
  /** The power of the largest offset that is removed, over that of the noise. It is 0 if none is. */
  readonly strength: number;
  /** Whether even the quiet samples lie at both ends of their range, as integers of the wrong sign do. */
  readonly isWrapped: boolean;
}

function blockOf(numbers: readonly number[], first: number, { type, channels }: Samples): Block {
  const stride = type.parts * channels;
  const count = numbers.length / stride;
  const means: number[] = [];
  let variance = 0;
  for (let part = first; part < first + type.parts; part++) {
    let sum = 0;
    for (let i = part; i < numbers.length; i += stride) sum += numbers[i];
    for (let i = part; i < numbers.length; i += stride) variance += (numbers[i] - sum / count) ** 2 / count;
    means.push(sum / count - type.zero);
  }
  return { means, variance };
}

/** The blocks of each channel. */
async function readBlocks(samples: Samples): Promise<Block[][]> {
  const { type, channels, runs } = samples;
  const total = runs.reduce((sum, { count }) => sum + count, 0);
  const length = Math.max(BLOCKS.leastSamples, Math.min(BLOCKS.samples, Math.floor(total / BLOCKS.most)));
  const spacing = Math.max(length, Math.floor(total / BLOCKS.most));
  const blocks = Array.from({ length: channels }, (): Block[] => []);
  let from = 0;
  for (const run of runs) {
    for (; from + length <= run.count; from += spacing) {
      const numbers: number[] = [];
      for await (const chunk of numbersOf(samples, run, from, from + length))
        for (const x of chunk) numbers.push(x);
      for (const [channel, own] of blocks.entries())
        own.push(blockOf(numbers, channel * type.parts, samples));
    }
    from = Math.max(0, from - run.count);
  }
  return blocks;
}

const powerAbout = ({ means, variance }: Block, centre: readonly number[]): number =>
  means.reduce((sum, mean, part) => sum + (mean - centre[part]) ** 2, variance);

/** The blocks whose power about a centre is at most so many times that of the quietest tenth. */
function quietAbout(blocks: readonly Block[], centre: readonly number[], reach: number): Block[] {
  const powers = blocks.map((block) => powerAbout(block, centre));
  const most = reach * quantile(powers, 0.1);
  return blocks.filter((_, i) => powers[i] <= most);
}

/** A channel's offset in each part, and its power over the noise's, if it is worth removing. */
function offsetOf(all: readonly Block[]): { means: number[]; strength: number } | undefined {
  const finite = all.filter(({ variance }) => Number.isFinite(variance));
  // Blocks of zeros are padding, which holds no offset.
  const blocks = finite.filter(({ means, variance }) => variance > 0 || means.some((mean) => mean !== 0));
  if (blocks.length < BLOCKS.least) return undefined;
  const origin = blocks[0].means.map(() => 0);
  // A burst on the very centre has a mean too, so the quietest blocks say roughly where the offset lies.
  const quietest = quietAbout(blocks, origin, 1);
  const rough = origin.map((_, part) => median(quietest.map((block) => block.means[part])));
  const quiet = quietAbout(blocks, rough, 2);
  const average = (value: (block: Block) => number): number =>
    quiet.reduce((sum, block) => sum + value(block), 0) / quiet.length;
  const means = origin.map((_, part) => average((block) => block.means[part]));
  const power = powerAbout({ means, variance: 0 }, origin);
  const noise = average((block) => powerAbout(block, means));
  const squaredError = average((block) => powerAbout({ ...block, variance: 0 }, means)) / (quiet.length - 1);
  // Among zeros, a mean with no noise about it is a burst.
  if (blocks.length < finite.length && noise < LEAST.share * power) return undefined;
  const counts = power > LEAST.share * noise && power > LEAST.errors ** 2 * squaredError;
  return counts ? { means, strength: power / noise } : undefined;
}

export async function findOffsets(samples: Samples, keepDc = false): Promise<Offsets> {
  const { type, channels } = samples;
  const zeros = new Float64Array(channels * type.parts).fill(type.zero);
  let strength = 0;
  const channelBlocks = await readBlocks(samples);
  const quietVariance = quantile(
    channelBlocks[0].map(({ variance }) => variance),
    0.1,
  );
  const isWrapped = type.fullScale > 1 && quietVariance > (WRAPPED * type.fullScale) ** 2;
  for (const [channel, blocks] of (keepDc || isWrapped ? [] : channelBlocks).entries()) {
    const offset = offsetOf(blocks);
    if (!offset) continue;
    zeros.set(
      offset.means.map((mean) => type.zero + mean),
      channel * type.parts,
    );
    strength = Math.max(strength, offset.strength);
  }
  return { zeros, strength, isWrapped };
}
