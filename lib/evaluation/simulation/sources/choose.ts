/** Picks the quickest sampler that is right for a scenario. Drawing every sensor is always right. */
import { platform } from "#platform";
import { forBoth, type Pair, type State } from "../../../model/channel.js";
import { type FullScenario, isPlainData, sharedValue } from "../../../model/scenario.js";
import { fillTables } from "../../../model/signals/laws-in-steps.js";
import { participationOf } from "../../../model/world/participation.js";
import { hasProperties } from "../../../model/world/properties.js";
import { ReportChannel } from "../../../model/world/report-channel.js";
import { commonLaw } from "../../../model/world/true-laws.js";
import { LiteralWorld, World } from "../../../model/world/world.js";
import type { Work } from "../../../numerics/work.js";
import { schemeOf } from "../../../schemes/catalogue.js";
import type { FusionCentre } from "../../../schemes/fusion-centre.js";
import { knownSource } from "../../../schemes/slot/known-source.js";
import { asReceived } from "../../../schemes/slot/run-slot.js";
import type { ReportSource } from "../../../schemes/slot/source.js";
import type { FullOptions } from "../../options.js";
import { AttackedSource } from "./attacked-source.js";
import { EqualSource } from "./equal-source.js";
import { UnequalSource } from "./unequal-source.js";

/** So many samples take about a tenth of a second to draw. */
const SAMPLES_A_MOMENT = 5e6;

export interface Drawing {
  /** "paired" draws every sensor, so that any two schemes meet the same slots. */
  readonly sampling: FullOptions["sampling"] | "paired";
  readonly seed: number;
  /** Whether the caller will ask who sent each report. */
  readonly perSensor?: boolean;
  /** For importance sampling: in each state, the share of the slots that its pilot run gave to each proposal. */
  readonly shares?: Pair<readonly number[]>;
}

function needsSenders(scenario: FullScenario, { perSensor }: Omit<Drawing, "seed">): boolean {
  return Boolean(perSensor || scenario.sharing || !schemeOf(scenario).isThresholdRule);
}

export function samplerFor(
  scenario: FullScenario,
  drawing: Omit<Drawing, "seed">,
): "equal" | "unequal" | "world" {
  const isRanked = schemeOf(scenario).order === "ranked";
  const isFree = drawing.sampling === "fast" || drawing.sampling === "importance";
  if (!isRanked || !isFree || !hasProperties(scenario, "independent", "rankedByLlr")) return "world";
  if (!hasProperties(scenario, "honest")) return AttackedSource.suits(scenario) ? "equal" : "world";
  if (!hasProperties(scenario, "identical")) return UnequalSource.suits(scenario) ? "unequal" : "world";
  const takePartAlike = sharedValue(participationOf(scenario)) !== undefined;
  return takePartAlike || !needsSenders(scenario, drawing) ? "equal" : "world";
}

/** Fills the tables of the true laws that a sampler reads, which under noise uncertainty can take seconds. */
export function* prepareSampler({ scenario, network }: FusionCentre, drawing: Drawing): Work<void> {
  if (samplerFor(scenario, drawing) !== "equal") return;
  yield* fillTables(forBoth((truth) => commonLaw(scenario, network.laws[0], truth)));
}

/** Whether one slot takes so long that it must be drawn on a thread of its own, which can be ended at once. */
export function hasSlowSlots(scenario: FullScenario, { sampling }: Drawing): boolean {
  const isSlow = sampling === "literal" && scenario.sensors * scenario.samples > SAMPLES_A_MOMENT;
  return isSlow && isPlainData(scenario) && platform.usableThreads(2) > 1;
}

function sensorsOf(centre: FusionCentre, truth: State, drawing: Drawing): ReportSource {
  const { scenario, sensing } = centre;
  const { seed, sampling } = drawing;
  const sampler = samplerFor(scenario, drawing);
  const Equal = hasProperties(scenario, "honest") ? EqualSource : AttackedSource;
  if (sampler === "equal") return new Equal(centre, truth, seed, needsSenders(scenario, drawing));
  if (sampler === "unequal") return new UnequalSource(centre, truth, seed);
  const Drawn = sampling === "literal" ? LiteralWorld : World;
  return knownSource(centre, new Drawn(scenario, sensing, truth, seed));
}

/** The reports that reach the centre in simulated slots of one state. */
export function simulatedSource(
  centre: FusionCentre,
  truth: State,
  drawing: Drawing,
  sensors: ReportSource = sensorsOf(centre, truth, drawing),
): ReportSource {
  const channel = new ReportChannel(centre.scenario, centre.format, truth, drawing.seed);
  return asReceived(centre, sensors, channel.hasFaults ? channel : undefined);
}
