/** Evaluation with no sampling, for equal sensors. Under fading it averages over the number that take part. */
import { FREE, forBoth, type Pair, STATES, type State } from "../../model/channel.js";
import type { FullScenario } from "../../model/scenario.js";
import { isPlainData } from "../../model/scenario.js";
import { commonLaw } from "../../model/world/true-laws.js";
import { Cache, serialOf } from "../../numerics/cache.js";
import type { Distribution } from "../../numerics/distribution.js";
import { mostReports, schemeOf } from "../../schemes/catalogue.js";
import type { FusionCentre } from "../../schemes/fusion-centre.js";
import { countsAround } from "../../schemes/programmes/neighbours.js";
import { type Checkpoint, checkpoints } from "../interrupt.js";
import type { ExactOutcomes } from "../metrics.js";
import type { FullOptions } from "../options.js";
import { noOutcomes, outcomeIndex } from "../outcomes.js";
import type { Pause } from "./forward-pass.js";
import { refine } from "./refinement.js";
import { countsNeeded, TurnoutAverage } from "./turnout-average.js";

/** One evaluation in one state. */
interface Job {
  readonly centre: FusionCentre;
  readonly truth: State;
  readonly law: Distribution;
  readonly relativeError: number | undefined;
  readonly checkpoint: Checkpoint;
  readonly onProgress: (fraction: number) => void;
  /** The share of its time that is expected to go on the design. */
  readonly designShare: number;
}

/** The laws of sums need smooth densities, which a signal of one's own may not have. Votes need no such law. */
const hasClosedForm = (scenario: FullScenario): boolean =>
  typeof scenario.signal === "string" || schemeOf(scenario).sendsVotes === true;

async function compute(
  { centre, law, relativeError, checkpoint, onProgress, designShare }: Job,
  sensors: number,
): Promise<ExactOutcomes> {
  await centre.prepareFor(centre.network.equal(sensors), checkpoint, (fraction) =>
    onProgress(designShare * fraction),
  );
  const pause: Pause = (fraction) => {
    onProgress(designShare + (1 - designShare) * fraction);
    return checkpoint();
  };
  const chances = noOutcomes(mostReports(centre.scenario, sensors));
  const rule = sensors === 0 ? undefined : centre.thresholdRuleFor(sensors);
  if (!rule) chances[outcomeIndex(0, centre.decisionOnPrior())] = 1;
  else if (rule.closedForm && hasClosedForm(centre.scenario)) {
    const last = rule.closedForm(law);
    chances.set(last, chances.length - last.length);
  } else
    return refine(
      { rule, order: centre.scheme.order, sensors: [{ law, count: sensors }], relativeError },
      pause,
    );
  return { chances, errorTerms: [], neglected: 0 };
}

/** Sweeps over M or δ, with fading or without, meet the same numbers of sensors again and again. */
const known = new Cache<string, ExactOutcomes>(2000);

async function computeOnce(job: Job, sensors: number): Promise<ExactOutcomes> {
  const { scenario, network } = job.centre;
  if (!isPlainData(scenario)) return compute(job, sensors);
  const maxReports = mostReports(scenario, sensors);
  const design = { ...scenario, sensors, maxReports, snr: network.laws[0].snr, fading: null, actual: null };
  const solvedAt = countsAround(sensors, scenario);
  const key = JSON.stringify([design, solvedAt, job.truth, serialOf(job.law), job.relativeError]);
  const found = known.find(key) ?? (await compute(job, sensors));
  return maxReports > 100 ? found : known.keep(key, found);
}

export async function computeExactly(
  centre: FusionCentre,
  { onProgress, relativeError }: FullOptions,
  signal: AbortSignal,
): Promise<Pair<ExactOutcomes>> {
  const { scenario, network } = centre;
  const checkpoint = checkpoints(signal);
  const expected = scenario.fading ? countsNeeded(scenario) : 1;
  const computed: ExactOutcomes[] = [];
  // Both states use each design, and the first to need it pays for it.
  const designShare = centre.scheme.designTime?.share ?? 0;
  const ends = [0, (1 + designShare) / 2, 1];
  let progress = 0;
  for (const truth of STATES) {
    let done = 0;
    const report = (fraction: number): void => {
      // An average may need more counts than expected, so it only ever nears its end.
      const ofState = (done + fraction) / Math.max(expected, done + 2);
      progress = Math.max(
        progress,
        ends[truth] + (ends[truth + 1] - ends[truth]) * (scenario.fading ? ofState : fraction),
      );
      onProgress?.(progress);
    };
    const law = commonLaw(scenario, network.laws[0], truth);
    const split = truth === FREE ? designShare / ends[1] : 0;
    const job = { centre, truth, law, relativeError, checkpoint, onProgress: report, designShare: split };
    const resultAt = async (count: number): Promise<ExactOutcomes> => {
      const result = await computeOnce(job, count);
      report(1);
      done++;
      await checkpoint();
      return result;
    };
    computed.push(
      await (scenario.fading
        ? new TurnoutAverage(scenario, relativeError, resultAt).run()
        : resultAt(scenario.sensors)),
    );
  }
  onProgress?.(1);
  return forBoth((truth) => computed[truth]);
}
