/** Made-up recordings whose true states are known, drawn with none of the library's code. */
import type { Readings } from "ordered-sensing";

export interface Scene {
  slots?: number;
  receivers?: number;
  /** N */
  samples?: number;
  /** The share of busy slots. */
  busy?: number;
  /** The mean length of a burst, in slots. At 0 the slots are independent. */
  run?: number;
  snrDb?: number;
  /** Each burst is stronger by up to this much, at all receivers alike. */
  spreadDb?: number;
  /** The deviation of each reading's own SNR. */
  fadingDb?: number;
  /** Each receiver hears this much less than the one before. */
  fallDb?: number;
  /** The step that readings are rounded to. */
  stepDb?: number;
  /** What is added to every receiver's floor, at a share of the way through the recording. */
  driftDb?: (progress: number) => number;
  /** What is added to each reading, from a source of normal draws. */
  jitterDb?: (normal: () => number) => number;
  quietIsZero?: boolean;
  seed?: number;
}

const linear = (decibels: number): number => 10 ** (decibels / 10);

/** Lehmer's generator, Box and Muller's normal, and a chi-square over its degrees of freedom. */
function draws(
  seed: number,
): Record<"uniform" | "normal", () => number> & { noise(samples: number): number } {
  let state = (seed * 2_654_435_761) % 2_147_483_647;
  const uniform = (): number => {
    state = (state * 48_271) % 2_147_483_647;
    return state / 2_147_483_647;
  };
  const normal = (): number => Math.sqrt(-2 * Math.log(uniform())) * Math.cos(2 * Math.PI * uniform());
  const noise = (samples: number): number => {
    // Wilson and Hilferty's cube is as good as exact at so many samples.
    if (samples > 50) return (1 - 2 / (9 * samples) + normal() * Math.sqrt(2 / (9 * samples))) ** 3;
    let sum = 0;
    for (let i = 0; i < samples; i++) sum += normal() ** 2;
    return sum / samples;
  };
  return { uniform, normal, noise };
}

/** Labelled readings. The floors are −95 dB, −88 dB and so on. */
export function record(scene: Scene): Readings {
  const { slots = 2000, receivers = 1, samples = 20, busy = 0.3, run = 20, snrDb = 10, seed = 1 } = scene;
  const { spreadDb = 0, fadingDb = 0, fallDb = 0, stepDb, driftDb, jitterDb, quietIsZero } = scene;
  const { uniform, normal, noise } = draws(seed);
  const toFree = run > 0 ? 1 / run : 1 - busy;
  const toBusy = (toFree * busy) / (1 - busy);
  const power = Array.from({ length: receivers }, () => new Float64Array(slots));
  const truth: ("free" | "busy")[] = [];
  for (let slot = 0, isBusy = uniform() < busy, burstDb = spreadDb * uniform(); slot < slots; slot++) {
    if (busy < 1) isBusy = isBusy ? uniform() >= toFree : uniform() < toBusy;
    if (!isBusy || run === 0) burstDb = spreadDb * uniform();
    truth.push(isBusy ? "busy" : "free");
    for (let i = 0; i < receivers; i++) {
      const snr = isBusy ? linear(snrDb + burstDb + fadingDb * normal() - fallDb * i) : 0;
      const floorDb = -95 + 7 * (i % 5) + (driftDb?.(slot / slots) ?? 0) + (jitterDb?.(normal) ?? 0);
      const decibels = floorDb + 10 * Math.log10((1 + snr) * noise(samples));
      const reading = linear(stepDb ? stepDb * Math.round(decibels / stepDb) : decibels);
      power[i][slot] = quietIsZero && !isBusy ? 0 : reading;
    }
  }
  const names = power.map((_, i) => `rx${i + 1}`);
  return {
    receivers: names,
    power,
    truth,
    times: truth.map(() => null),
    unit: "dB",
    missing: 0,
    warnings: [],
  };
}

export const withoutLabels = (readings: Readings): Readings => ({
  ...readings,
  truth: readings.truth.map(() => null),
});

/** The share of the decisions that differ from the labels. */
export function errorRate({ truth }: Readings, decisions: readonly { decision: string }[]): number {
  return decisions.filter(({ decision }, slot) => decision !== truth[slot]).length / truth.length;
}

/** Student's law with three degrees of freedom. */
const longTailed = (normal: () => number): number =>
  normal() / (Math.hypot(normal(), normal(), normal()) / Math.sqrt(3));

/** The ways in which noise may depart from the model. */
export const FLAWS: Record<string, Scene> = {
  none: {},
  "whole numbers": { stepDb: 1 },
  "a ramp of 1 dB": { driftDb: (progress) => progress },
  "swings of 1 dB": { driftDb: (progress) => 0.5 * Math.sin(40 * progress) },
  "a warm-up of 1.5 dB": { driftDb: (progress) => 1.5 * Math.exp(-8 * progress) },
  "a ramp in whole numbers": { driftDb: (progress) => 2 * progress, stepDb: 1 },
  "normal jitter of 2 dB": { jitterDb: (normal) => 2 * normal() },
  "long tails": { jitterDb: (normal) => 0.5 * longTailed(normal) },
  "a peak detector's skew": {
    jitterDb: (normal) =>
      10 * Math.log10(Math.max(...Array.from({ length: 30 }, () => normal() ** 2 + normal() ** 2))),
  },
};
