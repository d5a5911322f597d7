/** Reads a rule's tables off the rule itself, by asking it about many reports. It knows no scheme. */
import { mustBe } from "../input/input-error.js";
import { written } from "../input/validation.js";
import { FREE } from "../model/channel.js";
import { floorOf, headCount, type Network } from "../model/network.js";
import type { LlrLaw } from "../model/signals/llr-law.js";
import { rounded } from "../model/world/report-channel.js";
import { Cache } from "../numerics/cache.js";
import { logMagnitudeTails } from "../numerics/distribution.js";
import { farMagnitude, valueAtScore } from "../numerics/quantiles.js";
import { firstWhere } from "../numerics/roots.js";
import type { Work } from "../numerics/work.js";
import type { FusionCentre } from "../schemes/fusion-centre.js";
import { keepsSilent, SILENCE, type StageForm } from "../schemes/rule.js";
import { type Curve, curveThrough, NEVER, seedsBetween } from "./curve.js";
import type { RuleTables, Test } from "./tables.js";

export const FINEST = 1e-6;
const MOST_KNOTS = 1_000_000;
const MOST_LEEWAY = 50;
const ONE_TO_ONE: Curve = { x: [0, 1], y: [0, 1] };
const ALWAYS: Curve = { x: [0, 1], y: [1, 1] };

const rising = (points: readonly number[]): number[] =>
  [...new Set(points.filter(Number.isFinite))].sort((a, b) => a - b);

/** The nearest of some rising points, or `x` itself if there are none. */
function nearest(points: readonly number[], x: number): number {
  if (points.length === 0) return x;
  return points[firstWhere((i) => x < (points[i] + points[i + 1]) / 2, 0, points.length - 1)];
}

/** The curves so far. Those that come out the same are kept once. */
class Curves {
  readonly list: Curve[] = [];
  private readonly places = new Cache<string, number>(Infinity);
  private knots = 0;

  add(curve: Curve): number {
    return this.places.get(JSON.stringify(curve), () => {
      this.knots += curve.x.length;
      if (this.knots > MOST_KNOTS)
        throw mustBe("the knots in an exported rule's tables", `at most ${written(MOST_KNOTS)}`, this.knots);
      return this.list.push(curve) - 1;
    });
  }
}

/** A curve may be rougher where no honest report lies, and where few do. */
function leewayFor({ everyone }: Network): (llr: number) => number {
  const floor = floorOf(everyone);
  const sensors = headCount(everyone);
  const [strongest] = everyone;
  return (llr) => {
    if (llr < -floor) return MOST_LEEWAY;
    const beyond = Math.max(...strongest.law.given.map((law) => logMagnitudeTails(law, Math.abs(llr)).above));
    return Math.max(1, Math.min(MOST_LEEWAY, 1 / (sensors * Math.exp(beyond))));
  };
}

function llrCurve(law: LlrLaw, error: number): Curve {
  const statistics = law.given.map((given) => law.statisticBehind(given));
  const scores = Array.from({ length: 65 }, (_, i) => (i - 32) / 4);
  const seeds = statistics.flatMap((each) =>
    scores.map((score) => valueAtScore(each, score, each.mean, each.deviation)),
  );
  return curveThrough(
    (x) => law.llrOfStatistic(x),
    rising(seeds.map((x) => Number(x.toPrecision(9)))),
    () => error,
  );
}

