import { mustBe } from "../input/input-error.js";
import type { Loose } from "../input/loose.js";
import { finiteOrNull } from "../input/row.js";
import { keys, oneOf, validated } from "../input/validation.js";
import { BUSY, FREE, STATE_NAMES } from "../model/channel.js";
import { LIMITS } from "../model/limits.js";
import { resolveScenario } from "../model/resolve-scenario.js";
import type { ScenarioInput } from "../model/scenario.js";
import { contentionTime, sensingTime } from "../model/slot.js";
import { LiteralWorld } from "../model/world/world.js";
import type { Heard } from "../schemes/access/contention.js";
import { knownSource } from "../schemes/slot/known-source.js";
import { SlotRecord } from "../schemes/slot/record.js";
import { runSlot } from "../schemes/slot/run-slot.js";
import { firstCentre } from "./first-centre.js";
import { seedSchema } from "./options.js";
import { simulatedSource } from "./simulation/sources/choose.js";

/** One slot, from the samples to the decision. `sensors` and `steps` are rows for tables and charts. */
export interface Trace {
  truth: "free" | "busy";
  decision: "free" | "busy";
  /** Each sensor's N samples, in units of the noise's standard deviation. */
  samples: number[][];
  /** `present` is false for a sensor that fading kept out of the slot. Under attack, `lies` marks an attacker. */
  sensors: { sensor: number; llr: number; present: boolean; lies?: boolean }[];
  /**
   * The reports that were heard. The rule compares `sum` with the two thresholds, which are null where it
   * cannot stop. For the MAP schemes and `dp-optimal` it is the sum of the LLRs; for `dp`, of each rank's evidence.
   */
  steps: {
    stage: number;
    time: number;
    sensor: number;
    llr: number;
    sum: number;
    freeBelow: number | null;
    busyAbove: number | null;
  }[];
  /**
   * With `access`: each tick, the time at which it ended, the magnitude that a sensor had to reach, and how many
   * did. Under the timer, "several" is a collision, which then takes a report's time.
   */
  ticks?: { tick: number; time: number; magnitude: number; heard: Heard }[];
  /** With `actual.reportLoss`: the reports that did not arrive, and the time at which the turn of each ended. */
  lost?: { time: number; sensor: number }[];
}

const optionsSchema = keys({ truth: oneOf(STATE_NAMES), seed: seedSchema });

/**
 * Plays one slot by the literal route: N samples at each of the M sensors, their LLRs, and the reports in order.
 * With `channels` it plays the first, and with `map.area` one placement.
 *
 * @example
 * const { steps, decision } = await traceSlot({ scheme: "ordered-map" }, { truth: "busy", seed: 7 });
 */
export async function traceSlot(
  scenario: ScenarioInput = {},
  options: Loose<{ truth?: "free" | "busy"; seed?: number }> = {},
): Promise<Trace> {
  const full = resolveScenario(scenario);
  const { truth = "busy", seed = 1 } = validated(optionsSchema, options, "the options");
  if (full.sensors > LIMITS.separateSensors) {
    throw mustBe("sensors", `at most ${LIMITS.separateSensors} in a trace`, full.sensors);
  }
  if (full.sensors * full.samples > LIMITS.tracedSamples) {
    throw mustBe(
      "sensors × samples",
      `at most ${LIMITS.tracedSamples} in a trace`,
      full.sensors * full.samples,
    );
  }
  const { centre } = await firstCentre(scenario, {}, seed);
  const state = truth === "free" ? FREE : BUSY;
  const world = new LiteralWorld(centre.scenario, centre.sensing, state, seed);
  const samples: number[][] = [];
  world.onSamples = (drawn) => samples.push(Array.from(drawn));

  const steps: Trace["steps"] = [];
  const ticks: NonNullable<Trace["ticks"]> = [];
  const lost: NonNullable<Trace["lost"]> = [];
  const now = (tickCount: number): number =>
    sensingTime(full.slot, record.reports, contentionTime(full, tickCount, record.collisions));
  const record: SlotRecord = new SlotRecord(centre, {
    onTick(magnitude, heard) {
      ticks.push({ tick: ticks.length + 1, time: now(ticks.length + 1), magnitude, heard });
    },
    onArrival({ kind, sensor, llr }) {
      const time = now(ticks.length);
      if (kind === "lost" && sensor >= 0) lost.push({ time, sensor });
      if (kind !== "report") return;
      const { sum } = record.rule;
      const freeBelow = finiteOrNull(record.rule.freeBelow);
      const busyAbove = finiteOrNull(record.rule.busyAbove);
      const read = centre.quantiser?.plainLlr(llr, sensor) ?? llr;
      steps.push({ stage: record.reports, time, sensor, llr: read, sum, freeBelow, busyAbove });
    },
  });
  const source = simulatedSource(centre, state, { sampling: "literal", seed }, knownSource(centre, world));
  const decision = STATE_NAMES[runSlot(record, source, 0)];

  const present = new Set(world.present);
  const attackers = new Set(world.attackers);
  const sensors = Array.from(world.llrs, (llr, sensor) => ({
    sensor,
    llr,
    present: present.has(sensor),
    ...(full.actual?.attack && { lies: attackers.has(sensor) }),
  }));
  const trace: Trace = { truth, decision, samples, sensors, steps };
  if (full.access) trace.ticks = ticks;
  if (full.actual?.reportLoss !== undefined) trace.lost = lost;
  return trace;
}
