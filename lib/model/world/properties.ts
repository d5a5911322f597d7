/**
 * What is true of a scenario's slots. Each key declares the properties that it keeps, and an engine or a sampler says
 * which it needs. A key with no line here does not compile, and would keep none.
 */
import { type Actual, type BySensor, type FullScenario, sharedValue } from "../scenario.js";
import { trueEffects } from "../signals/keys.js";
import { hasAttackers } from "./attack.js";

/** Each property, as a message names it. */
const DESCRIPTIONS = {
  independent: "independent sensors",
  identical: "equal sensors",
  honest: "honest sensors",
  rankedByLlr: "sensors that are ranked by their LLRs",
  lossless: "reports that arrive in turn, with none lost",
  errorFree: "reports with no bit errors",
  unrounded: "reports that are not rounded",
  continuous: "evidence with a continuous law",
  memoryless: "slots that are alike and independent",
  asDesigned: "the world that the design assumes",
} as const;

export type Property = keyof typeof DESCRIPTIONS;

/** The properties that a key keeps when it is set. */
type Keeps = (scenario: FullScenario, actual: Actual) => readonly Property[];

const ALL = Object.keys(DESCRIPTIONS) as Property[];
const all: Keeps = () => ALL;

function allBut(...lost: Property[]): Property[] {
  return ALL.filter((property) => !lost.includes(property));
}

function unlessUnequal(values: BySensor | undefined): Property[] {
  return values === undefined || sharedValue(values) !== undefined ? ALL : allBut("identical");
}

function unlessShadowed(scenario: FullScenario, correlation: number | undefined): Property[] {
  return correlation && trueEffects(scenario).shadowingDb ? allBut("independent") : ALL;
}

const SCENARIO_KEYS: Record<keyof FullScenario, Keeps> = {
  sensors: all,
  maxReports: all,
  samples: all,
  snr: ({ snr }) => unlessUnequal(snr),
  signal: all,
  complex: all,
  propagation: all,
  priorFree: all,
  slot: all,
  scheme: all,
  objective: all,
  reportCost: all,
  primaryWeight: all,
  busyBias: ({ busyBias }) => (busyBias === 0 ? ALL : allBut("asDesigned")),
  votes: all,
  sendRate: all,
  posterior: all,
  links: all,
  costs: all,
  channels: all,
  lookAhead: all,
  clip: () => allBut("continuous"),
  quantiser: () => allBut("unrounded", "continuous", "rankedByLlr", "asDesigned"),
  fading: () => allBut("asDesigned"),
  actual: () => allBut("asDesigned"),
  access: () => allBut("lossless", "asDesigned"),
  map: ({ map }) => (map?.area ? allBut("identical", "memoryless", "asDesigned") : ALL),
  traffic: () => allBut("memoryless", "asDesigned"),
  sharing: () => allBut("memoryless", "asDesigned"),
};

const ACTUAL_KEYS: Record<keyof Actual, Keeps> = {
  snr: (_, { snr }) => unlessUnequal(snr),
  rayleigh: all,
  nakagami: all,
  rice: all,
  shadowingDb: all,
  noiseUncertaintyDb: all,
  shadowingCorrelation: (scenario, actual) => unlessShadowed(scenario, actual.shadowingCorrelation),
  decorrelationDistance: (scenario, actual) => unlessShadowed(scenario, actual.decorrelationDistance),
  llrBits: () => allBut("unrounded"),
  llrRange: all,
  attack: (_, { attack }) => (hasAttackers(attack) ? allBut("honest") : ALL),
  reportLoss: (_, { reportLoss }) => (reportLoss ? allBut("lossless") : ALL),
  bitErrorRate: (_, { bitErrorRate }) => (bitErrorRate ? allBut("errorFree") : ALL),
};

/** The first key of the scenario that does not keep this property. */
function keyAgainst(scenario: FullScenario, property: Property): string | undefined {
  const { actual = {} } = scenario;
  const firstOf = (values: object, lines: Partial<Record<string, Keeps>>): string | undefined =>
    Object.entries(values).find(
      ([key, value]) => value !== undefined && !lines[key]?.(scenario, actual).includes(property),
    )?.[0];
  const inActual = firstOf(actual, ACTUAL_KEYS);
  return firstOf(scenario, SCENARIO_KEYS) ?? (inActual && `actual.${inActual}`);
}

/** Why the scenario lacks one of these properties, if it does: "it needs honest sensors, and actual.attack is set". */
export function unmetNeed(scenario: FullScenario, needs: readonly Property[]): string | undefined {
  for (const property of needs) {
    const key = keyAgainst(scenario, property);
    if (key === undefined) continue;
    const fault = key.endsWith("snr") ? "differs between them" : "is set";
    return `it needs ${DESCRIPTIONS[property]}, and ${key} ${fault}`;
  }
  return undefined;
}

export function hasProperties(scenario: FullScenario, ...needs: Property[]): boolean {
  return unmetNeed(scenario, needs) === undefined;
}
