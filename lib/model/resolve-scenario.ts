/** Checks a scenario, and fills in the paper's defaults. */

import { InputError, mustBe, quote } from "../input/input-error.js";
import { stated } from "../input/stated.js";
import { validated, written } from "../input/validation.js";
import { resolveAccess } from "./access.js";
import { type Goal, goalOf } from "./goal.js";
import { LIMITS } from "./limits.js";
import { resolveQuantiser } from "./quantiser/keys.js";
import type {
  Actual,
  BySensor,
  Channel,
  Costs,
  FullScenario,
  Link,
  LinkBudget,
  Scenario,
  Slot,
} from "./scenario.js";
import { scenarioSchema } from "./scenario-schema.js";
import { resolveSignal, trueEffects } from "./signals/keys.js";
import { reportsThatFit } from "./slot.js";
import { resolveAttack } from "./world/attack.js";
import { resolveMap } from "./world/map.js";
import type { Sharing } from "./world/sharing.js";
import { shareFree } from "./world/traffic.js";

const SLOT: Slot = { duration: 1, sensing: 0.2, report: 0.1 };
const LINK: Link = { rate: 1, success: 1, successInCollision: 0 };
const BUDGET: LinkBudget = { bits: 20, bandwidth: 50e3, duration: 0.5e-3, snrGap: 2, snr: 5, meanGain: 1 };
const COSTS: Costs = {
  primaryEnergy: 0,
  secondaryEnergy: 0,
  collision: 0,
  silentWhenFree: 0,
  silentWhenBusy: 0,
};

function filled<Values extends object>(defaults: Values, given: Partial<Values> = {}): Values {
  return { ...defaults, ...stated(given) };
}

function linearSnr({ snr, snrDb }: Pick<Scenario, "snr" | "snrDb">, prefix: string): BySensor | undefined {
  if (snrDb === undefined) return snr;
  if (snr !== undefined) {
    const got = `${quote(snr)} and ${quote(snrDb)}`;
    throw new InputError(`give ${prefix}snr or ${prefix}snrDb, not both (got ${got})`);
  }
  const linear = (decibels: number): number => 10 ** (decibels / 10);
  return typeof snrDb === "number" ? linear(snrDb) : snrDb.map(linear);
}

/** The keys that hold a list with an entry for each sensor. */
export function sensorLists(given: Scenario): [field: string, list: readonly unknown[]][] {
  const channels = typeof given.channels === "object" ? given.channels : [];
  return Object.entries({
    snr: given.snr,
    snrDb: given.snrDb,
    "fading.participation": given.fading?.participation,
    "fading.meanGain": given.fading?.meanGain,
    "actual.snr": given.actual?.snr,
    "actual.snrDb": given.actual?.snrDb,
    "map.positions": given.map?.positions,
    "sharing.snrDb": given.sharing?.snrDb,
    ...Object.fromEntries(
      channels.flatMap(({ snr, snrDb }, i) => [
        [`channels[${i}].snr`, snr],
        [`channels[${i}].snrDb`, snrDb],
      ]),
    ),
  }).filter((entry): entry is [string, number[]] => Array.isArray(entry[1]));
}

function countSensors(given: Scenario): number {
  const lists = sensorLists(given);
  const sensors = given.sensors ?? lists[0]?.[1].length ?? 10;
  for (const [field, { length }] of lists) {
    if (length !== sensors) {
      throw new InputError(`${field} must have one entry for each of the ${sensors} sensors (got ${length})`);
    }
  }
  return sensors;
}

/** A value that follows from another key. It may be given too only if it agrees, as it does in a result's scenario. */
function derived(field: string, given: number | undefined, value: number, source: string): number {
  if (given === undefined || Math.abs(given - value) <= 1e-9 * value) return value;
  throw mustBe(field, `left out with ${source}, which makes it ${Number(value.toPrecision(6))}`, given);
}

function resolveSlot(given: Partial<Slot> = {}, samples: number): Slot {
  const slot = filled(SLOT, given);
  if (slot.sampleRate === undefined) return slot;
  return {
    ...slot,
    sensing: derived("slot.sensing", given.sensing, samples / slot.sampleRate, "slot.sampleRate"),
  };
}

function checkAtMost(sensors: number, limit: number, key: string): void {
  if (sensors > limit) throw mustBe("sensors", `at most ${written(limit)} with ${key}`, sensors);
}

function countReports(given: number | undefined, sensors: number, slot: Slot): number {
  const fit = reportsThatFit(slot);
  if (fit < 1) {
    throw mustBe("slot.sensing + slot.report", `at most slot.duration, so that a report fits`, slot);
  }
  const reports = given ?? Math.min(fit, sensors);
  if (reports > sensors) throw mustBe("maxReports", `at most ${sensors}, the number of sensors`, reports);
  if (reports > fit) throw mustBe("maxReports", `at most ${fit} to fit the slot`, reports);
  if (reports > LIMITS.maxReports) {
    throw mustBe("maxReports", `set to at most ${LIMITS.maxReports} when more would fit the slot`, reports);
  }
  return reports;
}

