/** The scenario's keys that say what the sensors receive: their types, their rules and their defaults. */

import * as z from "zod";
import { InputError, mustBe, quote } from "../../input/input-error.js";
import { stated } from "../../input/stated.js";
import { callback, keys, numberFrom, oneOf } from "../../input/validation.js";
import { SIGNALS, type SignalName, signalKindOf } from "./catalogue.js";
import type { CustomSignal } from "./custom/custom-signal.js";
import type { Propagation } from "./gain.js";

/** What a scenario may give as its `signal`. */
export type SignalChoice = SignalName | CustomSignal;

export interface SignalKeys {
  // biome-ignore lint/suspicious/noExplicitAny: a SignalChoice, which programs written for 0.1.0 read as one of two names
  signal: any;
  /** Whether the N samples are complex: false by default. γ stays the SNR of a sample. */
  complex?: boolean;
  /** The law of the primary's gain at each sensor, which the sensors know. By default the gain is steady. */
  propagation?: Propagation;
}

/** The keys of `actual` that make the powers at a sensor random. They replace those of `propagation`. */
export interface RandomEffects extends Propagation {
  /** The correlation between any two sensors' shadowing in decibels, 0 by default. */
  shadowingCorrelation?: number;
  /** Each sensor's noise power is off by an amount uniform within ± this many decibels, 0 by default. */
  noiseUncertaintyDb?: number;
}

const flag = z.boolean({ error: "true or false" });
const SIGNAL_NAMES = Object.keys(SIGNALS) as SignalName[];

const multipathShape = {
  rayleigh: flag.describe("Rayleigh fading on the sensing channel"),
  nakagami: numberFrom(0.5, 1000).describe("m: Nakagami fading on the sensing channel"),
  rice: numberFrom(0, 1000).describe("K, linear: Rice fading on the sensing channel"),
};
const MULTIPATH_KEYS = Object.keys(multipathShape) as (keyof typeof multipathShape)[];

const shadowingUpTo = (most: number): z.ZodNumber =>
  numberFrom(0, most).describe("The standard deviation of log-normal shadowing");

/** The rules for what a JSON file can hold. */
export const storedSignalShape = {
  signal: oneOf(SIGNAL_NAMES).describe("The primary's signal"),
  complex: flag.describe("Whether the samples are complex"),
  propagation: keys({ ...multipathShape, shadowingDb: shadowingUpTo(20) }).describe(
    "The law of the primary's gain at each sensor",
  ),
};

const isRange = (value: unknown): boolean =>
  Array.isArray(value) &&
  value.length === 2 &&
  value.every((end) => typeof end === "number") &&
  value[0] < value[1];

const customSignal: z.ZodType<CustomSignal> = keys({
  range: z.custom<readonly number[]>(isRange, { error: "two rising numbers, as in [0, Infinity]" }),
  log: flag,
}).extend({
  label: z.string({ error: "some text" }).min(1, { error: "some text" }),
  free: callback<CustomSignal["free"]>(),
  busy: callback<CustomSignal["busy"]>(),
});

/** The rules that replace those, in code. */
export const signalShapeInCode = {
  signal: z.union([oneOf(SIGNAL_NAMES, ", or in code { label, free, busy }"), customSignal]).optional(),
};

export const randomEffectsShape = {
  ...multipathShape,
  shadowingDb: shadowingUpTo(30),
  shadowingCorrelation: numberFrom(0, 1).describe("The correlation between any two sensors' shadowing"),
  noiseUncertaintyDb: numberFrom(0, 30).describe("The noise power is uniform within ± this"),
};

/** What really makes the powers random. Multipath and shadowing are each as in `propagation` unless `actual` gives them. */
export function trueEffects({
  propagation = {},
  actual = {},
}: Pick<SignalKeys, "propagation"> & { actual?: RandomEffects }): RandomEffects {
  const { rayleigh, nakagami, rice } = MULTIPATH_KEYS.some((key) => actual[key] !== undefined)
    ? actual
    : propagation;
  const { shadowingDb = propagation.shadowingDb, shadowingCorrelation, noiseUncertaintyDb } = actual;
  return { rayleigh, nakagami, rice, shadowingDb, shadowingCorrelation, noiseUncertaintyDb };
}

function checkMultipath(field: string, given: Propagation = {}): void {
  const [first, second] = MULTIPATH_KEYS.filter((key) => given[key] !== undefined && given[key] !== false);
  if (second === undefined) return;
  const got = `${quote(given[first])} and ${quote(given[second])}`;
  throw new InputError(`give ${field}.${first} or ${field}.${second}, not both (got ${got})`);
}

/** Two densities do not say what a sample is, or which part of the statistic is noise. */
function checkWithoutSamples({ complex, actual }: Partial<SignalKeys> & { actual?: RandomEffects }): void {
  const rule = "left out with a signal of one's own, whose densities must include it";
  if (complex) throw mustBe("complex", rule, complex);
  if (actual?.noiseUncertaintyDb) throw mustBe("actual.noiseUncertaintyDb", rule, actual.noiseUncertaintyDb);
}

export function resolveSignal(given: Partial<SignalKeys> & { actual?: RandomEffects }): SignalKeys {
  const { signal = "gaussian", complex, propagation, actual } = given;
  if (!signalKindOf({ signal }).hasSamples) checkWithoutSamples(given);
  checkMultipath("propagation", propagation);
  checkMultipath("actual", actual);
  const { shadowingCorrelation, shadowingDb } = trueEffects(given);
  if (shadowingCorrelation && shadowingDb === undefined) {
    const rule = "given together with actual.shadowingDb or propagation.shadowingDb";
    throw mustBe("actual.shadowingCorrelation", rule, shadowingCorrelation);
  }
  return { signal, ...stated({ complex, propagation: propagation && stated(propagation) }) };
}
