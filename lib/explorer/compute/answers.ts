/** The jobs that a question needs, in order of urgency, and what the workers have found so far. */
import type { Row } from "../../core.js";
import { pointOf, type Question } from "../question.js";
import type { Answer, Job } from "./jobs.js";
import type { Workers } from "./workers.js";

/** The places of a list: its ends first, so that the axes settle early, and then ever finer. */
function coarseToFine(length: number): number[] {
  const places = new Set(length > 0 ? [0, length - 1] : []);
  for (let stride = 2 ** Math.ceil(Math.log2(length)); stride >= 1; stride /= 2) {
    for (let place = 0; place < length; place += stride) places.add(place);
  }
  return [...places];
}

export class Answers {
  private readonly currentJobs: Job<"point">[];
  /** By curve, and then by value. */
  private readonly curveJobs: Job<"point">[][];
  private readonly thresholdJobs: Job<"thresholds">[];
  private readonly slotJob: Job<"slot">;

  constructor(
    readonly question: Question,
    private readonly workers: Workers,
  ) {
    const { view, curves, values } = question;
    const { truth, seed, lie } = view.slot;
    this.currentJobs = curves.map(({ scenario }) => ({ kind: "point", input: scenario }));
    this.curveJobs = curves.map((curve) =>
      values.map((value) => ({ kind: "point", input: pointOf(curve, view.x, value) })),
    );
    this.thresholdJobs = view.thresholds
      ? curves.map(({ scenario }) => ({ kind: "thresholds", input: scenario }))
      : [];
    this.slotJob = { kind: "slot", input: { scenario: view.scenario, truth, seed, lie } };
    const [own, ...others] = this.currentJobs;
    const points = coarseToFine(values.length).flatMap((place) => this.curveJobs.map((jobs) => jobs[place]));
    workers.want([own, this.slotJob, ...others, ...this.thresholdJobs, ...points]);
  }

  /** For each curve. */
  get current(): (Answer<"point"> | undefined)[] {
    return this.currentJobs.map((job) => this.workers.answerTo(job));
  }

  get thresholds(): (Answer<"thresholds"> | undefined)[] {
    return this.thresholdJobs.map((job) => this.workers.answerTo(job));
  }

  get slot(): Answer<"slot"> | undefined {
    return this.workers.answerTo(this.slotJob);
  }

  get isCurveComplete(): boolean {
    return this.curveJobs.every((jobs) => jobs.every((job) => this.workers.answerTo(job)));
  }

  /** The rows of the curves so far, as a sweep has them, and why some points have none. */
  get curve(): { rows: Row[]; faults: string[] } {
    const { view, curves, values } = this.question;
    const rows: Row[] = [];
    const faults: string[] = [];
    for (const [index, { label }] of curves.entries()) {
      for (const [place, job] of this.curveJobs[index].entries()) {
        const { value: point, fault } = this.workers.answerTo(job) ?? {};
        if (fault) faults.push(`${label} at ${view.x} = ${values[place]} is left out: ${fault}`);
        if (point) rows.push({ [view.x]: values[place], ...point.row, label });
      }
    }
    return { rows, faults };
  }
}
