/** Slots of a scenario's real world, for a user to run a centre or a rule of their own on. */
import * as z from "zod";
import { mustBe } from "../input/input-error.js";
import type { Spelled } from "../input/loose.js";
import { keys, validated, wholeFrom, written } from "../input/validation.js";
import { BUSY, FREE, forBoth, STATE_NAMES, type State } from "../model/channel.js";
import { channelsOf } from "../model/channel-sequence.js";
import { LIMITS } from "../model/limits.js";
import { Network } from "../model/network.js";
import { resolveRequest } from "../model/resolve-scenario.js";
import type { FullScenario, Scenario } from "../model/scenario.js";
import { placed } from "../model/world/map.js";
import { ReportChannel } from "../model/world/report-channel.js";
import { randomFor, seedOfPart } from "../model/world/streams.js";
import { nextState } from "../model/world/traffic.js";
import { World } from "../model/world/world.js";
import { checkScheme } from "../schemes/check-scheme.js";
import { FusionCentre } from "../schemes/fusion-centre.js";
import { seedSchema } from "./options.js";

type StateName = "free" | "busy";

/** One slot of the real world. */
export interface DrawnSlot {
  truth: StateName;
  /** By sensor: its LLR as the centre would get it, lies and bit errors included. NaN if it is absent or lost. */
  llrs: number[];
  /** With `actual.reportLoss` or `actual.bitErrorRate`: the LLRs before the report channel. Pass them to `centre.run`. */
  sent?: number[];
  /** With `actual.attack`: the sensors that lie in this slot. */
  attackers?: number[];
  /** With `map.area`: where the sensors stand. Each placement lasts for an equal share of the slots. */
  positions?: number[][];
}

/** The options of {@link drawSlots}. */
export interface DrawOptions<Name extends string = never> {
  /** How many to draw: a million by default, or as many as there are true states. */
  slots?: number;
  /** 1 by default. */
  seed?: number;
  /** The true state of every slot, or of each in turn. By default it follows `traffic`, or else the prior. */
  truth?: Spelled<StateName, Name> | (object & Iterable<string>);
}

const isIterable = (value: unknown): boolean =>
  typeof value === "object" && value !== null && Symbol.iterator in value;
const optionsSchema = keys({
  slots: wholeFrom(0, LIMITS.slots),
  seed: seedSchema,
  truth: z.custom<DrawOptions["truth"]>(
    (value) => value === "free" || value === "busy" || isIterable(value),
    {
      error: '"free", "busy" or a list of those',
    },
  ),
});

function* statesOf(
  { priorFree, traffic }: FullScenario,
  seed: number,
  truth: DrawOptions["truth"],
): Generator<State> {
  if (typeof truth === "object") {
    let slot = 0;
    for (const name of truth) {
      if (name !== "free" && name !== "busy") throw mustBe(`truth[${slot}]`, '"free" or "busy"', name);
      yield name === "free" ? FREE : BUSY;
      slot++;
    }
    return;
  }
  const random = randomFor("states", seed);
  const onPrior = (): State => (random.uniform() < priorFree ? FREE : BUSY);
  for (let state = onPrior(); ; state = traffic ? nextState(traffic, state, random) : onPrior()) {
    yield truth === undefined ? state : truth === "free" ? FREE : BUSY;
  }
}

/** Draws the slots of one placement. */
function drawerFor(scenario: FullScenario, seed: number): (slot: number, truth: State) => DrawnSlot {
  const { actual, sensors } = scenario;
  // Only bit errors depend on the scheme, which says what a report is made of.
  const centre = actual?.bitErrorRate ? new FusionCentre(scenario) : undefined;
  const network = centre?.sensing ?? new Network(scenario);
  const worlds = forBoth((truth) => new World(scenario, network, truth, seed));
  const channel = new ReportChannel(scenario, centre?.format ?? "real", FREE, seed);
  const absent = Array.from({ length: sensors }, () => Number.NaN);
  return (slot, truth) => {
    const world = worlds[truth];
    world.drawSlot(slot);
    const llrs = absent.slice();
    for (const sensor of world.present) llrs[sensor] = world.llrs[sensor];
    const drawn: DrawnSlot = { truth: STATE_NAMES[truth], llrs };
    if (actual?.attack) drawn.attackers = [...world.attackers];
    if (!channel.hasFaults) return drawn;
    channel.startSlot(slot);
    drawn.sent = llrs.slice();
    for (const sensor of world.present)
      llrs[sensor] = channel.carry(llrs[sensor], sensor, centre?.threshold ?? 0);
    return drawn;
  };
}

function* slotsOf(
  scenario: FullScenario,
  states: Iterable<State>,
  slots: number,
  seed: number,
): Generator<DrawnSlot> {
  const placements = scenario.map?.placements;
  let placement = -1;
  let here = scenario;
  let draw = drawerFor(scenario, seed);
  let slot = 0;
  if (slots === 0) return;
  for (const truth of states) {
    if (placements && Math.floor((slot * placements) / slots) > placement) {
      placement = Math.floor((slot * placements) / slots);
      here = placed(scenario, seedOfPart(seed, placement));
      draw = drawerFor(here, seed);
    }
    const drawn = draw(slot, truth);
    if (placements) drawn.positions = here.map?.positions?.map((position) => [...position]);
    yield drawn;
    if (++slot === slots) return;
  }
}

/**
 * Draws slots from a scenario's real world, one at a time as they are asked for, at a cost that does not depend on N.
 * The same seed gives the same slots for any scheme. With `channels` they are the first channel's.
 *
 * @example
 * const centre = await design(scenario);
 * let errors = 0;
 * for (const { truth, llrs } of drawSlots(scenario, { slots: 1e5 })) if (centre.run(llrs).decision !== truth) errors++;
 */
export function drawSlots<Name extends string = never, Truth extends string = never>(
  scenario: Spelled<Scenario, Name> = {},
  options: DrawOptions<Truth> = {},
): Generator<DrawnSlot> {
  const request = resolveRequest(scenario);
  const { truth, seed = 1, slots } = validated(optionsSchema, options, "the options");
  const [channel] = channelsOf(request.scenario);
  if (channel.sensors > LIMITS.separateSensors) {
    throw mustBe("sensors", `at most ${written(LIMITS.separateSensors)} when each is drawn`, channel.sensors);
  }
  if (channel.actual?.bitErrorRate && request.goal?.target) {
    const rule =
      "tuned first with actual.bitErrorRate, since a vote depends on it: draw from centre.scenario";
    throw mustBe("target", rule, request.goal.target);
  }
  if (channel.actual?.bitErrorRate) checkScheme(channel);
  const count = slots ?? (Array.isArray(truth) ? truth.length : 1e6);
  return slotsOf(channel, statesOf(channel, seed, truth), count, seed);
}
