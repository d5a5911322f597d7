/**
 * Tunes a detector for a false-alarm probability. It counts false alarms among the recorded free slots if they
 * are enough to show some dozens, and otherwise among slots that are drawn from the calibrated noise model.
 */
import { tunedBy } from "../../evaluation/tuning/tune.js";
import { BUSY } from "../../model/channel.js";
import type { FullScenario } from "../../model/scenario.js";
import { Random } from "../../numerics/random.js";
import { FusionCentre } from "../../schemes/fusion-centre.js";
import { fuse } from "../../schemes/slot/fuse.js";
import { counted } from "../readings.js";
import { realSamples } from "./design-scenario.js";
import { type Detector, llrReader } from "./detector.js";

/** Free slots, as `power[receiver][slot]`, each with the weight that it counts for. */
interface Trials {
  readonly power: readonly Float64Array[];
  readonly weights: Float64Array;
}

/** So many false alarms tell their rate to 14%. */
const ENOUGH_ALARMS = 50;
const DRAWN = { slots: 20_000, readings: 1e6 };

/** A false-alarm probability to meet, and whether the free slots are enough to count it. */
interface Target {
  readonly falseAlarm: number;
  readonly isCounted: boolean;
  readonly warnings: readonly string[];
}

export function targetOf(falseAlarm: number | undefined, freeSlots: number): Target | undefined {
  if (!falseAlarm) return undefined;
  const isCounted = freeSlots * falseAlarm >= ENOUGH_ALARMS;
  const few = `false alarms at ${falseAlarm} are too rare to count in ${counted(freeSlots, "free slot")}`;
  const warning = `${few}, so the target is met on the chi-square model, and is only as good as its fit`;
  return { falseAlarm, isCounted, warnings: isCounted ? [] : [warning] };
}

/** Some of the free slots of `power`: plenty for the rate, and spread through them all. */
function recordedNoise(
  power: readonly (Float64Array | undefined)[],
  free: Int32Array,
  falseAlarm: number,
): Trials {
  const length = Math.min(free.length, Math.ceil((40 * ENOUGH_ALARMS) / falseAlarm));
  const slots = Float64Array.from({ length }, (_, i) => free[Math.floor((i * free.length) / length)]);
  return {
    power: power.map((column) => slots.map((slot) => column?.[slot] ?? Number.NaN)),
    weights: new Float64Array(length).fill(1),
  };
}

/**
 * Slots of chi-square noise, at the receivers that are present in slots of `pattern`. A third are plain. In a
 * third the noise is raised at every receiver, and in a third at one, to about where false alarms begin. Each
 * slot is weighted by its plain density over that of this mixture, so a rare alarm costs no more than a common one.
 */
function modelledNoise(
  { floors, scenario }: Detector,
  pattern: readonly Float64Array[],
  falseAlarm: number,
): Trials {
  const [random, shape] = [new Random(1), (realSamples(scenario) as number) / 2];
  const length = Math.min(DRAWN.slots, Math.ceil(DRAWN.readings / floors.length));
  const power = floors.map(() => new Float64Array(length).fill(Number.NaN));
  const raised = (shapes: number, chance: number): number => {
    const deviations = Math.max(0, Math.sqrt(-2 * Math.log(chance)) - 0.7);
    return (1 + deviations / (3 * Math.sqrt(shapes))) ** 3;
  };
  const logRatio = (x: number, gain: number): number => shape * (x * (1 - 1 / gain) - Math.log(gain));
  const weights = new Float64Array(length).map((_, slot) => {
    const like = Math.floor(random.uniform() * pattern[0].length);
    const present = [...floors.keys()].filter((i) => pattern[i][like] / floors[i] > 0);
    const [all, one] = [
      raised(shape * present.length, falseAlarm),
      raised(shape, falseAlarm / present.length),
    ];
    const chosen = present[Math.floor(random.uniform() * present.length)];
    let [logAll, ones] = [0, 0];
    for (const i of present) {
      const x = ([1, all, i === chosen ? one : 1][slot % 3] * random.gamma(shape)) / shape;
      power[i][slot] = x * floors[i];
      logAll += logRatio(x, all);
      ones += Math.exp(logRatio(x, one)) / present.length;
    }
    return 3 / (1 + Math.exp(logAll) + ones);
  });
  return { power, weights };
}

/** The detector's scenario, with the bias at which the trials that have a reading give this rate. */
function tunedFor(falseAlarm: number, detector: Detector, { power, weights }: Trials): FullScenario {
  const read = llrReader(detector, power);
  const slots = Array.from(weights, (weight, slot) => {
    const llrs = new Float64Array(power.length);
    return { weight, llrs, present: read(slot, llrs) };
  }).filter(({ present }) => present.length > 0);
  const total = slots.reduce((sum, { weight }) => sum + weight, 0);
  if (total === 0) return detector.scenario;
  return tunedBy(detector.scenario, { target: { falseAlarm } }, (scenario) => {
    const centre = new FusionCentre(scenario);
    let [sum, squares] = [0, 0];
    for (const { weight, llrs, present } of slots) {
      if (fuse(centre, present, llrs).decision !== BUSY) continue;
      sum += weight;
      squares += weight * weight;
    }
    const [value, reach] = [sum / total, (2 * Math.sqrt(squares)) / total];
    const rate = { value, low: Math.max(0, value - reach), high: Math.min(1, value + reach) };
    // The search only needs to know that misses fall as false alarms rise.
    const rest = { value: value > 0 ? (1 - value) / 2 : 1, low: 0, high: 1 };
    return { falseAlarmProbability: rate, missProbability: rest, errorProbability: rest, expectedCost: rest };
  });
}

/** Where to find noise: in the `free` slots of `noise`, or else drawn for the receivers present in `pattern`. */
interface NoiseSource {
  readonly noise: readonly (Float64Array | undefined)[];
  readonly free: Int32Array;
  readonly pattern: readonly Float64Array[];
}

/** The detector, tuned for the target if there is one. */
export function forTarget(
  detector: Detector,
  target: Target | undefined,
  { noise, free, pattern }: NoiseSource,
): Detector {
  if (!target) return detector;
  const { falseAlarm, isCounted } = target;
  const trials = isCounted
    ? recordedNoise(noise, free, falseAlarm)
    : modelledNoise(detector, pattern, falseAlarm);
  return { ...detector, scenario: tunedFor(falseAlarm, detector, trials) };
}
