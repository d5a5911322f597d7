import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { evaluate, stopRegions, traceSlot } from "../../dist/index.js";
import { resolveScenario } from "../../dist/model/resolve-scenario.js";
import { FusionCentre } from "../../dist/schemes/fusion-centre.js";
import { fuse } from "../../dist/schemes/slot/fuse.js";
import { expectWithin } from "../support/agreement.js";
import { priorThreshold, range, rho, sum } from "../support/oracle.js";
import { between, runs, scenarios } from "../support/scenarios.js";

const SCHEMES = ["block-map", "ordered-map", "ordered-map-tight"];

const byMagnitude = (sensors) => sensors.toSorted((a, b) => Math.abs(b.llr) - Math.abs(a.llr));

/** The true log-odds of busy after the K strongest of these sensors have reported. */
function blockStatistic(scenario, present) {
  const ranked = byMagnitude(present);
  const [heard, silent] = [ranked.slice(0, scenario.maxReports), ranked.slice(scenario.maxReports)];
  const silence = silent.map(({ sensor }) => rho(scenario, Math.abs(heard.at(-1).llr), sensor));
  return sum(heard.map(({ llr }) => llr)) + sum(silence) - priorThreshold(scenario);
}

/** Takes the decision and the number of reports of each of the three schemes. */
function expectBlockDecision(scenario, present, [block, ordered, tight]) {
  const statistic = blockStatistic(scenario, present);
  // The library reads ρ off a table, so it may settle a near tie either way.
  if (Math.abs(statistic) > 1e-3) expect(block.decision).toBe(statistic < 0 ? "free" : "busy");
  expect([ordered.decision, tight.decision]).toEqual([block.decision, block.decision]);
  expect(block.reports).toBe(Math.min(scenario.maxReports, present.length));
  expect(tight.reports).toBeLessThanOrEqual(ordered.reports);
}

describe.each([
  ["equal sensors", {}],
  ["unequal sensors", { unequal: true, mostSensors: 10 }],
  ["equal sensors under fading", { fading: true }],
  ["unequal sensors under fading", { unequal: true, fading: true, mostSensors: 10 }],
])("with %s, both sequential rules make the block decision, the tight one never later,", (_, kind) => {
  test("on slots drawn from raw samples", async () => {
    const property = fc.asyncProperty(scenarios(kind), async (scenario) => {
      for (const seed of range(20)) {
        const options = { seed, truth: seed % 2 ? "busy" : "free" };
        const traces = await Promise.all(
          SCHEMES.map((scheme) => traceSlot({ ...scenario, scheme }, options)),
        );
        const present = traces[0].sensors.filter((sensor) => sensor.present);
        const endings = traces.map(({ decision, steps }) => ({ decision, reports: steps.length }));
        expectBlockDecision(scenario, present, endings);
        const strongest = byMagnitude(present).slice(0, scenario.maxReports);
        expect(traces[0].steps.map(({ sensor }) => sensor)).toEqual(strongest.map(({ sensor }) => sensor));
      }
    });
    await fc.assert(property, runs(20));
  });

  test("on slots whose later reports are as large and as contrary as they can be", () => {
    const property = fc.property(scenarios(kind), fc.nat(), (scenario, seed) => {
      const centres = SCHEMES.map((scheme) => new FusionCentre(resolveScenario({ ...scenario, scheme })));
      const floorOf = (sensor) =>
        scenario.signal === "gaussian"
          ? (scenario.samples / 2) * Math.log1p(scenario.snr[sensor] ?? scenario.snr)
          : Infinity;
      const slots = fc.tuple(between(0.02, 5), between(0.3, 1), fc.nat(8), fc.boolean(), fc.nat(30));
      for (const [top, drop, turn, startsBusy, shift] of fc.sample(slots, { seed, numRuns: 150 })) {
        const llrs = range(scenario.sensors).map((sensor) => {
          const place = (sensor + shift) % scenario.sensors;
          const size = top * (place < turn ? 1 : drop) * (1 - 1e-6 * place);
          return place < turn === startsBusy
            ? size
            : -Math.min(size, floorOf(sensor) * (1 - 1e-6 * (place + 1)));
        });
        const present = range(scenario.sensors).filter((sensor) => !kind.fading || (sensor + shift) % 4 > 0);
        const endings = centres
          .map((centre) => fuse(centre, present, llrs))
          .map(({ decision, reports }) => ({ decision: ["free", "busy"][decision], reports }));
        expectBlockDecision(
          scenario,
          present.map((sensor) => ({ sensor, llr: llrs[sensor] })),
          endings,
        );
      }
    });
    fc.assert(property, runs(20));
  });

  test("and so count the same errors in a simulation", async () => {
    const property = fc.asyncProperty(scenarios(kind), async (scenario) => {
      const options = { method: "monte-carlo", slots: 4000, threads: 1 };
      const results = await Promise.all(SCHEMES.map((scheme) => evaluate({ ...scenario, scheme }, options)));
      for (const name of ["falseAlarmProbability", "missProbability"]) {
        expect(new Set(results.map(({ metrics }) => metrics[name].value)).size, name).toBe(1);
      }
    });
    await fc.assert(property, runs(20));
  });
});

