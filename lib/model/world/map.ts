/** Where the sensors stand. A map turns the one SNR of a scenario into an SNR for each sensor. */
import * as z from "zod";
import { mustBe } from "../../input/input-error.js";
import { keys, numberFrom, positiveUpTo, wholeFrom, written } from "../../input/validation.js";
import type { Random } from "../../numerics/random.js";
import { LIMITS } from "../limits.js";
import { type BySensor, type FullScenario, ofSensor } from "../scenario.js";
import { randomFor } from "./streams.js";

/** x and y, in any one unit. */
export type Position = readonly number[];

/** The primary and the sensors in a plane. Give `positions` or `area`. */
export interface SensorMap {
  /** Where the primary stands: [0, 0] by default. */
  primary: Position;
  /** Beyond `referenceDistance`, the SNR falls as the distance to minus this power: 3 by default. */
  exponent: number;
  /** The scenario's SNR holds at this distance and nearer: 1 by default. */
  referenceDistance: number;
  /** Where each sensor stands. */
  positions?: readonly Position[];
  /** A disc in which the sensors are placed at random, in place of `positions`. */
  area?: {
    /** The middle of the disc: [0, 0] by default. */
    centre?: Position;
    /** The disc's radius. It has no default. */
    radius: number;
  };
  /** With `area`: how many placements to average over, 200 by default. */
  placements?: number;
}

const FAR = 1e12;
const pair = { error: "two numbers, [x, y]" };
const position = z.array(numberFrom(-FAR, FAR), pair).length(2, pair);
const list = { error: `a list of 1 to ${written(LIMITS.separateSensors)} positions` };

export const mapSchema = keys({
  primary: position.describe("Where the primary stands"),
  exponent: numberFrom(0, 10).describe("The path-loss exponent"),
  referenceDistance: positiveUpTo(FAR).describe("The distance at which the scenario's SNR holds"),
  positions: z
    .array(position, list)
    .min(1, list)
    .max(LIMITS.separateSensors, list)
    .describe("Where each sensor stands"),
  area: keys({ centre: position })
    .extend({ radius: numberFrom(0, FAR) })
    .describe("A disc in which the sensors are placed at random"),
  placements: wholeFrom(2, LIMITS.placements).describe("How many placements to average over"),
});

export function resolveMap(given: Partial<SensorMap>, sensors: number): SensorMap {
  const { primary = [0, 0], exponent = 3, referenceDistance = 1, positions, area, placements = 200 } = given;
  const pathLoss = { primary, exponent, referenceDistance };
  if (positions && !area) {
    if (given.placements === undefined) return { ...pathLoss, positions };
    throw mustBe("map.placements", "left out with map.positions, which are one placement", given.placements);
  }
  if (!area || positions) throw mustBe("map", "given either positions or an area", given);
  if (sensors * placements > LIMITS.placedSensors) {
    throw mustBe(
      "sensors × map.placements",
      `at most ${written(LIMITS.placedSensors)}`,
      sensors * placements,
    );
  }
  if (sensors > LIMITS.tabulatedSnrs) {
    throw mustBe("sensors", `at most ${written(LIMITS.tabulatedSnrs)} with map.area`, sensors);
  }
  return { ...pathLoss, area: { centre: area.centre ?? [0, 0], radius: area.radius }, placements };
}

export function distanceBetween(one: Position, other: Position): number {
  return Math.hypot(one[0] - other[0], one[1] - other[1]);
}

function drawPosition({ centre = [0, 0], radius }: NonNullable<SensorMap["area"]>, random: Random): Position {
  const distance = radius * Math.sqrt(random.uniform());
  const angle = 2 * Math.PI * random.uniform();
  return [centre[0] + distance * Math.cos(angle), centre[1] + distance * Math.sin(angle)];
}

/**
 * The scenario with each sensor's own SNR. Its map keeps the positions and has no more path loss, so placing it again
 * changes nothing. An `area` is placed only if there is a `seed` to draw the positions from.
 */
export function placed(scenario: FullScenario, seed?: number): FullScenario {
  const { map, actual, channels } = scenario;
  if (!map) return scenario;
  const { primary, exponent, referenceDistance, area } = map;
  let { positions } = map;
  if (area && seed !== undefined) {
    const random = randomFor("placement", seed);
    positions = Array.from({ length: scenario.sensors }, () => drawPosition(area, random));
  }
  if (!positions) return scenario;
  const gains = positions.map(
    (each) => Math.max(1, distanceBetween(each, primary) / referenceDistance) ** -exponent,
  );
  const weakest = 10 ** (-LIMITS.snrDb / 10);
  const received = (snr: BySensor): number[] =>
    gains.map((gain, sensor) => Math.max(weakest, gain * ofSensor(snr, sensor)));
  return {
    ...scenario,
    snr: received(scenario.snr),
    ...(actual?.snr !== undefined && { actual: { ...actual, snr: received(actual.snr) } }),
    ...(typeof channels === "object" && {
      channels: channels.map((channel) => ({ ...channel, snr: received(channel.snr) })),
    }),
    map: { primary, exponent: 0, referenceDistance, positions },
  };
}

/** For what belongs to one design, such as its thresholds. */
export function checkOnePlacement({ map }: FullScenario): void {
  const rule = "replaced by map.positions here, since each placement has its own design";
  if (map?.area) throw mustBe("map.area", rule, map.area);
}
