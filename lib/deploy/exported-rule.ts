/** All that an exported file holds: the tables, what they are for, and how to check them. */
import { drawSlots } from "../evaluation/draw-slots.js";
import { evaluate } from "../evaluation/evaluate.js";
import { checkpoints, inSteps } from "../evaluation/interrupt.js";
import type { Metrics } from "../evaluation/metrics.js";
import type { FullOptions } from "../evaluation/options.js";
import { InputError, mustBe, quote } from "../input/input-error.js";
import { written } from "../input/validation.js";
import { STATE_NAMES } from "../model/channel.js";
import { LIMITS } from "../model/limits.js";
import type { FullScenario } from "../model/scenario.js";
import type { Work } from "../numerics/work.js";
import { labelOf } from "../schemes/catalogue.js";
import type { FusionCentre } from "../schemes/fusion-centre.js";
import { fuse } from "../schemes/slot/fuse.js";
import { type RuleTables, runTables } from "./tables.js";
import { FINEST, tabulate } from "./tabulate.js";

export interface TestVector {
  readonly llrs: number[];
  readonly decision: "free" | "busy";
  readonly reports: number;
}

/** It is saved as it is, as JSON. */
export interface ExportedRule {
  readonly format: "ordered-sensing rule";
  readonly formatVersion: 1;
  readonly label: string;
  readonly scenario: FullScenario;
  /** How a sensor's samples become its LLR, in a few lines of text. */
  readonly llrFormula: string[];
  /** The knots of all the curves, and the bytes that the tables take in C. */
  readonly size: { knots: number; bytes: number };
  readonly expectedMetrics: Metrics;
  readonly testVectors: TestVector[];
  readonly tables: RuleTables;
}

/** The tables are made finer until they and the rule differ in at most this share of some drawn slots. */
const PRECISIONS = [5e-4, 2e-4, 5e-5, 1e-5, FINEST];
const MOST_DIFFERENT = 4e-4;
const CHECKED = { slots: 20_000, llrs: 2e6 };
const TEST_VECTORS = 6;
const MOST_FORMULAS = 12;

/** Why each key needs more than one fixed rule on one slot's LLRs. */
function checkExportable({ fading, access, channels, traffic, sensors }: FullScenario): void {
  const refuse = (field: string, why: string, value: unknown): never => {
    throw mustBe(field, `left out of an exported rule, ${why}`, value);
  };
  if (fading) refuse("fading", "since each set of sensors has its own design", fading);
  if (access?.protocol === "timer")
    refuse("access", "since a timer's collisions happen in the radio", access);
  if (channels && channels !== 1) refuse("channels", "since each channel has its own design", channels);
  if (traffic?.memory)
    refuse("traffic", "since the tables hold one prior; set traffic.memory to false", traffic);
  if (sensors > LIMITS.separateSensors) {
    throw mustBe("sensors", `at most ${written(LIMITS.separateSensors)} in an exported rule`, sensors);
  }
}

function llrFormulaOf({ sensing, scenario }: FusionCentre): string[] {
  const { signal } = sensing.laws[0];
  const lines = [
    `A sensor's LLR is Y = log(density of T if busy / density of T if free), where T is ${signal.statisticName}.`,
    `It takes ${signal.values} real samples, in units of the noise's standard deviation.`,
  ];
  for (const { snr } of scenario.propagation ? [] : sensing.laws.slice(0, MOST_FORMULAS)) {
    const line = signal.llrLine?.(snr);
    if (line) lines.push(`At an SNR of ${snr}, Y = ${line.slope} T - ${-line.intercept}.`);
  }
  return [...lines, "Each sensor's llr curve in the tables gives Y from T."];
}

function sizeOf({ curves, sensors, stages, silences, pollingOrder }: RuleTables): ExportedRule["size"] {
  const knots = curves.reduce((sum, { x }) => sum + x.length, 0);
  const tests = stages.reduce((sum, stage) => sum + stage.tests.length, 0);
  const bySensor = (3 + silences.length) * sensors.length + pollingOrder.length;
  return { knots, bytes: 16 * knots + 4 * (curves.length + bySensor + 2 * stages.length + 3 * tests) };
}

/** Some slots on which the tables and the rule agree, or none if they too often do not. */
function* testVectorsFor(centre: FusionCentre, tables: RuleTables): Work<TestVector[] | undefined> {
  const { scenario } = centre;
  const everyone = [...tables.sensors.keys()];
  const slots = Math.min(CHECKED.slots, Math.ceil(CHECKED.llrs / scenario.sensors));
  const world = {
    ...scenario,
    actual: { ...scenario.actual, reportLoss: 0, bitErrorRate: 0 },
    traffic: undefined,
  };
  const truth = Array.from({ length: slots }, (_, slot) => STATE_NAMES[slot % 2]);
  const vectors: TestVector[] = [];
  let different = 0;
  for (const drawn of drawSlots(world, { truth })) {
    const llrs =
      vectors.length < TEST_VECTORS ? drawn.llrs.map((llr) => Number(llr.toPrecision(6))) : drawn.llrs;
    const { decision, reports } = fuse(centre, everyone, llrs);
    const fromTables = runTables(tables, llrs);
    if (fromTables.decision !== decision || fromTables.reports !== reports) different++;
    else if (vectors.length < TEST_VECTORS) vectors.push({ llrs, decision: STATE_NAMES[decision], reports });
    yield 1;
  }
  return different <= MOST_DIFFERENT * slots ? vectors : undefined;
}

/** `scenario` is the centre's, as the user knows it. The options are those for the expected metrics. */
export async function exportedRule(
  centre: FusionCentre,
  scenario: FullScenario,
  options: FullOptions,
  signal: AbortSignal,
): Promise<ExportedRule> {
  const label = labelOf(scenario);
  const rule = centre.ruleForAll();
  const formOf = rule.formOf?.bind(rule);
  if (!formOf) {
    throw new InputError(
      `the scheme must be one that tables can hold, and not one's own code (got ${quote(label)})`,
    );
  }
  checkExportable(scenario);
  const checkpoint = checkpoints(signal);
  for (const precision of PRECISIONS) {
    const tables = await inSteps(tabulate(centre, formOf, precision), checkpoint, (done) =>
      options.onProgress?.(done / 2),
    );
    const testVectors = await inSteps(testVectorsFor(centre, tables), checkpoint);
    if (!testVectors) continue;
    const onProgress = (done: number): void => options.onProgress?.((1 + done) / 2);
    const { metrics } = await evaluate(scenario, { ...options, onProgress, signal });
    return {
      format: "ordered-sensing rule",
      formatVersion: 1,
      label,
      scenario,
      llrFormula: llrFormulaOf(centre),
      size: sizeOf(tables),
      expectedMetrics: metrics,
      testVectors,
      tables,
    };
  }
  const why = "whose sums do not tie with its thresholds so often that rounding would decide";
  throw new InputError(`the scheme must be one ${why}: a small busyBias ends the ties (got ${quote(label)})`);
}
