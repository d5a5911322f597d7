/** The keys that ask for a scheme to be tuned. A `FullScenario` is already tuned, so they stand apart from it. */
import * as z from "zod";
import { InputError, mustBe, quote } from "../input/input-error.js";
import { keys, oneOf, strictlyBetween } from "../input/validation.js";

/** What `busyBias` is tuned for: a false-alarm probability, a miss probability, or the lowest `expectedCost`. */
export type Target =
  | {
      /** The false-alarm probability to meet. Give this or `miss`: neither has a default. */
      falseAlarm?: number;
      /** The miss probability to meet. Give this or `falseAlarm`: neither has a default. */
      miss?: number;
    }
  | "least-cost";

export interface Goal {
  target?: Target;
  votes?: "best";
}

export const targetSchema = z.union([
  oneOf(["least-cost"], ", { falseAlarm } or { miss }"),
  keys({
    falseAlarm: strictlyBetween(0, 1).describe("The false-alarm probability to meet"),
    miss: strictlyBetween(0, 1).describe("The miss probability to meet"),
  }),
]);

/** For a scheme that does not read `votes`. */
export function withoutVotes(goal: Goal | undefined): Goal | undefined {
  return goal?.target && { target: goal.target };
}

/** The goal of a scenario whose keys are each valid, if it has one. */
export function goalOf(given: {
  target?: Target;
  votes?: number | "best";
  busyBias?: number;
}): Goal | undefined {
  const { target, busyBias } = given;
  if (typeof target === "object" && (target.falseAlarm === undefined) === (target.miss === undefined)) {
    throw mustBe("target", "either { falseAlarm } or { miss }", target);
  }
  if (target && busyBias) {
    throw new InputError(`give target or busyBias, not both (got ${quote(target)} and ${busyBias})`);
  }
  const wantsVotes = given.votes === "best";
  if (!target && !wantsVotes) return undefined;
  return { ...(target && { target }), ...(wantsVotes && { votes: "best" }) };
}
