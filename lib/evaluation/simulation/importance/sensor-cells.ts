/**
 * Cuts the LLR's range into cells, which importance sampling draws with other chances than the true ones. Within a
 * cell an LLR keeps its true law. Cells 2c and 2c + 1 hold the positive and the negative LLRs between magnitudes
 * c and c + 1, so the order of the cells is the order of the reports.
 */
import { BUSY, FREE, type State } from "../../../model/channel.js";
import { participationOf } from "../../../model/fading.js";
import { type FullScenario, ofSensor } from "../../../model/scenario.js";
import type { LlrLaw } from "../../../model/signals/llr-law.js";
import { trueLaw } from "../../../model/world.js";
import {
  type Distribution,
  type LogTails,
  logMagnitudeTails,
  logMass,
} from "../../../numerics/distribution.js";
import { startsBetween } from "../../../numerics/float-cells.js";
import { boundary, solveRising } from "../../../numerics/roots.js";
import type { FusionCentre } from "../../../schemes/fusion-centre.js";

/** Eight magnitudes an octave. */
const BITS = 3;
/** The cells leave out this log-chance of an LLR, in either state. */
const LEFT_OUT = Math.log(1e-40);
/** A draw's place in its cell is found to within this share of the cell. */
const PRECISION = 1e-4;

/** Sensors that assume one law, really have one law, and take part equally often. */
export class SensorClass {
  /** For each cell, the log of its true chance. */
  readonly logChances: Float64Array;
  /** For each cell, its log-likelihood ratio in favour of the other state, as the sensor would reckon it. */
  readonly evidence: Float64Array;
  /** The true tails at each magnitude, and at minus it. */
  private readonly tails: LogTails[][];

  constructor(
    assumed: LlrLaw,
    private readonly law: Distribution,
    readonly participation: number,
    private readonly magnitudes: Float64Array,
    truth: State,
  ) {
    const tailsOf = (each: Distribution): LogTails[][] =>
      [1, -1].map((sign) => Array.from(magnitudes, (u) => each.logTails(sign * u)));
    const chancesOf = (each: Distribution, tails: LogTails[][]): Float64Array =>
      new Float64Array(2 * magnitudes.length - 2).map((_, cell) => this.logMassOf(each, tails, cell));
    this.tails = tailsOf(law);
    this.logChances = chancesOf(law, this.tails);
    const [own, other] = [truth, truth === FREE ? BUSY : FREE]
      .map((state) => assumed.given[state])
      .map((each) => (each === law ? this.logChances : chancesOf(each, tailsOf(each))));
    // Where the assumed laws have no chance, the LLR itself stands in.
    const llrOf = (cell: number): number =>
      (cell & 1 ? -1 : 1) * magnitudes[cell >> 1] * (truth === FREE ? 1 : -1);
    this.evidence = own.map((log, cell) =>
      Number.isFinite(other[cell] - log) ? other[cell] - log : llrOf(cell),
    );
  }

  /** The log-chance of a cell, or of its part below a magnitude. */
  private logMassOf(law: Distribution, tails: LogTails[][], cell: number, below?: number): number {
    const [inner, side] = [this.magnitudes[cell >> 1], tails[cell & 1]];
    const outer = below ?? this.magnitudes[(cell >> 1) + 1];
    const [atInner, atOuter] = [side[cell >> 1], below === undefined ? side[(cell >> 1) + 1] : undefined];
    return cell & 1
      ? logMass(law, -outer, -inner, atOuter, atInner)
      : logMass(law, inner, outer, atInner, atOuter);
  }

  /** The share of a cell that lies below this magnitude. */
  shareBelow(cell: number, magnitude: number): number {
    if (this.logChances[cell] === -Infinity) return 0;
    return Math.exp(this.logMassOf(this.law, this.tails, cell, magnitude) - this.logChances[cell]);
  }

  /** The LLR that has this share of its cell on one side of it. */
  llrIn(cell: number, share: number): number {
    const { law, magnitudes } = this;
    const [sign, side] = [cell & 1 ? -1 : 1, this.tails[cell & 1]];
    const ends = cell & 1 ? [(cell >> 1) + 1, cell >> 1] : [cell >> 1, (cell >> 1) + 1];
    const isLower = side[ends[1]].below < side[ends[0]].above;
    // The smaller tail, in units of the cell's chance, rises by 1 across the cell.
    const scaled = ({ below, above }: LogTails): number =>
      isLower ? Math.exp(below - this.logChances[cell]) : -Math.exp(above - this.logChances[cell]);
    const [from, to] = ends.map((end) => ({
      x: Math.max(law.lowest, sign * magnitudes[end]),
      y: scaled(side[end]),
    }));
    return solveRising(
      (y) => scaled(law.logTails(y)),
      from.y + share * (to.y - from.y),
      [from, to],
      PRECISION,
    ).x;
  }
}

/** The magnitudes between the cells. They include |η|, where a sensor's vote changes. */
function magnitudesFor(laws: readonly Distribution[], threshold: number): Float64Array {
  const low = laws.reduce((least, law) => Math.min(least, law.deviation), 1) / 32;
  const far = laws.reduce((most, law) => Math.max(most, Math.abs(law.mean) + 1000 * law.deviation), 0);
  const high = boundary((u) => laws.some((law) => logMagnitudeTails(law, u).above > LEFT_OUT), low, far, 16);
  return new Float64Array(
    new Set([0, Math.min(high, Math.abs(threshold)), ...startsBetween(low, high, BITS), high]),
  ).sort();
}

export interface SensorCells {
  readonly magnitudes: Float64Array;
  readonly classes: readonly SensorClass[];
  /** For each sensor, its place in `classes`. */
  readonly classOf: Int32Array;
}

export function sensorCells({ scenario, network, threshold }: FusionCentre, truth: State): SensorCells {
  const participation = participationOf(scenario);
  const keys = classKeys(scenario);
  const places = new Map([...new Set(keys)].map((key, place) => [key, place]));
  const members = [...places.keys()].map((key) => keys.indexOf(key));
  const laws = members.map((sensor) => trueLaw(scenario, network, sensor, truth));
  const magnitudes = magnitudesFor([...laws, ...network.laws.flatMap((law) => law.given)], threshold);
  const classes = members.map(
    (sensor, i) =>
      new SensorClass(network.lawOf(sensor), laws[i], ofSensor(participation, sensor), magnitudes, truth),
  );
  return { magnitudes, classes, classOf: Int32Array.from(keys, (key) => places.get(key) as number) };
}

/** For each sensor, a text that is the same for those of one class. */
export function classKeys(scenario: FullScenario): string[] {
  const lists = [scenario.snr, scenario.actual?.snr ?? 0, participationOf(scenario)];
  return Array.from({ length: scenario.sensors }, (_, sensor) =>
    lists.map((list) => ofSensor(list, sensor)).join(),
  );
}