function resolveLink(given: Partial<Link> | undefined, field: string): Link {
  const link = filled(LINK, given);
  if (link.successInCollision > link.success) {
    const rule = `at most ${field}.success, ${link.success}`;
    throw mustBe(`${field}.successInCollision`, rule, link.successInCollision);
  }
  return link;
}

function resolveFading({
  participation,
  ...budget
}: NonNullable<Scenario["fading"]>): FullScenario["fading"] {
  if (participation === undefined) return filled(BUDGET, budget);
  if (Object.values(budget).some((value) => value !== undefined)) {
    const got = `${quote(participation)} and ${quote(budget)}`;
    throw new InputError(`give fading.participation or a link budget, not both (got ${got})`);
  }
  return { participation };
}

function checkDecorrelation(given: Scenario, sensors: number): void {
  const field = "actual.decorrelationDistance";
  const distance = given.actual?.decorrelationDistance;
  if (distance === undefined) return;
  const { shadowingDb, shadowingCorrelation } = trueEffects(given);
  if (!given.map || shadowingDb === undefined) {
    throw mustBe(
      field,
      "given together with a map, and actual.shadowingDb or propagation.shadowingDb",
      distance,
    );
  }
  if (shadowingCorrelation) {
    throw new InputError(
      `give ${field} or actual.shadowingCorrelation, not both (got ${distance} and ${shadowingCorrelation})`,
    );
  }
  checkAtMost(sensors, LIMITS.correlatedSensors, field);
}

function resolveActual(given: NonNullable<Scenario["actual"]>, sensors: number): Actual {
  if (given.llrRange !== undefined && given.llrBits === undefined) {
    throw mustBe("actual.llrRange", "given together with actual.llrBits", given.llrRange);
  }
  const { snrDb: _, ...rest } = given;
  const attack = given.attack && resolveAttack(given.attack, sensors);
  return filled<Actual>({}, { ...rest, snr: linearSnr(given, "actual."), attack });
}

function resolveSharing(given: Partial<Sharing>, sensors: number): Sharing {
  checkAtMost(sensors, LIMITS.sharingSensors, "sharing");
  return filled<Sharing>({ policy: "round-robin", snrDb: 10 }, given);
}

function resolveChannels({ channels, traffic }: Scenario, usual: Channel): FullScenario["channels"] {
  if (traffic && channels !== 1) {
    const why = "since a belief for each channel would also have to choose which to sense";
    throw mustBe("channels", `left out with traffic, ${why}`, channels);
  }
  if (typeof channels !== "object") return channels;
  return channels.map((channel, i) =>
    filled(usual, { priorFree: channel.priorFree, snr: linearSnr(channel, `channels[${i}].`) }),
  );
}

function withDefaults(given: Scenario): FullScenario {
  const { traffic } = given;
  const priorFree = traffic
    ? derived("priorFree", given.priorFree, shareFree(traffic), "traffic")
    : (given.priorFree ?? 0.5);
  const samples = given.samples ?? 3;
  const snr = linearSnr(given, "") ?? 2;
  const sensors = countSensors(given);
  const slot = resolveSlot(given.slot, samples);
  checkDecorrelation(given, sensors);
  const votes = given.votes === "best" ? Math.ceil(sensors / 2) : given.votes;
  return {
    sensors,
    maxReports: countReports(given.maxReports, sensors, slot),
    samples,
    snr,
    ...resolveSignal(given),
    priorFree,
    slot,
    scheme: given.scheme ?? "dp",
    objective: given.objective ?? "error",
    reportCost: given.reportCost ?? 0.0001,
    primaryWeight: given.primaryWeight ?? 0.5,
    busyBias: given.busyBias ?? 0,
    ...filled(
      {},
      {
        votes,
        sendRate: given.sendRate,
        posterior: given.posterior,
        lookAhead: given.lookAhead,
        clip: given.clip,
      },
    ),
    links: {
      primary: resolveLink(given.links?.primary, "links.primary"),
      secondary: resolveLink(given.links?.secondary, "links.secondary"),
    },
    costs: filled(COSTS, given.costs),
    ...(given.fading && { fading: resolveFading(given.fading) }),
    ...(given.actual && { actual: resolveActual(given.actual, sensors) }),
    ...(given.access && { access: resolveAccess(given.access, slot.report) }),
    ...(given.channels && { channels: resolveChannels(given, { priorFree, snr }) }),
    ...(given.quantiser && { quantiser: resolveQuantiser(given.quantiser, given.actual?.llrBits) }),
    ...(given.map && { map: resolveMap(given.map, sensors) }),
    ...(traffic && { traffic: { ...traffic, memory: traffic.memory ?? true } }),
    ...(given.sharing && { sharing: resolveSharing(given.sharing, sensors) }),
  };
}

/**
 * The scenario with every default filled in, or an InputError for its first fault. If it has a goal, the scenario
 * is where tuning starts: with no bias, and with a majority for the best votes.
 */
export function resolveRequest(input: unknown): { scenario: FullScenario; goal?: Goal } {
  const given = validated(scenarioSchema, input, "the scenario");
  return { scenario: withDefaults(given), goal: goalOf(given) };
}

export function resolveScenario(input: unknown): FullScenario {
  return resolveRequest(input).scenario;
}