test.each([[2], [[0.5, 1, 2, 2, 3, 8]]])(
  "at K = M the thresholds are Blum and Sadler's, for SNR %j",
  async (snr) => {
    for (const seed of range(20)) {
      const scenario = { sensors: 6, snr, priorFree: 0.7, scheme: "ordered-map" };
      const { steps } = await traceSlot(scenario, { seed, truth: seed % 2 ? "busy" : "free" });
      for (const { stage, llr, freeBelow, busyAbove, sum: soFar } of steps) {
        expectWithin(freeBelow, Math.log(7 / 3) - (6 - stage) * Math.abs(llr), 1e-9);
        expectWithin(busyAbove, Math.log(7 / 3) + (6 - stage) * Math.abs(llr), 1e-9);
        expectWithin(soFar, sum(steps.slice(0, stage).map((step) => step.llr)), 1e-12);
        expect(soFar < freeBelow || soFar > busyAbove).toBe(stage === steps.length);
      }
    }
  },
);

describe("with K below M", () => {
  const scenario = { sensors: 20, maxReports: 5, priorFree: 0.4 };
  const floor = 1.5 * Math.log(3);
  const span = (from, to) => range(1000).map((step) => from + ((to - from) * (step + 1)) / 1000);
  const silence = (v) => 15 * rho(scenario, v);

  /** `reach` gives the most that the block statistic can still rise and fall, with r reports to come. */
  async function expectThresholds(scheme, reach) {
    const rows = await stopRegions({ ...scenario, scheme }, [0.3, 1.2, 2, 3]);
    expect(rows).toHaveLength(20);
    for (const { stage, magnitude: u, declareFreeAbove, declareBusyBelow } of rows) {
      const [rise, fall] = stage < 5 ? reach(5 - stage, u) : [silence(u), -silence(u)];
      const now = (20 - stage) * rho(scenario, u);
      expectWithin(Math.log(1 / declareFreeAbove - 1), now - rise, 0.02, `free at ${stage}, ${u}`);
      expectWithin(Math.log(1 / declareBusyBelow - 1), now + fall, 0.02, `busy at ${stage}, ${u}`);
    }
  }

  test("the thresholds of ordered-map are the paper's", () =>
    expectThresholds("ordered-map", (r, u) => {
      const silences = [0, ...span(0, u).map(silence)];
      return [r * u + Math.max(...silences), r * u - Math.min(...silences)];
    }));

  test("the tight thresholds are the extremes that the remaining reports can reach", () =>
    expectThresholds("ordered-map-tight", (r, u) => {
      const rise = (r - 1) * u + Math.max(0, ...span(0, u).map((v) => v + silence(v)));
      const lowest = Math.min(u, floor);
      const negative = -(r - 1) * lowest + Math.min(0, ...span(0, lowest).map((v) => silence(v) - v));
      const positive = u > floor ? span(floor, u).map((v) => r * v + silence(v)) : [];
      return [rise, -Math.min(negative, ...positive)];
    }));
});
