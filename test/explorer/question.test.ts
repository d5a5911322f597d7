// The parts of the explorer that need no browser. test/install/explorer.test.ts drives the page.
import { readFileSync } from "node:fs";
import { join } from "node:path";
import fc from "fast-check";
import { expect, test } from "vitest";
import { gridOf } from "../../dist/experiments/experiment.js";
import { axisKeys } from "../../dist/explorer/knobs.js";
import { experimentOf, pointOf, questionOf } from "../../dist/explorer/question.js";
import { keysFor, schemeChoices } from "../../dist/explorer/scheme-choices.js";
import { OPENING, STARTING_POINTS } from "../../dist/explorer/starting-points.js";
import { addressOf, checkedView, viewAt } from "../../dist/explorer/view.js";
import { InputError } from "../../dist/index.js";
import { runCli } from "../support/cli.js";
import { temporaryFolder } from "../support/folders.js";

const ask = (view) => questionOf(checkedView(view));
const labelsOf = (view) => ask(view).curves.map(({ label }) => label);

test("explore writes one page of at most 2.5 MB, and refuses another kind of file", async () => {
  const cwd = temporaryFolder();
  expect((await runCli(["explore", "--out", "site/index.html"], { cwd })).status).toBe(0);
  const page = readFileSync(join(cwd, "site/index.html"));
  expect(page.toString()).toMatch(/^<!doctype html>/);
  expect(page.length).toBeLessThanOrEqual(2.5e6);
  expect((await runCli(["explore", "--out", "paper.tex"], { cwd })).stderr).toContain("ends in .html");
});

test.each(STARTING_POINTS)(
  "$title survives its link, and its experiment has the page's points",
  ({ view }) => {
    expect(viewAt(addressOf(view))).toEqual(view);
    const question = questionOf(view);
    expect(question.omissions).toEqual([]);
    expect(question.curves).toHaveLength(view.compare.length + 1);
    const points = question.curves.flatMap((curve) => question.values.map((x) => pointOf(curve, view.x, x)));
    expect(gridOf(experimentOf(question)).map(({ scenario }) => scenario)).toEqual(points);
  },
);

test("every scheme that is offered can be compared, under its own label", () => {
  const choices = schemeChoices();
  const labels = labelsOf({ compare: choices.map((choice) => keysFor(choice, {})) });
  expect(labels.toSorted()).toEqual(choices.map(({ label }) => label).sort());
});

test("every key that is offered for the x axis makes a curve", () => {
  const scenario = { actual: { shadowingDb: 4 } };
  expect(axisKeys(scenario)).toContain("actual.shadowingDb");
  const tooShort = axisKeys(scenario).filter((x) => ask({ scenario, x }).values.length < 3);
  expect(tooShort).toEqual([]);
});

test("a scenario that lists its sensors is drawn against another key", () => {
  expect(ask({ scenario: { snr: [1, 2, 3] } })).toMatchObject({
    view: { x: "maxReports" },
    values: [1, 2, 3],
  });
});

test("a label says where its curve differs", () => {
  expect(labelsOf({ compare: [{ scheme: "or", reportCost: 1e-8 }] })).toEqual([
    "DP (error), c = 0.0001",
    "OR, c = 1e-8",
  ]);
});

test("a curve or a value that the library refuses is left out, with the reason", () => {
  const view = { scenario: { maxReports: 5 }, compare: [{ scheme: "n-of-m" }], values: [3, 6] };
  const { curves, values, omissions } = ask(view);
  expect([curves.length, values]).toEqual([1, [6, 10]]);
  expect(omissions).toEqual([
    expect.stringContaining("votes must be"),
    expect.stringContaining("maxReports must be"),
  ]);
});

test("a link that is cut or has a character changed opens, or gets an InputError", () => {
  const address = addressOf(OPENING.view);
  const place = fc.integer({ min: 1, max: address.length - 1 });
  const property = fc.property(place, fc.string({ maxLength: 2 }), fc.boolean(), (at, text, isCut) => {
    try {
      questionOf(viewAt(address.slice(0, at) + text + (isCut ? "" : address.slice(at + 1))));
    } catch (error) {
      expect(error).toBeInstanceOf(InputError);
    }
  });
  fc.assert(property, { seed: 1, numRuns: 300 });
});
