/** The scenario's keys that say what the sensors receive: their types, their rules and their defaults. */
import { z } from "zod";
import { numberFrom, oneOf } from "../../input/validation.js";

export interface SignalKeys {
  signal: "gaussian" | "mean-shift";
}

/** The keys of `actual` that make the powers at a sensor random. */
export interface RandomEffects {
  /** Whether each sensor's SNR is multiplied by a unit exponential, drawn anew each slot. */
  rayleigh?: boolean;
  /** The standard deviation of log-normal shadowing, whose median is 0 dB. */
  shadowingDb?: number;
  /** Each sensor's noise power is off by an amount uniform within ± this. */
  noiseUncertaintyDb?: number;
}

/** The rules for what a JSON file can hold. */
export const storedSignalShape = {
  signal: oneOf(["gaussian", "mean-shift"]).describe("The primary's signal"),
};

/** The rules that replace those, in code. */
export const signalShapeInCode = {};

export const randomEffectsShape = {
  rayleigh: z.boolean({ error: "true or false" }).describe("Rayleigh fading on the sensing channel"),
  shadowingDb: numberFrom(0, 30).describe("The standard deviation of log-normal shadowing"),
  noiseUncertaintyDb: numberFrom(0, 30).describe("The noise power is uniform within ± this"),
};

export function resolveSignal(given: Partial<SignalKeys> & { actual?: RandomEffects }): SignalKeys {
  return { signal: given.signal ?? "gaussian" };
}
