import { expect, test } from "vitest";
import { evaluate, InputError, sensingModel, stopRegions, thresholds, traceSlot } from "../../dist/index.js";
import { range } from "../support/oracle.js";
import { EVERY_COST } from "../support/scenarios.js";

const filledIn = (scenario) => sensingModel(scenario).scenario;
const differentSnrs = (length) => range(length).map((sensor) => 1 + sensor / length);

async function expectRefusal(attempt, message) {
  const error = await attempt.then(
    () => undefined,
    (thrown) => thrown,
  );
  expect(error).toBeInstanceOf(InputError);
  expect(error.message).toMatch(message);
  expect(error.stack).toMatch(/^.{20,300}$/);
}

test("the defaults are the paper's", () => {
  expect(filledIn({})).toMatchObject({
    sensors: 10,
    maxReports: 8,
    samples: 3,
    snr: 2,
    signal: "gaussian",
    priorFree: 0.5,
    slot: { duration: 1, sensing: 0.2, report: 0.1 },
    scheme: "dp",
    objective: "error",
    reportCost: 0.0001,
    primaryWeight: 0.5,
  });
});

test("a list sets the number of sensors, and decibels become linear", () => {
  expect(filledIn({ snrDb: [0, 10, -20] })).toMatchObject({ sensors: 3, maxReports: 3, snr: [1, 10, 0.01] });
});

test("a filled-in scenario is a valid one that means the same, and the given one is left alone", () => {
  const given = { ...EVERY_COST, snrDb: 60, fading: { bits: 8 }, actual: { snrDb: -60, llrBits: 3 } };
  const copy = structuredClone(given);
  expect(filledIn(JSON.parse(JSON.stringify(filledIn(given))))).toEqual(filledIn(given));
  expect(given).toEqual(copy);
});

test.each([
  [{ sensing: 0.3 }, 7],
  [{ sensing: 0.9 }, 1],
  [{ sensing: 0.3001 }, 6],
  [{ report: 0.008 }, 100],
  [{ duration: 1e-3, sensing: 3e-4, report: 1e-4 }, 7],
  [{ report: 0 }, 200],
])("in the slot %j there is room for %d reports from 200 sensors", (slot, reports) => {
  expect(filledIn({ sensors: 200, slot }).maxReports).toBe(reports);
});

test.each([
  [{ sensors: 5, maxReports: 6 }, "maxReports must be at most 5, the number of sensors (got 6)"],
  [{ sensors: 20, maxReports: 12 }, "maxReports must be at most 8 to fit the slot (got 12)"],
  [{ slot: { sensing: 0.95 } }, /^slot\.sensing \+ slot\.report must be at most slot\.duration/],
  [{ priorFree: 1.5 }, "priorFree must be a number above 0 and below 1 (got 1.5)"],
  [{ snr: 2, snrDb: 3 }, "give snr or snrDb, not both (got 2 and 3)"],
  [{ sensor: 4 }, /"sensor".*did you mean "sensors"/],
  [{ slot: { reprot: 0.1 } }, /"slot\.reprot".*did you mean "report"/],
  [{ scheme: "ordered_map" }, /^scheme must be one of .*"ordered-map".*\(got "ordered_map"\)$/],
  [{ sensors: 2.5 }, /^sensors must be a whole number .*\(got 2\.5\)$/],
  [{ sensors: "10" }, /^sensors .*\(got "10"\)$/],
  [{ snr: Number.NaN }, /^snr .*\(got NaN\)$/],
  [{ snr: 0 }, /^snr .*\(got 0\)$/],
  [{ snr: [] }, /^snr .*\(got \[\]\)$/],
  [{ snr: [1, -2] }, /^snr\[1\] .*\(got -2\)$/],
  [{ sensors: 3, snr: [1, 2] }, "snr must have one entry for each of the 3 sensors (got 2)"],
  [{ reportCost: -1 }, /^reportCost .*\(got -1\)$/],
  [{ primaryWeight: 1.1 }, /^primaryWeight .*\(got 1\.1\)$/],
  [{ fading: { participation: 1.2 } }, /^fading\.participation .*\(got 1\.2\)$/],
  [{ fading: { participation: 0.5, bits: 8 } }, /fading\.participation or a link budget, not both/],
  [{ actual: { llrRange: 4 } }, /^actual\.llrRange .*actual\.llrBits/],
  [{ scheme: "n-of-m" }, /^votes must be a whole number from 1 to 10/],
  [{ scheme: "n-of-m", votes: 11 }, /^votes .*\(got 11\)$/],
  [{ scheme: "dp-optimal", snr: [1, 2] }, /^snr must be the same .*use scheme "dp"/],
  [
    { objective: "throughput", costs: { secondaryEnergy: 1, silentWhenBusy: 5 } },
    /reward the wrong decision/,
  ],
  [null, "the scenario must be an object (got null)"],
  [[], "the scenario must be an object (got [])"],
])("the scenario %j is refused in one line", (scenario, message) =>
  expectRefusal(evaluate(scenario), message),
);

