import { mustBe } from "../input/input-error.js";
import type { Loose } from "../input/loose.js";
import { keys, oneOf, validated } from "../input/validation.js";
import { BUSY, FREE, STATE_NAMES } from "../model/channel.js";
import { LIMITS } from "../model/limits.js";
import { resolveScenario } from "../model/resolve-scenario.js";
import type { ScenarioInput } from "../model/scenario.js";
import { sensingTime } from "../model/slot.js";
import { Random } from "../numerics/random.js";
import { type ContentionListener, contend, type Heard } from "../schemes/access/contend.js";
import { KnownContenders } from "../schemes/access/known-contenders.js";
import { protocolOf } from "../schemes/access/protocols.js";
import { fuse } from "../schemes/fuse.js";
import { firstCentre } from "./first-centre.js";
import { seedSchema } from "./options.js";
import { SampleDraws } from "./simulation/sensor-draws.js";

/** One slot, from the samples to the decision. `sensors` and `steps` are rows for tables and charts. */
export interface Trace {
  truth: "free" | "busy";
  decision: "free" | "busy";
  /** Each sensor's N samples, in units of the noise's standard deviation. */
  samples: number[][];
  /** `present` is false for a sensor that fading kept out of the slot. */
  sensors: { sensor: number; llr: number; present: boolean }[];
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
}

const optionsSchema = keys({ truth: oneOf(STATE_NAMES), seed: seedSchema });

const finiteOrNull = (threshold: number): number | null => (Number.isFinite(threshold) ? threshold : null);

/**
 * Plays one slot by the literal route: N samples at each of the M sensors, their LLRs, and the reports in order.
 * With `channels` it plays the first.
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
  const centre = await firstCentre(scenario);
  const state = truth === "free" ? FREE : BUSY;
  const source = new SampleDraws(centre.scenario, centre.network, state);
  const samples: number[][] = [];
  source.onSamples = (drawn) => samples.push(Array.from(drawn));
  source.drawSlot(new Random(seed, state));

  const steps: Trace["steps"] = [];
  const ticks: NonNullable<Trace["ticks"]> = [];
  const { access, slot } = full;
  let delay = 0;
  const listener: ContentionListener = {
    onTick: (magnitude, heard) => {
      delay += access?.tick ?? 0;
      ticks.push({ tick: ticks.length + 1, time: sensingTime(slot, steps.length, delay), magnitude, heard });
      if (heard === "several" && access?.protocol === "timer") delay += slot.report;
    },
    onReport: (rule, llr, sensor) => {
      const stage = steps.length + 1;
      const [freeBelow, busyAbove] = [rule.freeBelow, rule.busyAbove].map(finiteOrNull);
      steps.push({
        stage,
        time: sensingTime(slot, stage, delay),
        sensor,
        llr,
        sum: rule.sum,
        freeBelow,
        busyAbove,
      });
    },
  };
  const { decision } = access
    ? contend(
        centre,
        protocolOf(centre, access),
        source.present,
        new KnownContenders(centre).fill(source.present, source.llrs),
        listener,
      )
    : fuse(centre, source.present, source.llrs, listener);
  const present = new Set(source.present);
  const sensors = Array.from(source.llrs, (llr, sensor) => ({ sensor, llr, present: present.has(sensor) }));
  return { truth, decision: STATE_NAMES[decision], samples, sensors, steps, ...(access && { ticks }) };
}
