/** Sensors that lie. An attacker replaces its LLR before the sensors are ranked, vote or keep silent. */
import * as z from "zod";
import { InputError, mustBe, quote } from "../../input/input-error.js";
import { keys, numberFrom, oneOf, wholeFrom } from "../../input/validation.js";
import type { Random } from "../../numerics/random.js";
import { BUSY, LARGEST_LLR, STATE_NAMES, type State } from "../channel.js";
import { LIMITS } from "../limits.js";

/** What an attacker sends in place of its LLR. */
export type Lie = (llr: number, sensor: number, state: "free" | "busy") => number;

const LIES = {
  flip: (llr: number) => -llr,
  "always-busy": (_llr: number, magnitude: number) => magnitude,
  "always-free": (_llr: number, magnitude: number) => -magnitude,
  shift: (llr: number, magnitude: number, truth: State) =>
    truth === BUSY ? llr - magnitude : llr + magnitude,
} as const;

export const LIE_NAMES = Object.keys(LIES) as (keyof typeof LIES)[];

/** Who lies, and how. Give `sensors` or `probability`, and a `kind`, which a sweep may vary. */
export interface Attack {
  /** The sensors that lie in every slot, counted from 0. */
  sensors?: readonly number[];
  /** The chance that each sensor lies in each slot. */
  probability?: number;
  /** "flip" sends −Y; the two "always" send ±`magnitude`; "shift" moves Y by `magnitude` towards the wrong state. */
  kind?: keyof typeof LIES | Lie;
  /** The size of the lie: 100 by default. */
  magnitude?: number;
}

export const attackSchema = keys({
  sensors: z
    .array(wholeFrom(0, LIMITS.separateSensors - 1), { error: "a list of sensors, counted from 0" })
    .describe("The sensors that lie, counted from 0"),
  probability: numberFrom(0, 1).describe("The chance that each sensor lies in each slot"),
  kind: oneOf(LIE_NAMES).describe("What an attacker sends"),
  magnitude: numberFrom(0, 1e12).describe("The size of the lie"),
});

export function resolveAttack(given: Attack, sensorCount: number): Attack {
  const { sensors, probability, kind, magnitude = 100 } = given;
  if ((sensors === undefined) === (probability === undefined)) {
    throw mustBe("actual.attack", "given either sensors or a probability", given);
  }
  if (kind === undefined) {
    throw mustBe("actual.attack.kind", `one of ${LIE_NAMES.map(quote).join(", ")}`, kind);
  }
  if (sensors === undefined) return { probability, kind, magnitude };
  if (new Set(sensors).size < sensors.length || sensors.some((sensor) => sensor >= sensorCount)) {
    throw mustBe("actual.attack.sensors", `different sensors from 0 to ${sensorCount - 1}`, sensors);
  }
  return { sensors, kind, magnitude };
}

export function hasAttackers(attack: Attack | undefined): attack is Attack {
  return Boolean(attack?.sensors?.length || attack?.probability);
}

/** What this attacker sends. */
export function lieOf(
  { kind = "flip", magnitude = 0 }: Attack,
  llr: number,
  sensor: number,
  truth: State,
): number {
  if (typeof kind === "string") return LIES[kind](llr, magnitude, truth);
  const lie = kind(llr, sensor, STATE_NAMES[truth]);
  if (typeof lie === "number" && !Number.isNaN(lie))
    return Math.max(-LARGEST_LLR, Math.min(LARGEST_LLR, lie));
  throw new InputError(`actual.attack.kind must return a number (got ${quote(lie)} for sensor ${sensor})`);
}

/** The sensors that lie in one slot. */
export function drawAttackers(
  attack: Attack,
  everyone: readonly number[],
  random: Random,
): readonly number[] {
  const { sensors, probability = 0 } = attack;
  return sensors ?? everyone.filter(() => random.uniform() < probability);
}
