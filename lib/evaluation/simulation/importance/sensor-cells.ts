/**
 * Cuts the LLR's range into cells, which importance sampling draws with other chances than the true ones. Within a
 * cell an LLR keeps its true law. Cells 2c and 2c + 1 hold the positive and the negative LLRs between magnitudes
 * c and c + 1, so the order of the cells is the order of the reports.
 */
import { BUSY, FREE, type State } from "../../../model/channel.js";
import { MagnitudeCells } from "../../../model/ranking/magnitude-cells.js";
import { type FullScenario, ofSensor } from "../../../model/scenario.js";
import { fillTables } from "../../../model/signals/laws-in-steps.js";
import type { LlrLaw } from "../../../model/signals/llr-law.js";
import { participationOf } from "../../../model/world/participation.js";
import { trueLaw } from "../../../model/world/true-laws.js";
import { type Distribution, logMagnitudeTails, logMass } from "../../../numerics/distribution.js";
import { startsBetween } from "../../../numerics/float-cells.js";
import { farMagnitude } from "../../../numerics/quantiles.js";
import { boundary, solveRising } from "../../../numerics/roots.js";
import { asPart, type Work } from "../../../numerics/work.js";
import type { FusionCentre } from "../../../schemes/fusion-centre.js";

/** Eight magnitudes an octave. */
const BITS = 3;
const MOST_LEVELS = 100;
const MOST_FLOORS = 8;
/** Next to the lowest LLR, the cells end at these shares of it. */
const FLOOR_GAPS = Array.from({ length: 20 }, (_, i) => 2 ** (-4 - i));
/** The cells leave out this log-chance of an LLR, in either state. */
const LEFT_OUT = Math.log(1e-40);
/** The two cells round 0 have at most about this log-chance. */
const IN_FIRST_CELLS = Math.log(0.02);
/** A place in a cell is known to within this share of the cell's chance. */
const PRECISION = 1e-4;

const signOf = (cell: number): number => (cell & 1 ? -1 : 1);

/** Sensors that assume one law, really have one law, and take part equally often. */
export class SensorClass {
  /** For each cell, the log of its true chance. */
  readonly logChances: Float64Array;
  /** For each cell, its log-likelihood ratio in favour of the other state, as the sensor would reckon it. */
  readonly evidence: Float64Array;
  /** For each cell that has been used, the share of it that lies below a magnitude. */
  private readonly shares: (((magnitude: number) => number) | undefined)[];

  constructor(
    assumed: LlrLaw,
    private readonly law: Distribution,
    readonly count: number,
    readonly participation: number,
    /** The LLR from which a sensor votes busy, or under censoring sends. */
    readonly level: number,
    private readonly magnitudes: Float64Array,
    truth: State,
  ) {
    const chancesOf = (each: Distribution): Float64Array => {
      const { logPositive, logNegative } = new MagnitudeCells(each, magnitudes);
      return new Float64Array(2 * logPositive.length).map(
        (_, cell) => (cell & 1 ? logNegative : logPositive)[cell >> 1],
      );
    };
    this.logChances = chancesOf(law);
    this.shares = Array.from(this.logChances, () => undefined);
    const own = assumed.given[truth] === law ? this.logChances : chancesOf(assumed.given[truth]);
    const other = chancesOf(assumed.given[truth === FREE ? BUSY : FREE]);
    // Where the assumed laws have no chance, the LLR itself stands in.
    const llrOf = (cell: number): number => signOf(cell) * magnitudes[cell >> 1] * (truth === FREE ? 1 : -1);
    this.evidence = own.map((log, cell) =>
      Number.isFinite(other[cell] - log) ? other[cell] - log : llrOf(cell),
    );
  }

  /** The share of a cell that lies below this magnitude. */
  shareBelow(cell: number, magnitude: number): number {
    this.shares[cell] ??= this.shareIn(cell);
    return this.shares[cell](magnitude);
  }

  /** Over most cells the law is so smooth that a cubic serves, which is far quicker than its tails. */
  private shareIn(cell: number): (magnitude: number) => number {
    const { law, logChances, magnitudes } = this;
    if (logChances[cell] === -Infinity) return () => 0;
    const [inner, width] = [magnitudes[cell >> 1], magnitudes[(cell >> 1) + 1] - magnitudes[cell >> 1]];
    const exact = (u: number): number =>
      Math.exp((cell & 1 ? logMass(law, -u, -inner) : logMass(law, inner, u)) - logChances[cell]);
    const bulgeAt = (x: number): number => (exact(inner + x * width) - x) / (x * (1 - x));
    const [early, late] = [bulgeAt(0.25), bulgeAt(0.75)];
    const cubic = (u: number): number => {
      const x = (u - inner) / width;
      return x + x * (1 - x) * (early + (2 * x - 0.5) * (late - early));
    };
    const fits = (x: number): boolean =>
      Math.abs(cubic(inner + x * width) - exact(inner + x * width)) < PRECISION;
    return [0.1, 0.5, 0.9].every(fits) ? cubic : exact;
  }

