import { expect, test } from "vitest";
import { design, drawSlots } from "../../dist/index.js";
import { programsOf } from "../support/exported.js";
import { EVERY_DESIGN } from "../support/schemes.js";

const SLOTS = 100_000;
// Python is slow, and each scheme has its full run on equal sensors.
const SLOTS_IF_UNEQUAL = 10_000;

test.for([
  {},
  ...EVERY_DESIGN,
  {
    scheme: "ordered-map-tight",
    sensors: 5,
    maxReports: 3,
    clip: 2,
    actual: { attack: { sensors: [0], kind: "flip" } },
  },
  { scheme: "dp-optimal", sensors: 5, quantiser: { bits: 2 }, target: { falseAlarm: 0.05 } },
  {
    scheme: "ordered-map",
    sensors: 5,
    maxReports: 3,
    actual: { llrBits: 3 },
    propagation: { rayleigh: true },
  },
])("C and Python agree with the library in 999 slots of 1,000: %j", async (scenario, context) => {
  const centre = await design(scenario);
  const count = "snr" in scenario ? SLOTS_IF_UNEQUAL : SLOTS;
  const slots = [...drawSlots(centre.scenario, { slots: count, seed: 77 })];
  const expected = slots
    .map(({ llrs }) => centre.run(llrs))
    .map(({ decision, heard }) => `${decision} ${heard.length}`);
  const input = slots.map(({ llrs }) => `${llrs.join(" ")}\n`).join("");
  for (const { status, stdout } of await Promise.all(
    (await programsOf(context, centre)).map((run) => run(input)),
  )) {
    const lines = stdout.split("\n");
    expect(status).toBe(0);
    expect(expected.filter((line, slot) => lines[slot] !== line).length).toBeLessThanOrEqual(count / 1000);
  }
});
