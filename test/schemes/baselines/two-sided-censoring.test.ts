import { expect, test } from "vitest";
import { evaluate, traceSlot } from "../../../dist/index.js";
import { expectConsistent, expectWithin } from "../../support/agreement.js";
import { lawsOf, range, rho, sum } from "../../support/oracle.js";

const SCENARIO = {
  scheme: "two-sided-censoring",
  snr: [0.2, 0.5, 1, 2, 4, 8],
  sendRate: 0.3,
  priorFree: 0.7,
};
const OPTIONS = { slots: 40_000, threads: 1 };

test("sensors beyond one common level send, and each silence adds its own ρ", async () => {
  const sensors = range(6);
  const sending = (u) =>
    sum(
      sensors
        .map((sensor) => lawsOf(SCENARIO, sensor))
        .map(({ free, busy }) => 0.7 * free.beyond(u) + 0.3 * busy.beyond(u)),
    );
  let level = 0;
  for (let step = 8; step > 1e-12; step /= 2) if (sending(level + step) > 1.8) level += step;
  for (const seed of range(20)) {
    const trace = await traceSlot(SCENARIO, { seed, truth: seed % 2 ? "busy" : "free" });
    const llrs = sensors.map((sensor) => trace.sensors[sensor].llr);
    const total = sum(
      llrs.map((llr, sensor) => (Math.abs(llr) >= level ? llr : rho(SCENARIO, level, sensor))),
    );
    expect(trace.decision).toBe(total >= Math.log(0.7 / 0.3) ? "busy" : "free");
  }
  expectConsistent((await evaluate(SCENARIO, OPTIONS)).metrics.meanReports, 1.8);
});

test("when all send, it is soft combining", async () => {
  const [all, soft] = await Promise.all([
    evaluate({ ...SCENARIO, sendRate: 1 }, OPTIONS),
    evaluate({ ...SCENARIO, scheme: "soft-combining" }, { ...OPTIONS, method: "monte-carlo" }),
  ]);
  expectWithin(all.metrics.errorProbability.value, soft.metrics.errorProbability.value, 1e-12);
});

test("where a few sensors know far more than the rest, it errs far less than one-sided censoring", async () => {
  const uneven = { snr: [...Array(8).fill(0.05), 8, 8], sendRate: 0.2 };
  const errorOf = async (scheme) => (await evaluate({ ...uneven, scheme }, OPTIONS)).metrics.errorProbability;
  expect(3 * (await errorOf("two-sided-censoring")).high).toBeLessThan((await errorOf("censoring")).low);
});
