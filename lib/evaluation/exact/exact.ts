/** Evaluation with no sampling. Under fading it averages over the sensors that take part. */
import { FREE, forBoth, type Pair, STATES, type State } from "../../model/channel.js";
import { type FullScenario, isPlainData } from "../../model/scenario.js";
import { signalKindOf } from "../../model/signals/catalogue.js";
import { fillTables } from "../../model/signals/laws-in-steps.js";
import { Cache, serialOf } from "../../numerics/cache.js";
import { mostReports } from "../../schemes/catalogue.js";
import type { FusionCentre } from "../../schemes/fusion-centre.js";
import { countsAround } from "../../schemes/programmes/neighbours.js";
import { ThresholdRule } from "../../schemes/rule.js";
import { type Checkpoint, checkpoints, inSteps } from "../interrupt.js";
import type { ExactOutcomes } from "../metrics.js";
import type { FullOptions } from "../options.js";
import { noOutcomes, outcomeIndex } from "../outcomes.js";
import { withinTolerance } from "./errors.js";
import { countLevels } from "./levels.js";
import { Mixture } from "./mixture.js";
import { refine } from "./refinement.js";
import { areAlike, classesOf, type SensorClass, subsetCount, subsetsOf } from "./sensor-classes.js";
import { countsNeeded, TurnoutAverage } from "./turnout-average.js";
import { countVotes } from "./votes.js";

/** One evaluation in one state. */
interface Job {
  readonly centre: FusionCentre;
  readonly truth: State;
  readonly isAlike: boolean;
  readonly relativeError: number | undefined;
  readonly checkpoint: Checkpoint;
  readonly onProgress: (fraction: number) => void;
  /** The share of its time that is expected to go on the design. */
  readonly designShare: number;
}

/** The share of the time that is allowed for the tables of the true laws, if they have any. */
const TABLES_SHARE = 0.3;

async function designFor(job: Job, present: readonly SensorClass[], count: number): Promise<ThresholdRule> {
  const { centre, isAlike } = job;
  const sensors = isAlike
    ? []
    : present.flatMap((each) => each.members.slice(0, each.count)).sort((a, b) => a - b);
  const groups = isAlike ? centre.network.equal(count) : centre.network.groupsOf(sensors);
  await centre.prepareFor(groups, job.checkpoint, (fraction) => job.onProgress(job.designShare * fraction));
  const rule = isAlike ? centre.ruleForCount(count) : centre.ruleAt({ count, sensors }, centre.threshold);
  if (rule instanceof ThresholdRule) return rule;
  throw new Error(`the catalogue says that ${centre.scheme.label} is a threshold rule, and it is not`);
}

/** For a slot in which these sensors take part. */
async function compute(job: Job, present: readonly SensorClass[]): Promise<ExactOutcomes> {
  const { centre, truth, relativeError, designShare, checkpoint } = job;
  const { scenario, scheme } = centre;
  const count = present.reduce((sum, each) => sum + each.count, 0);
  const chances = noOutcomes(mostReports(scenario, count));
  if (count === 0) {
    chances[outcomeIndex(0, centre.decisionOnPrior())] = 1;
    return { chances, errorTerms: [], neglected: 0 };
  }
  const rule = await designFor(job, present, count);
  const report = (fraction: number): void => job.onProgress(designShare + (1 - designShare) * fraction);
  if (scheme.sendsVotes)
    return inSteps(countVotes(scenario, rule, present, centre.threshold, truth), checkpoint, report);
  if (centre.quantiser) return countLevels(rule, centre.quantiser.kinds[0], present[0]);
  if (!(rule.closedForm && job.isAlike && signalKindOf(scenario).isSmooth)) {
    return refine({ rule, order: scheme.order, sensors: present, relativeError }, (fraction) => {
      report(fraction);
      return checkpoint();
    });
  }
  const found = await inSteps(rule.closedForm(present[0].law), checkpoint, report);
  chances.set(found.chances, chances.length - found.chances.length);
  return withinTolerance(chances, count, found.tolerance);
}