test.each([
  [{ method: "simulate" }, /^method must be one of/],
  [{ slots: 0 }, /^slots .*\(got 0\)$/],
  [{ slots: 1e13 }, /^slots .*\(got 10000000000000\)$/],
  [{ seed: -1 }, /^seed .*\(got -1\)$/],
  [{ threads: 0 }, /^threads .*\(got 0\)$/],
  [{ relativeError: 0 }, /^relativeError .*\(got 0\)$/],
  [{ onProgress: true }, "onProgress must be a function (got true)"],
  [{ slot: 1000 }, /did you mean "slots"/],
])("the options %j are refused in one line", (options, message) =>
  expectRefusal(evaluate({}, options), message),
);

// Each asks for so many slots that the test could not end if any work were begun.
test.each([
  ["sensors", { sensors: 1_000_001 }, /^sensors .* 1,000,000/],
  ["samples", { samples: 10_000_001 }, /^samples .* 10,000,000/],
  ["listed sensors", { snr: differentSnrs(10_001) }, /^snr must be a list of 1 to 10,000/],
  ["reports", { sensors: 5000, slot: { report: 0 } }, /^maxReports .* 1,?000/],
  ["voters", { sensors: 10_001, scheme: "or" }, /^sensors must be at most 10,?000/],
  [
    "shadowed sensors",
    { sensors: 10_001, actual: { shadowingDb: 3, shadowingCorrelation: 0.5 } },
    /^sensors must be at most 10,?000/,
  ],
  ["unequal ranks", { snr: differentSnrs(1000), slot: { report: 0 } }, /^sensors × maxReports/],
  ["sets of faded sensors", { snr: differentSnrs(13), fading: {} }, /^snr and fading/],
])("too many %s are refused before any work", (_, scenario, message) =>
  expectRefusal(evaluate(scenario, { slots: 1e12 }), message),
);

test.each([
  [{ snr: [1, 2] }, /equal sensors/],
  [{ actual: { shadowingDb: 6, shadowingCorrelation: 0.5 } }, /actual\.shadowingCorrelation/],
  [{ actual: { llrBits: 3 } }, /actual\.llrBits/],
  [{ scheme: { label: "Mine", decide: () => "busy" } }, /one's own/],
])("the exact method says why it cannot evaluate %j, and auto simulates it", async (scenario, reason) => {
  await expectRefusal(evaluate(scenario, { method: "exact" }), reason);
  expect((await evaluate(scenario, { slots: 10 })).method).toBe("monte-carlo");
});

test("thresholds, stop regions and traces refuse what they cannot give", async () => {
  await expectRefusal(thresholds({ scheme: "ordered-map" }), /use stopRegions/);
  await expectRefusal(stopRegions({ scheme: "dp" }, [1]), /use thresholds/);
  await expectRefusal(stopRegions({ scheme: "dp-optimal" }, [-1]), /^magnitudes\[0\]/);
  await expectRefusal(traceSlot({ sensors: 10_000, samples: 100_000 }), /^sensors × samples/);
  await expectRefusal(traceSlot({}, { truth: "idle" }), /^truth must be one of/);
});

test("thresholds and stop regions keep their digits as log-odds", async () => {
  const [first] = await stopRegions({ scheme: "ordered-map", snrDb: 10, samples: 10 }, [9.63]);
  expect(first.declareFreeAbove).toBe(1);
  // The seven reports to come could each add up to 9.63.
  expect(first.logOddsFreeBelow).toBeLessThan(-7 * 9.63);
  expect(first.logOddsFreeBelow).toBeGreaterThan(-200);
  const { declareBusyBelow, logOddsBusyAbove } = await thresholds();
  expect(logOddsBusyAbove.map((logOdds) => 1 / (1 + Math.exp(logOdds)))).toEqual(declareBusyBelow);
});
