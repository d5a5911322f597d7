/** The paper's figures, as views to start from. The notebooks draw them with more points. */
import type { Scenario } from "../core.js";
import { PLAIN_VIEW, type View } from "./view.js";

export interface StartingPoint {
  readonly title: string;
  /** What to look for. */
  readonly note: string;
  readonly view: View;
  /** The part of the page that has the figure, if it is not the curve. */
  readonly section?: string;
}

const MAP: Scenario = { scheme: "ordered-map" };
const FOR_ERROR: Scenario = { scheme: "dp", objective: "error" };
const FOR_THROUGHPUT: Scenario = { scheme: "dp", objective: "throughput" };
const PROGRAMMES = [FOR_ERROR, FOR_THROUGHPUT];

const bySensors: View = { ...PLAIN_VIEW, scenario: MAP, values: [8, 10, 12, 15, 20, 30, 45, 70, 100] };
const byCost: View = {
  ...PLAIN_VIEW,
  x: "reportCost",
  values: [0, 1e-8, 1e-6, 1e-5, 1e-4, 1e-3, 0.01, 0.03, 0.1, 1],
};

export const OPENING: StartingPoint = {
  title: "Figure 4: how many sensors report",
  note: "Up to eight reports fit in a slot. How many does the centre hear before it stops?",
  view: { ...bySensors, compare: PROGRAMMES, metrics: ["meanReports"] },
};

export const STARTING_POINTS: readonly StartingPoint[] = [
  {
    title: "Figure 1: one time slot",
    note: "Each report takes a mini-slot. What is left of the slot is for transmitting.",
    view: { ...bySensors, metrics: ["meanSensingTime"], slot: { truth: "free", seed: 3, lie: false } },
    section: "slot",
  },
  {
    title: "Figure 2: both users’ throughput",
    note: "What does the secondary user give up when the primary is protected at almost any price?",
    view: {
      ...bySensors,
      scenario: FOR_THROUGHPUT,
      compare: [{ primaryWeight: 0.999 }],
      metrics: ["primaryThroughput", "secondaryThroughput"],
    },
  },
  {
    title: "Figure 3: error probability",
    note: "Does stopping early cost accuracy? Block MAP always hears all K reports.",
    view: { ...bySensors, compare: [{ scheme: "block-map" }, ...PROGRAMMES] },
  },
  OPENING,
  {
    title: "Figure 5: weighted throughput",
    note: "One scheme errs less, and another decides sooner. Which carries more traffic?",
    view: { ...bySensors, compare: PROGRAMMES, metrics: ["weightedThroughput"] },
  },
  {
    title: "Figure 6: reports against their limit",
    note: "With room for K reports of 100, does the centre need about half of them?",
    view: {
      ...PLAIN_VIEW,
      scenario: { ...MAP, sensors: 100, maxReports: 8, slot: { report: 0.008 } },
      compare: [{ snr: 50 }, { signal: "mean-shift" }],
      metrics: ["meanReports"],
      x: "maxReports",
      values: [2, 8, 20, 35, 60, 100],
    },
  },
  {
    title: "Figure 7: reports that fade",
    note: "A sensor in a deep fade cannot deliver its report. How much longer does sensing take?",
    view: { ...bySensors, scenario: FOR_ERROR, compare: [{ fading: {} }], metrics: ["meanSensingTime"] },
  },
  {
    title: "Figure 8: the two thresholds",
    note: "How do the two thresholds move as reports become cheaper?",
    view: {
      ...bySensors,
      scenario: FOR_THROUGHPUT,
      compare: [{ reportCost: 0.01 }, { reportCost: 0 }],
      metrics: ["meanReports"],
      thresholds: true,
    },
    section: "thresholds",
  },
  {
    title: "Figure 9: sensing time against cost",
    note: "The cost of a report is the designer’s handle on how long the centre listens.",
    view: { ...byCost, scenario: { ...FOR_ERROR, sensors: 8 }, metrics: ["meanSensingTime"] },
  },
];
