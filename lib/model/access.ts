/** The scenario's `access`: how a sensor wins the control channel. Without it, the right sensor simply speaks next. */
import * as z from "zod";
import { mustBe } from "../input/input-error.js";
import { keys, numberFrom, oneOf, wholeFrom, written } from "../input/validation.js";
import { LIMITS } from "./limits.js";

export interface Access {
  /** The paper's back-off timer, in which sensors may collide; or splitting, which loses nothing. */
  protocol: "timer" | "splitting";
  /** The time of one level of the timer, or of one round of splitting, in the slot's unit: τ/100 by default. */
  tick: number;
  /** For the timer: a falling list of magnitudes, or a count that the library places, 64 by default. */
  levels?: number | readonly number[];
}

const DEFAULT_LEVELS = 64;
const TICKS_A_REPORT = 100;

const error = `a list of 1 to ${written(LIMITS.timerLevels)} magnitudes`;

export const accessSchema = keys({
  protocol: oneOf(["timer", "splitting"]).describe("How a sensor wins the control channel"),
  tick: numberFrom(0, 1e12).describe("The time of one level, or of one round of splitting"),
  levels: z
    .union([
      wholeFrom(1, LIMITS.timerLevels),
      z.array(numberFrom(0, 1e12)).min(1, { error }).max(LIMITS.timerLevels, { error }),
    ])
    .describe("The timer's falling magnitudes, or their number"),
});

export function resolveAccess(given: Partial<Access>, reportTime: number): Access {
  const { protocol, tick = reportTime / TICKS_A_REPORT, levels = DEFAULT_LEVELS } = given;
  if (protocol === undefined) throw mustBe("access.protocol", 'one of "timer", "splitting"', protocol);
  if (protocol === "splitting") {
    if (given.levels === undefined) return { protocol, tick };
    throw mustBe("access.levels", 'left out with "splitting", which places its own', given.levels);
  }
  const list = typeof levels === "number" ? [] : levels;
  const rising = list.findIndex((level, i) => i > 0 && level >= list[i - 1]);
  if (rising > 0) {
    throw mustBe(`access.levels[${rising}]`, `below the level before it, ${list[rising - 1]}`, list[rising]);
  }
  return { protocol, tick, levels };
}
