/** Random scenarios for property tests. Values come from even grids, since fast-check's doubles crowd round 0. */
import fc from "fast-check";

/** A slot in which a hundred reports fit. */
export const ROOMY_SLOT = { duration: 1, sensing: 0.2, report: 0.008 };

export const between = (low: number, high: number) =>
  fc.noBias(fc.integer({ min: 0, max: 1000 })).map((step) => low + ((high - low) * step) / 1000);

const snr = between(-10, 8).map((decibels) => 10 ** (decibels / 10));

const listOf = (each, length: number) => fc.array(each, { minLength: length, maxLength: length });

export function scenarios({ mostSensors = 20, unequal = false, fading = false } = {}) {
  return fc.noBias(fc.integer({ min: unequal ? 2 : 1, max: mostSensors })).chain((sensors) =>
    fc.record({
      sensors: fc.constant(sensors),
      maxReports: fc.noBias(fc.integer({ min: 1, max: Math.min(8, sensors) })),
      samples: fc.constantFrom(1, 2, 3, 4, 7, 12),
      snr: unequal ? listOf(snr, sensors) : snr,
      signal: fc.constantFrom("gaussian", "gaussian", "mean-shift"),
      priorFree: between(0.1, 0.9),
      ...(fading && {
        fading: fc.record({ participation: fc.oneof(between(0.2, 1), listOf(between(0, 1), sensors)) }),
      }),
    }),
  );
}

/** The keys that set what a programme minimises. */
export const objectives = fc.record({
  objective: fc.constantFrom("error", "throughput"),
  reportCost: fc.constantFrom(0, 1e-4, 1e-3, 0.02),
  primaryWeight: between(0.1, 0.9),
});

/** A scenario in which every term of the four λ has its own value. */
export const EVERY_COST = {
  objective: "throughput",
  primaryWeight: 0.6,
  reportCost: 0.002,
  slot: { duration: 2, sensing: 0.3, report: 0.15 },
  links: {
    primary: { rate: 1.3, success: 0.95, successInCollision: 0.2 },
    secondary: { rate: 1.7, success: 0.9, successInCollision: 0.1 },
  },
  costs: {
    primaryEnergy: 0.03,
    secondaryEnergy: 0.05,
    collision: 0.11,
    silentWhenFree: 0.07,
    silentWhenBusy: 0.02,
  },
};

/** The same cases on every run. A failure is reported as found, since each step of shrinking would be slow. */
export const runs = (numRuns: number) => ({
  numRuns,
  seed: 1105,
  endOnFailure: true,
  includeErrorInReport: true,
});

export const laplace = (x: number): number => Math.exp(-Math.SQRT2 * Math.abs(x)) / Math.SQRT2;

/** A steady signal in Laplacian noise. Its LLR is bounded, and flat at both ends. */
export const LAPLACIAN = {
  label: "Laplacian noise",
  free: laplace,
  busy: (x: number, { snr }) => laplace(x - Math.sqrt(snr)),
};