/** Sweeps over M or δ, with fading or without, meet the same numbers of sensors again and again. */
const known = new Cache<string, ExactOutcomes>(2000);

async function computeOnce(job: Job, present: readonly SensorClass[]): Promise<ExactOutcomes> {
  const { scenario, network, scheme } = job.centre;
  const isQuick = scheme.sendsVotes || scenario.quantiser;
  if (!job.isAlike || isQuick || !isPlainData(scenario)) return compute(job, present);
  const [{ law, count: sensors }] = present;
  const maxReports = mostReports(scenario, sensors);
  const design = { ...scenario, sensors, maxReports, snr: network.laws[0].snr, fading: null, actual: null };
  const solvedAt = countsAround(sensors, scenario);
  const key = JSON.stringify([design, solvedAt, job.truth, serialOf(law), job.relativeError]);
  const found = known.find(key) ?? (await compute(job, present));
  return maxReports > 100 ? found : known.keep(key, found);
}

/** The mean result over who takes part. */
async function averageOver(
  scenario: FullScenario,
  classes: readonly SensorClass[],
  { isAlike, relativeError }: Job,
  resultFor: (present: readonly SensorClass[]) => Promise<ExactOutcomes>,
): Promise<ExactOutcomes> {
  if (!scenario.fading) return resultFor(classes);
  if (isAlike)
    return new TurnoutAverage(scenario, relativeError, (count) =>
      resultFor([{ ...classes[0], count }]),
    ).run();
  const total = new Mixture(mostReports(scenario));
  for (const { present, chance } of subsetsOf(scenario, classes)) total.add(await resultFor(present), chance);
  return total;
}

/** About how many results an average over who takes part will need. */
export function resultsNeeded(scenario: FullScenario): number {
  if (!scenario.fading) return 1;
  return areAlike(scenario) ? countsNeeded(scenario) : subsetCount(scenario);
}

export async function computeExactly(
  centre: FusionCentre,
  { onProgress, relativeError }: FullOptions,
  signal: AbortSignal,
): Promise<Pair<ExactOutcomes>> {
  const { scenario, network } = centre;
  const checkpoint = checkpoints(signal);
  const classes = forBoth((truth) => classesOf(scenario, network, truth));
  let progress = 0;
  const reach = (fraction: number): void => {
    progress = Math.max(progress, fraction);
    onProgress?.(progress);
  };
  const laws = classes.flat().map(({ law }) => law);
  await inSteps(fillTables(laws), checkpoint, (fraction) => reach(TABLES_SHARE * fraction));

  const expected = resultsNeeded(scenario);
  const computed: ExactOutcomes[] = [];
  // Both states use each design, and the first to need it pays for it.
  const designShare = centre.scheme.designTime?.share ?? 0;
  const firstShare = (1 + designShare) / 2;
  const ends = [0, firstShare, 1].map((end) => progress + (1 - progress) * end);
  for (const truth of STATES) {
    let done = 0;
    const report = (fraction: number): void => {
      // An average may need more results than expected, so it only ever nears its end.
      const ofState = scenario.fading ? (done + fraction) / Math.max(expected, done + 2) : fraction;
      reach(ends[truth] + (ends[truth + 1] - ends[truth]) * ofState);
    };
    const split = truth === FREE ? designShare / firstShare : 0;
    const isAlike = areAlike(scenario);
    const job = { centre, truth, isAlike, relativeError, checkpoint, onProgress: report, designShare: split };
    const average = await averageOver(scenario, classes[truth], job, async (present) => {
      const result = await computeOnce(job, present);
      report(1);
      done++;
      await checkpoint();
      return result;
    });
    computed.push(average);
  }
  onProgress?.(1);
  return forBoth((truth) => computed[truth]);
}
