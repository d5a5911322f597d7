import * as z from "zod";
import { platform } from "#platform";
import { callback, keys, oneOf, strictlyBetween, validated, wholeFrom } from "../input/validation.js";
import { LIMITS } from "../model/limits.js";

/** How to evaluate. Every key is optional. */
export interface EvaluateOptions {
  /** "auto", the default, is exact wherever that applies and is affordable. */
  method?: "auto" | "exact" | "monte-carlo";
  /** Slots to simulate, in both states together: a million by default, or 100,000 for "importance". With `relativeError`, the most. */
  slots?: number;
  /** Simulate, or refine an exact result, until `errorProbability` is known to within this share of its value. */
  relativeError?: number;
  /** 1 by default. A seed gives the same result on any number of threads. */
  seed?: number;
  /** The most threads to use: by default ORDERED_SENSING_THREADS, or else one a core. */
  threads?: number;
  /**
   * "literal" draws N samples at each of the M sensors and sorts their LLRs: slow, and a check on "fast".
   * "importance" makes errors common and weights them back, as `relativeError` does by itself when they are rare.
   */
  sampling?: "fast" | "literal" | "importance";
  /** Adds `perSensor` to the result: how often each sensor reports. The scenario is then simulated. */
  perSensor?: boolean;
  /** Called from time to time with the share of the work that is done. */
  onProgress?: (fraction: number) => void;
  /** Aborting it rejects the evaluation. */
  signal?: AbortSignal;
}

export type FullOptions = EvaluateOptions &
  Required<Pick<EvaluateOptions, "method" | "slots" | "seed" | "threads" | "sampling">>;

export const seedSchema: z.ZodNumber = wholeFrom(0, Number.MAX_SAFE_INTEGER);

const threadsSchema = wholeFrom(1, LIMITS.threads);

/** The threads to use when none are asked for. The variable lets processes that share a machine divide it. */
export function defaultThreads(): number {
  const share = platform.environmentVariable("ORDERED_SENSING_THREADS");
  if (!share) return platform.cores();
  return validated(threadsSchema, /^\d+$/.test(share) ? Number(share) : share, "ORDERED_SENSING_THREADS");
}

export const optionsSchema = keys({
  method: oneOf(["auto", "exact", "monte-carlo"]),
  slots: wholeFrom(2, LIMITS.slots),
  relativeError: strictlyBetween(0, 1),
  seed: seedSchema,
  threads: threadsSchema,
  sampling: oneOf(["fast", "literal", "importance"]),
  perSensor: z.boolean({ error: "true or false" }),
  onProgress: callback<(fraction: number) => void>(),
  signal: z.instanceof(AbortSignal, { error: "an AbortSignal" }),
});

export function resolveOptions(input: unknown): FullOptions {
  const given = validated(optionsSchema, input, "the options");
  const usualSlots = given.sampling === "importance" ? 1e5 : 1e6;
  return {
    ...given,
    method: given.method ?? "auto",
    slots: given.slots ?? (given.relativeError === undefined ? usualSlots : 1e9),
    seed: given.seed ?? 1,
    threads: platform.usableThreads(given.threads ?? defaultThreads()),
    sampling: given.sampling ?? "fast",
  };
}
