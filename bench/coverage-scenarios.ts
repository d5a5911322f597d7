/** Seeded random scenarios that the exact method can evaluate, and that combine signals, fading and biases. */
import type { Scenario } from "ordered-sensing";

const SCHEMES = [
  ...["block-map", "ordered-map", "ordered-map-tight", "dp", "dp-optimal", "unordered"],
  ...["or", "and", "majority", "chair-varshney", "equal-gain", "soft-combining", "censoring"],
] as const;

const EFFECTS = [
  { rayleigh: true },
  { nakagami: 2 },
  { rice: 3 },
  { shadowingDb: 6 },
  { rayleigh: true, shadowingDb: 4 },
];

export interface Case {
  readonly scenario: Scenario;
  /** A bias at which both errors are common, and one that makes one of them rare. */
  readonly mildBias: number;
  readonly extremeBias: number;
  /** A target that plain slots can count, and one that needs importance sampling. */
  readonly commonTarget: Scenario["target"];
  readonly rareTarget: Scenario["target"];
}

/** The same case for the same number. */
export function randomCase(number: number): Case {
  let state = Math.imul(number + 1, 0x9e3779b9);
  const uniform = (low: number, high: number): number => {
    state = Math.imul(state ^ (state >>> 15), 0x2c1b3c6d) + 0x6d2b79f5;
    return Number((low + ((high - low) * (state >>> 0)) / 2 ** 32).toFixed(6));
  };
  const pick = <Value>(...values: Value[]): Value => values[Math.floor(uniform(0, values.length - 1e-6))];
  const [sensors, samples] = [pick(1, 2, 3, 4, 6, 10, 20), pick(1, 2, 3, 8, 30)];
  const signal = pick("gaussian", "mean-shift", "deterministic");
  const scenario = {
    scheme: pick(...SCHEMES),
    signal,
    sensors,
    samples,
    maxReports: Math.min(sensors, pick(1, 2, 4, 6)),
    snrDb: Number((uniform(-8, 6) - (signal === "mean-shift" ? 7 : 4) * Math.log10(samples)).toFixed(2)),
    priorFree: pick(0.5, 0.5, 0.3, 0.8),
    ...pick({}, {}, { propagation: pick(...EFFECTS) }, { actual: pick(...EFFECTS) }),
    ...(sensors <= 6 && pick({}, {}, { fading: { participation: pick(0.7, 0.95) } })),
  } as Scenario;
  const rate = pick("falseAlarm", "falseAlarm", "miss");
  return {
    scenario,
    mildBias: uniform(-1, 1),
    extremeBias: pick(-1, -1, 1) * uniform(3, 12),
    commonTarget: { [rate]: pick(0.1, 0.03, 0.01, 0.003) },
    rareTarget: { [rate]: pick(1e-4, 1e-6, 1e-8) },
  };
}
