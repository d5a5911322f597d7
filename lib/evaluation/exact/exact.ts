/** Evaluation with no sampling, for equal sensors. Under fading it averages over the number that take part. */
import { FREE, forBoth, type Pair, STATES, type State } from "../../model/channel.js";
import { turnoutOf } from "../../model/fading.js";
import { isPlainData } from "../../model/scenario.js";
import { commonLaw } from "../../model/world.js";
import { Cache } from "../../numerics/cache.js";
import type { Distribution } from "../../numerics/distribution.js";
import { running } from "../../numerics/polyline.js";
import { mostReports } from "../../schemes/catalogue.js";
import type { FusionCentre } from "../../schemes/fusion-centre.js";
import { ThresholdRule } from "../../schemes/rule.js";
import { type Checkpoint, checkpoints } from "../interrupt.js";
import type { ExactOutcomes } from "../metrics.js";
import type { FullOptions } from "../options.js";
import { addOutcomes, chanceOfDeclaring, noOutcomes, type Outcomes, outcomeIndex } from "../outcomes.js";
import { refine } from "./refinement.js";

/** One evaluation in one state. */
interface Job {
  readonly centre: FusionCentre;
  readonly truth: State;
  readonly law: Distribution;
  readonly relativeError: number | undefined;
  readonly checkpoint: Checkpoint;
}

async function compute(
  { centre, law, relativeError, checkpoint }: Job,
  sensors: number,
): Promise<ExactOutcomes> {
  const rule = centre.ruleForCount(sensors);
  const chances = noOutcomes(rule.maxReports);
  if (!(rule instanceof ThresholdRule)) chances[outcomeIndex(0, centre.priorDecision)] = 1;
  else if (rule.closedForm) chances.set(rule.closedForm(law), outcomeIndex(sensors, FREE));
  else return refine({ rule, order: centre.order, law, sensors, relativeError }, checkpoint);
  return { chances, errorTerms: [], neglected: 0 };
}

/** Sweeps over M or δ, with fading or without, meet the same numbers of sensors again and again. */
const known = new Cache<string, ExactOutcomes>(2000);

async function computeOnce(job: Job, sensors: number): Promise<ExactOutcomes> {
  const { scenario, network } = job.centre;
  if (!isPlainData(scenario)) return compute(job, sensors);
  const maxReports = mostReports(scenario, sensors);
  const design = { ...scenario, sensors, maxReports, snr: network.laws[0].snr, fading: null, actual: null };
  const key = JSON.stringify([design, job.truth, job.law.mean, job.law.deviation, job.relativeError]);
  const found = known.find(key) ?? (await compute(job, sensors));
  return maxReports > 100 ? found : known.keep(key, found);
}

/** Adds the turnouts from the likeliest on, until all the rest could not matter even if they always erred. */
async function averageOverTurnout(job: Job, onProgress: (fraction: number) => void): Promise<ExactOutcomes> {
  const turnout = turnoutOf(job.centre.scenario);
  const counts = [...turnout.keys()]
    .filter((count) => turnout[count] > 0)
    .sort((a, b) => turnout[a] - turnout[b]);
  const restOf = running((a, b) => a + b, new Float64Array([0, ...counts.map((count) => turnout[count])]));
  const chances = noOutcomes(mostReports(job.centre.scenario));
  const errorTerms: Outcomes[] = [];
  let neglected = 0;
  for (let place = counts.length - 1; ; place--) {
    const weight = turnout[counts[place]];
    const part = await computeOnce(job, counts[place]);
    addOutcomes(chances, part.chances, weight);
    part.errorTerms.forEach((errorTerm, i) => {
      errorTerms[i] ??= new Float64Array(chances.length);
      addOutcomes(errorTerms[i], errorTerm, weight);
    });
    neglected += weight * part.neglected;
    const rarest = Math.min(...STATES.map((declared) => chanceOfDeclaring(chances, declared)));
    const enough = Math.max(1e-20, Math.min(1e-7, 1e-4 * rarest));
    if (restOf[place] <= enough) return { chances, errorTerms, neglected: neglected + restOf[place] };
    onProgress(Math.sqrt(Math.max(0, Math.log(restOf[place]) / Math.log(enough))));
    await job.checkpoint();
  }
}

export async function computeExactly(
  centre: FusionCentre,
  { onProgress, relativeError }: FullOptions,
  signal: AbortSignal,
): Promise<Pair<ExactOutcomes>> {
  const { scenario, network } = centre;
  const checkpoint = checkpoints(signal);
  const computed: ExactOutcomes[] = [];
  let progress = 0;
  for (const truth of STATES) {
    const report = (fraction: number): void => {
      progress = Math.max(progress, (truth + fraction) / 2);
      onProgress?.(progress);
    };
    const job = {
      centre,
      truth,
      law: commonLaw(scenario, network.laws[0], truth),
      relativeError,
      checkpoint,
    };
    computed.push(
      await (scenario.fading ? averageOverTurnout(job, report) : computeOnce(job, scenario.sensors)),
    );
    report(1);
  }
  return forBoth((truth) => computed[truth]);
}
