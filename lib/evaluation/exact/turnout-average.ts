/**
 * Averages exact results over the number of sensors that take part under fading. Above K sensors a result changes
 * slowly with that number, so a stretch of counts is interpolated from five of them, and halved while in doubt.
 */
import { STATES } from "../../model/channel.js";
import type { FullScenario } from "../../model/scenario.js";
import { turnoutOf } from "../../model/world/participation.js";
import { lagrangeWeight } from "../../numerics/lagrange.js";
import { running } from "../../numerics/polyline.js";
import { mostReports, schemeOf } from "../../schemes/catalogue.js";
import type { ExactOutcomes } from "../metrics.js";
import { chanceOfDeclaring, type Outcomes } from "../outcomes.js";
import { type Errors, errorsOf } from "./errors.js";
import { Mixture } from "./mixture.js";

/** What interpolating one stretch may add to the errors, unless the results that it rests on are less sure. */
const TOLERANCE = 2e-5;

/** The counts from `first`, as many as `width`, which is a power of two. */
interface Stretch {
  readonly first: number;
  readonly width: number;
  readonly chance: number;
}

function stretchOf(turnout: Float64Array, first: number, width: number): Stretch {
  return { first, width, chance: turnout.subarray(first, first + width).reduce((a, b) => a + b, 0) };
}

/** From the least likely to the likeliest. Each spans some standard deviations, and a small share of the mean. */
function stretchesOf(scenario: FullScenario, turnout: Float64Array): Stretch[] {
  const mean = turnout.reduce((sum, chance, count) => sum + chance * count, 0);
  const deviation = Math.sqrt(turnout.reduce((sum, chance, count) => sum + chance * (count - mean) ** 2, 0));
  // A baseline hears another number of reports at each count, and has a closed form for each.
  const widest = schemeOf(scenario).hears === "everyone" ? 1 : Math.max(1, Math.min(8 * deviation, mean / 3));
  const width = 2 ** Math.floor(Math.log2(widest));
  return Array.from({ length: Math.ceil(turnout.length / width) }, (_, i) =>
    stretchOf(turnout, i * width, width),
  )
    .filter(({ chance }) => chance > 0)
    .sort((a, b) => a.chance - b.chance);
}

/** About how many counts an average will need results for. */
export function countsNeeded(scenario: FullScenario): number {
  const turnout = turnoutOf(scenario);
  const likely = stretchesOf(scenario, turnout).filter(({ chance }) => chance > 1e-8);
  const counts = turnout.filter((chance) => chance > 1e-8).length;
  // Narrow stretches come with few sensors, whose results bend more, and so are halved more often.
  return Math.min(
    counts,
    likely.reduce((sum, { width }) => sum + Math.max(4, 1024 / width), 1),
  );
}

/**
 * A result can have a kink, where a programme starts to stop on some kind of report. Four nodes in a row then do not
 * lie on a parabola, and interpolating errs by less than this many times how far the first four and the last four miss.
 */
const DOUBTED = 1.5;

export class TurnoutAverage {
  private readonly turnout: Float64Array;
  private readonly total: Mixture;
  private readonly doubts: Outcomes[] = [];
  private readonly results = new Map<number, ExactOutcomes>();

  constructor(
    private readonly scenario: FullScenario,
    private readonly relativeError: number | undefined,
    private readonly compute: (count: number) => Promise<ExactOutcomes>,
  ) {
    this.turnout = turnoutOf(scenario);
    this.total = new Mixture(mostReports(scenario));
  }

  /** Adds stretches from the likeliest on, until all the rest could not matter even if they always erred. */
  async run(): Promise<ExactOutcomes> {
    const { total } = this;
    const stretches = stretchesOf(this.scenario, this.turnout);
    const restOf = running((a, b) => a + b, new Float64Array([0, ...stretches.map(({ chance }) => chance)]));
    let left = stretches.length;
    do await this.add(stretches[--left]);
    while (restOf[left] > this.negligible);
    return {
      chances: total.chances.map((chance) => Math.max(0, chance)),
      errorTerms: [...total.errorTerms, ...this.doubts],
      neglected: total.neglected + restOf[left],
    };
  }

  private get negligible(): number {
    const rarest = Math.min(...STATES.map((declared) => chanceOfDeclaring(this.total.chances, declared)));
    return Math.max(1e-20, Math.min(1e-7, 1e-4 * rarest));
  }

  private async resultAt(count: number): Promise<ExactOutcomes> {
    const result = this.results.get(count) ?? (await this.compute(count));
    this.results.set(count, result);
    return result;
  }

  private async add(stretch: Stretch): Promise<void> {
    const { first, width, chance } = stretch;
    if (chance <= this.negligible / 64) this.total.neglected += chance;
    else if (width === 1) this.total.add(await this.resultAt(first), chance);
    else if (!(await this.interpolate(stretch))) {
      const halves = [first, first + width / 2].map((from) => stretchOf(this.turnout, from, width / 2));
      for (const half of halves.sort((a, b) => b.chance - a.chance)) await this.add(half);
    }
  }

  /** Adds the stretch by the quartic through five of its counts, if that applies and is in little doubt. */
  private async interpolate({ first, width, chance }: Stretch): Promise<boolean> {
    const { scenario } = this;
    if (width < 8 || first < scenario.maxReports || first + 8 > scenario.sensors) return false;
    const span = Math.min(width, scenario.sensors - first);
    const nodes = [0, 1, 2, 3, 4].map((quarter) => first + Math.round((span * quarter) / 4));
    const turnout = this.turnout.subarray(first, first + width);
    const part = new Mixture(mostReports(scenario));
    for (const node of nodes) {
      const weight = turnout.reduce((sum, each, i) => sum + each * lagrangeWeight(nodes, node, first + i), 0);
      part.add(await this.resultAt(node), weight);
    }
    const doubts: Outcomes[] = [];
    for (const [tried, ...others] of [
      [1, 0, 2, 3],
      [3, 1, 2, 4],
    ].map((places) => places.map((place) => nodes[place]))) {
      const miss = new Mixture(mostReports(scenario));
      miss.add(await this.resultAt(tried), -DOUBTED * chance);
      for (const node of others)
        miss.add(await this.resultAt(node), DOUBTED * chance * lagrangeWeight(others, node, tried));
      doubts.push(miss.chances);
    }
    const chances = part.chances.map((each, i) => each + this.total.chances[i]);
    const [added, own] = [errorsOf(chances, doubts), errorsOf(chances, part.errorTerms)];
    const tolerance = Math.min(TOLERANCE, (this.relativeError ?? 1) / 10);
    const isSmall = (kind: keyof Errors): boolean => added[kind] <= Math.max(tolerance, own[kind] / 4);
    if (!(isSmall("decision") && isSmall("reports"))) return false;
    this.total.add(part);
    this.doubts.push(...doubts);
    return true;
  }
}
