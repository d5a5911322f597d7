/** Checks what a user gives for one slot. These run for every slot, so they are plain code and not schemas. */
import { InputError, mustBe, quote } from "../../input/input-error.js";
import { didYouMean } from "../../input/suggestion.js";
import { LARGEST_LLR } from "../../model/channel.js";
import type { FusionCentre } from "../../schemes/fusion-centre.js";

/** Where one slot starts from, if not from the scenario's prior. It needs no new design. */
export interface SlotPrior {
  /** The probability that the channel is free in this slot. The scenario's `busyBias` still applies. */
  priorFree?: number;
  /** η itself, bias included, as a scheme of one's own finds it in `report.threshold`. */
  threshold?: number;
}

/** The log-odds of a prior of exactly 0 or 1: as sure as a probability in floating point can be. */
const CERTAIN = 745;

/** `extra` is the one key that is allowed beside the prior. */
export function checkOptions(options: unknown, extra: string): void {
  if (options === undefined) return;
  if (typeof options !== "object" || options === null) throw mustBe("the options", "an object", options);
  for (const key in options) {
    if (key === "priorFree" || key === "threshold" || key === extra) continue;
    throw new InputError(`unknown key ${quote(key)}: ${didYouMean(key, ["priorFree", "threshold", extra])}`);
  }
}

export function priorOf(centre: FusionCentre, { priorFree, threshold }: SlotPrior = {}): number {
  if (threshold !== undefined) {
    if (priorFree !== undefined) {
      throw new InputError(
        `give priorFree or threshold, not both (got ${quote(priorFree)} and ${quote(threshold)})`,
      );
    }
    if (!Number.isFinite(threshold)) throw mustBe("threshold", "a finite number", threshold);
    return -threshold - centre.scenario.busyBias;
  }
  if (priorFree === undefined) return centre.prior;
  if (typeof priorFree !== "number" || !(priorFree >= 0 && priorFree <= 1)) {
    throw mustBe("priorFree", "a number from 0 to 1", priorFree);
  }
  return Math.max(-CERTAIN, Math.min(CERTAIN, -Math.log(priorFree / (1 - priorFree))));
}

export function bounded(llr: number): number {
  return Math.max(-LARGEST_LLR, Math.min(LARGEST_LLR, llr));
}

export function readLlrs(field: string, given: ArrayLike<number>, sensors: number): number[] {
  if (typeof given !== "object" || given === null || given.length !== sensors) {
    const got = typeof given === "object" && typeof given?.length === "number" ? given.length : quote(given);
    throw new InputError(
      `${field} must have one entry for each of the ${sensors} sensors, NaN if it is absent (got ${got})`,
    );
  }
  const llrs: number[] = [];
  for (let sensor = 0; sensor < sensors; sensor++) {
    const llr = given[sensor];
    if (typeof llr !== "number")
      throw mustBe(`${field}[${sensor}]`, "a number, or NaN if the sensor is absent", llr);
    llrs.push(bounded(llr));
  }
  return llrs;
}

export function isSensor(value: unknown, sensors: number): value is number {
  return Number.isInteger(value) && (value as number) >= 0 && (value as number) < sensors;
}

export function readPresent(given: readonly number[], everyone: readonly number[]): readonly number[] {
  const { length } = everyone;
  if (Array.isArray(given) && given.every((each, i) => isSensor(each, length) && !(each <= given[i - 1]))) {
    return given.length === length ? everyone : given.slice();
  }
  const sorted = Array.isArray(given) ? given.toSorted((a, b) => a - b) : undefined;
  if (sorted?.every((each, i) => isSensor(each, length) && each !== sorted[i - 1])) return sorted;
  throw mustBe("present", `a list of different sensors from 0 to ${length - 1}`, given);
}