/** `precision` is the error that a curve may have, in deviations of an LLR, or in units if those are smaller. */
export function* tabulate(
  centre: FusionCentre,
  formOf: (stage: number) => StageForm,
  precision: number,
): Work<RuleTables> {
  const { sensing, format, quantiser, scheme } = centre;
  const rule = centre.ruleForAll();
  const ranked = scheme.order === "ranked";
  const pollingOrder = sensing.strongestFirst();
  const everyone = [...pollingOrder.keys()];
  const deviations = sensing.laws.map(({ given }) => given[FREE].deviation);
  const error = precision * Math.min(1, deviations[0]);
  const far = Math.max(...sensing.laws.flatMap(({ given }) => given.map((law) => farMagnitude(law, 64))));
  const bands = quantiser?.kinds.flatMap(({ sending }) => sending.given[FREE].jumps ?? []) ?? [];
  // A quantiser acts before ranked sensors are ranked. Any other rounding is on the way, and so part of the stages.
  const roundsFirst = ranked && quantiser !== undefined;
  // Its values can tie with a threshold, so the finest tables have a flat step, right to the last digit, about each.
  const valuesOf = (sensor: number): number[] =>
    roundsFirst && precision <= FINEST
      ? Array.from(quantiser.levelsOf(sensor).llrs, (_, level) => quantiser.llrAt(level, sensor))
      : [];
  const steps = rising(everyone.flatMap(valuesOf).flatMap((value) => [value, -value]));
  const seeds = seedsBetween(Math.min(1, ...deviations) / 256, far);
  const magnitudes = rising([...seeds, ...bands, ...steps].map(Math.abs));
  const leewayAt = leewayFor(sensing);
  const errors = new Cache<number, number>(Infinity);
  const errorAt = (llr: number): number => errors.get(llr, () => error * leewayAt(llr));
  const curves = new Curves();
  const ofMagnitude = (of: (magnitude: number) => number): Curve => curveThrough(of, magnitudes, errorAt);

  /** A curve of one sensor's LLR. Its seeds include the places where it may jump. */
  const ofLlr = (of: (llr: number) => number, sensor: number): number => {
    const { low = 0, high = 0 } = rule.censorOf?.(sensor) ?? {};
    const jumps = [low, high, centre.threshold, ...(quantiser?.levelsOf(sensor).edges ?? [])];
    return curves.add(
      curveThrough(of, rising([...magnitudes, ...magnitudes.map((u) => -u), ...jumps]), errorAt),
    );
  };
  const received = (value: number, sensor: number): number =>
    roundsFirst ? nearest(steps, value) : rounded(format, value, sensor);

  const llrCurves = sensing.laws.map((law) => curves.add(llrCurve(law, error)));
  const sensors: RuleTables["sensors"] = [];
  for (const sensor of everyone) {
    sensors.push({
      llr: llrCurves[sensing.kindOf(sensor)],
      value: roundsFirst ? ofLlr((llr) => centre.rankedAs(llr, sensor), sensor) : curves.add(ONE_TO_ONE),
      sends: scheme.censors
        ? ofLlr((llr) => Number(!keepsSilent(rule, llr, sensor)), sensor)
        : curves.add(ALWAYS),
    });
    yield 0;
  }

  const silences: number[][] = [];
  const silencePlaces = new Cache<unknown, number>(Infinity);
  const stages: RuleTables["stages"] = [];
  for (let stage = 1; stage <= rule.maxReports; stage++) {
    // Only a polled rule's stage says who the sender is, and only there does it matter.
    const sensor = pollingOrder[stage - 1];
    const heardAs = (magnitude: number): number => Math.abs(received(magnitude, sensor));
    const form = formOf(stage);
    const tests: Test[] = [];
    for (const { decision, bound, silence } of form.tests) {
      const curve = ofMagnitude((u) => bound(heardAs(u)));
      if (curve.y.every((limit) => (decision === FREE ? -limit : limit) === NEVER)) continue;
      if (silence && silencePlaces.find(silence) === undefined) {
        const byKind: number[] = [];
        for (const kind of sensing.laws.keys()) {
          byKind.push(curves.add(ofMagnitude((u) => silence(kind, heardAs(u)))));
          yield stage / rule.maxReports;
        }
        silencePlaces.keep(silence, silences.push(everyone.map((each) => byKind[sensing.kindOf(each)])) - 1);
      }
      tests.push({ decision, bound: curves.add(curve), silence: silencePlaces.find(silence) ?? -1 });
    }
    const evidenceOf = (value: number): number =>
      form.evidence(keepsSilent(rule, value, sensor) ? SILENCE : received(value, sensor));
    stages.push({ evidence: ofLlr(evidenceOf, sensor), tests });
    yield stage / rule.maxReports;
  }
  return { ranked, pollingOrder: ranked ? [] : pollingOrder, sensors, stages, silences, curves: curves.list };
}