  /** The LLR that has this share of its cell below it in magnitude. */
  llrIn(cell: number, share: number): number {
    const inner = { x: this.magnitudes[cell >> 1], y: 0 };
    const outer = {
      x: Math.min(this.magnitudes[(cell >> 1) + 1], cell & 1 ? -this.law.lowest : Infinity),
      y: 1,
    };
    return signOf(cell) * solveRising((u) => this.shareBelow(cell, u), share, [inner, outer], PRECISION).x;
  }
}

/** An energy detector's LLR has a lowest value, and its whole lower tail lies just above that. */
function towardsFloors(laws: readonly Distribution[]): number[] {
  const floors = new Set(laws.map(({ lowest }) => -lowest).filter((floor) => floor > 0 && floor < Infinity));
  if (floors.size > MOST_FLOORS) return [];
  return [...floors].flatMap((floor) => FLOOR_GAPS.map((gap) => floor * (1 - gap)));
}

/** The magnitudes between the cells. They include the sensors' levels, unless those are many. */
function magnitudesFor(laws: readonly Distribution[], levels: ReadonlySet<number>): Float64Array {
  const low = boundary(
    (u) => laws.every((law) => logMagnitudeTails(law, u).below < IN_FIRST_CELLS),
    1e-30,
    1 / 32,
    10,
  );
  const far = laws.reduce((most, law) => Math.max(most, farMagnitude(law, 1000)), 0);
  const high = boundary((u) => laws.some((law) => logMagnitudeTails(law, u).above > LEFT_OUT), low, far, 16);
  const edges = levels.size > MOST_LEVELS ? [] : [...levels].map((level) => Math.min(high, Math.abs(level)));
  const inner = towardsFloors(laws).filter((magnitude) => magnitude < high);
  return new Float64Array(new Set([0, ...edges, ...inner, ...startsBetween(low, high, BITS), high])).sort();
}

export interface SensorCells {
  readonly magnitudes: Float64Array;
  readonly classes: readonly SensorClass[];
  /** For each sensor, its place in `classes`. */
  readonly classOf: Int32Array;
  /** The cells, from the LLR that most favours the other state to that which least does. */
  readonly wrongFirst: readonly number[];
  readonly censors: boolean;
}

/** For each kind of sensor, the LLR from which it sends if the rule censors, and else from which it votes busy. */
function levelsOf(centre: FusionCentre): number[] {
  const rule = centre.ruleForAll();
  const sensors = centre.network.strongestFirst();
  let polled = 0;
  return centre.network.everyone.map(({ count }) => {
    polled += count;
    return rule.censorOf?.(sensors[polled - 1]).high ?? centre.threshold;
  });
}

export function* sensorCells(centre: FusionCentre, truth: State): Work<SensorCells> {
  const { scenario, network } = centre;
  const [participation, levels, keys] = [participationOf(scenario), levelsOf(centre), classKeys(scenario)];
  const places = new Map([...new Set(keys)].map((key, place) => [key, place]));
  const members = [...places.keys()].map((key) => keys.indexOf(key));
  const classOf = Int32Array.from(keys, (key) => places.get(key) as number);
  const laws = members.map((sensor) => trueLaw(scenario, network, sensor, truth));
  const allLaws = [...laws, ...network.laws.flatMap((law) => law.given)];
  yield* asPart(fillTables(allLaws), 0, 0.5);
  const magnitudes = magnitudesFor(allLaws, new Set(levels));
  const classes: SensorClass[] = [];
  for (const [i, sensor] of members.entries()) {
    const count = classOf.reduce((sum, each) => sum + Number(each === i), 0);
    const [share, level] = [ofSensor(participation, sensor), levels[network.kindOf(sensor)]];
    classes.push(new SensorClass(network.lawOf(sensor), laws[i], count, share, level, magnitudes, truth));
    yield (1 + i / members.length) / 2;
  }
  const towardsError = (cell: number): number => (truth === FREE ? 1 : -1) * signOf(cell) * (cell + 1);
  const wrongFirst = [...classes[0].logChances.keys()].sort((a, b) => towardsError(b) - towardsError(a));
  return { magnitudes, classes, classOf, wrongFirst, censors: centre.scheme.censors === true };
}

/** For each sensor, a text that is the same for those of one class. */
export function classKeys(scenario: FullScenario): string[] {
  const lists = [scenario.snr, scenario.actual?.snr ?? 0, participationOf(scenario)];
  return Array.from({ length: scenario.sensors }, (_, sensor) =>
    lists.map((list) => ofSensor(list, sensor)).join(),
  );
}
