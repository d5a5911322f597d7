// The oracle is a list of flat boxes, whose masses and means over any range are a line of arithmetic.
import { spawnSync } from "node:child_process";
import fc from "fast-check";
import { expect, test } from "vitest";
import { Histogram } from "../../../dist/evaluation/exact/histogram/histogram.js";
import { inWorkspace, Workspace } from "../../../dist/evaluation/exact/histogram/workspace.js";
import { evaluate } from "../../../dist/index.js";
import { expectRelative, expectWithin } from "../../support/agreement.js";
import { range, sum } from "../../support/oracle.js";
import { runs } from "../../support/scenarios.js";

const [store] = new Workspace().stores;
const place = fc.integer({ min: -500, max: 500 }).map((n) => n / 100);
const edgeLists = fc
  .uniqueArray(place, { minLength: 2, maxLength: 12 })
  .map((all) => all.sort((a, b) => a - b));
const steps = edgeLists.chain((edges) => {
  const count = { minLength: edges.length - 1, maxLength: edges.length - 1 };
  return fc.record({ edges: fc.constant(edges), masses: fc.array(fc.integer({ min: 1, max: 9 }), count) });
});

function histogramOf({ edges, masses }, into = store) {
  const histogram = Histogram.on(edges, into);
  for (const [i, mass] of masses.entries()) {
    const box = Histogram.box(edges[i], edges[i + 1], (edges[i] + edges[i + 1]) / 2, into);
    histogram.receive(box, -Infinity, Infinity, 0, mass);
  }
  return histogram;
}

function massBetween({ edges, masses }, from, to) {
  const overlap = (i) => Math.max(0, Math.min(to, edges[i + 1]) - Math.max(from, edges[i]));
  return sum(masses.map((mass, i) => (mass * overlap(i)) / (edges[i + 1] - edges[i])));
}

test("the masses on each side of a point, the mean and the deviation are those of the boxes", () => {
  const property = fc.property(steps, place, (boxes, x) => {
    store.clear();
    const histogram = histogramOf(boxes);
    expectWithin(histogram.massBelow(x), massBetween(boxes, -Infinity, x), 1e-11);
    expectWithin(histogram.massAbove(x), massBetween(boxes, x, Infinity), 1e-11);
    const { edges, masses } = boxes;
    const integral = (i, n) => (edges[i + 1] ** n - edges[i] ** n) / n / (edges[i + 1] - edges[i]);
    const moment = (n) => sum(masses.map((mass, i) => mass * integral(i, n + 1))) / sum(masses);
    expectWithin(histogram.moments.mean, moment(1), 1e-10);
    expectWithin(histogram.moments.deviation ** 2, moment(2) - moment(1) ** 2, 1e-9);
  });
  fc.assert(property, runs(300));
});

test("each bin receives the mass that the cut and shifted boxes put in it", () => {
  const property = fc.property(steps, edgeLists, place, place, place, (boxes, inner, from, to, shift) => {
    store.clear();
    const edges = [-11, ...inner, 11];
    const histogram = Histogram.on(edges, store);
    histogram.receive(histogramOf(boxes), from, to, shift, 0.5);
    for (const [i, mass] of histogram.outlineOf([histogram]).masses.entries()) {
      const [left, right] = [Math.max(from, edges[i] - shift), Math.min(to, edges[i + 1] - shift)];
      expectWithin(mass, 0.5 * massBetween(boxes, left, right), 1e-11);
    }
  });
  fc.assert(property, runs(500));
});

// A mean of 5/9 gives the density (2 + 2x)/3, and one of 0.9 a triangle from 0.7 to 1.
test.each([
  [5 / 9, 0.5, 5 / 12],
  [0.9, 0.85, 0.25],
  [0.1, 0.15, 0.75],
])("a bin with a mean of %d keeps its shape when it is moved to finer bins", (mean, x, below) => {
  const box = Histogram.box(0, 1, mean, store);
  const fine = Histogram.on(
    range(11).map((i) => 3 + i / 10),
    store,
  );
  fine.receive(box, -Infinity, Infinity, 3, 1);
  expectWithin(box.massBelow(x), below, 1e-14);
  expectWithin(box.massAbove(x), 1 - below, 1e-14);
  expectWithin(fine.massBelow(3 + x), below, 1e-12);
});

test("probability at a single point is counted once, as above a threshold that it ties with", () => {
  const point = Histogram.box(2, 2, 2, store);
  const goingOn = (from, to) => {
    const histogram = Histogram.on([0, 5], store);
    histogram.receive(point, from, to, 0, 1);
    return histogram.outlineOf([histogram]).masses[0];
  };
  expect([point.massBelow(2), goingOn(2, 3), point.massAbove(3)]).toEqual([0, 1, 0]);
  expect([point.massBelow(1), goingOn(1, 2), point.massAbove(2)]).toEqual([0, 0, 1]);
});

test("a far tail keeps its digits beside a bulk that is 1e20 times as likely", () => {
  const histogram = histogramOf({ edges: [0, 1, 2, 3], masses: [1e-20, 1, 1e-20] });
  expectRelative(histogram.massBelow(0.25), 0.25e-20, 1e-12);
  expectRelative(histogram.massAbove(2.75), 0.25e-20, 1e-12);
  expectRelative(histogram.trim(1e-19), 2e-20, 1e-12);
  expect([histogram.low, histogram.high]).toEqual([1, 2]);
});

test("histograms survive their workspace's move to a larger memory", () => {
  const workspace = new Workspace();
  const [before, histogram] = [
    workspace.numbers,
    histogramOf({ edges: [0, 1, 3], masses: [1, 4] }, workspace.stores[0]),
  ];
  Histogram.on(new Float64Array(1e6), workspace.stores[1]);
  expect(workspace.numbers.length).toBeGreaterThan(before.length);
  expectWithin(histogram.massAbove(2), 2, 1e-14);
});

test("evaluations side by side give what they give alone, also after one has failed", async () => {
  await expect(inWorkspace(() => Promise.reject(new Error("stopped")))).rejects.toThrow("stopped");
  const at = (relativeError) => (sensors) =>
    evaluate({ scheme: "ordered-map", sensors, maxReports: 3, snr: 1.7 }, { method: "exact", relativeError });
  const together = await Promise.all([5, 9, 30].map(at(0.01)));
  // Another accuracy, so that the result is not a remembered one.
  for (const [i, sensors] of [5, 9, 30].entries())
    expect((await at(0.0100001)(sensors)).metrics).toEqual(together[i].metrics);
});

test("where the system refuses memory, the error says what to do", () => {
  const program = `WebAssembly.Memory = class { constructor() { throw new RangeError("no"); } };
    const { evaluate } = await import(process.argv[1]);
    globalThis.ArrayBuffer = new Proxy(ArrayBuffer, { construct: () => new WebAssembly.Memory() });
    await evaluate({ scheme: "dp" }).catch((error) => console.log(error.name, error.message));`;
  const library = new URL("../../../dist/index.js", import.meta.url).href;
  const { stdout } = spawnSync(process.execPath, ["--input-type=module", "--eval", program, library]);
  expect(String(stdout)).toMatch(/^InputError the exact method must have 16 MB.*"monte-carlo"/);
});
