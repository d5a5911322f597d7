/**
 * Reports of a few bits. A sensor sends the level that its LLR falls in, and the centre reads that level's own LLR.
 *
 * Ranked sensors go by the magnitudes of their levels, so they often tie, and the lower index goes first. To keep the
 * rules as they are, each level is spread over a narrow band, and a sensor takes the place in the band that its index
 * gives it. A ranked scheme is then designed on the law of that value, like any other.
 */
import { Cache, onceEach } from "../../numerics/cache.js";
import { knotBelow } from "../../numerics/knots.js";
import { logAdd } from "../../numerics/log-space.js";
import { firstWhere } from "../../numerics/roots.js";
import { SteppedDistribution } from "../../numerics/stepped-distribution.js";
import { BUSY, FREE, forBoth } from "../channel.js";
import type { Network } from "../network.js";
import type { FullScenario } from "../scenario.js";
import type { LlrLaw } from "../signals/llr-law.js";
import type { Levels } from "../world/report-channel.js";
import { type Cells, cellsOf, placeEdges } from "./edges.js";
import type { QuantiserKeys } from "./keys.js";

/** The width of a level's band, as a share of its LLR. */
const BAND = 2e-3;
/** The first and the last sensor keep this share of a place inside the band. */
const INSIDE = 0.01;

/** The levels of one kind of sensor. */
export interface SensorLevels extends Cells {
  readonly edges: readonly number[];
  readonly bands: readonly Band[];
  /** The sensor, with the law of the value that it sends in place of that of its LLR. */
  readonly sending: LlrLaw;
}

interface Band {
  readonly low: number;
  readonly high: number;
}

/** The ends lie on knots of the tables of ρ, if they can, since ρ has a corner there and is multiplied by M. */
function bandAround(llr: number, width: number): Band {
  const [low, high] = [llr - width / 2, llr + width / 2].map(
    (end) => Math.sign(end) * knotBelow(Math.abs(end)),
  );
  const fits = low < llr && llr < high && high - low < 1.5 * width;
  return fits ? { low, high } : { low: llr - width / 2, high: llr + width / 2 };
}

function levelsWith(law: LlrLaw, edges: readonly number[]): SensorLevels {
  const { logChances, llrs } = cellsOf(law.given, edges);
  const scale = Math.min(1, law.given[FREE].deviation);
  const bands = llrs.map((llr, level) => {
    const room = Math.min(llr - (edges[level - 1] ?? -Infinity), (edges[level] ?? Infinity) - llr);
    return bandAround(llr, Math.min(room / 2, BAND * Math.max(Math.abs(llr), scale / 10)));
  });
  const given = forBoth(
    (state) =>
      new SteppedDistribution(bands.map((band, level) => ({ ...band, logChance: logChances[state][level] }))),
  );
  const sending: LlrLaw = Object.assign(Object.create(law), { given, floor: -bands[0].low });
  return { edges, logChances, llrs, bands, sending };
}

const knownLevels = onceEach((_: LlrLaw) => new Cache<string, SensorLevels>(16));

export class Quantiser implements Levels {
  readonly bits: number;
  /** By the kind of sensor. */
  readonly kinds: readonly SensorLevels[];
  /** For each sensor, its place in a band, from the outer end, 0, for the first of its kind to nearly 1 for the last. */
  private readonly places: Float64Array | undefined;

  constructor(
    { sensors, priorFree }: FullScenario,
    { bits = 0, edges }: QuantiserKeys,
    private readonly network: Network,
    breaksTies: boolean,
  ) {
    const equal = network.isEqual ? { sensors, priorFree } : undefined;
    this.bits = edges ? Math.ceil(Math.log2(edges.length + 1)) : bits;
    this.kinds = network.laws.map((law) =>
      knownLevels(law).get(JSON.stringify(edges ?? [bits, equal ?? null]), () =>
        levelsWith(law, edges ?? placeEdges(law.given, bits, equal)),
      ),
    );
    const seen = network.laws.map(() => 0);
    const placeOf = (_: number, sensor: number): number => {
      const kind = network.kindOf(sensor);
      const last = network.everyone[kind].count - 1;
      return last === 0 ? 0.5 : (seen[kind]++ + INSIDE) / (last + 2 * INSIDE);
    };
    this.places = breaksTies ? new Float64Array(sensors).map(placeOf) : undefined;
  }

  levelsOf(sensor: number): SensorLevels {
    return this.kinds[this.network.kindOf(sensor)];
  }

  levelOf(llr: number, sensor: number): number {
    const { edges } = this.levelsOf(sensor);
    return firstWhere((i) => edges[i] > llr, 0, edges.length);
  }

  /** Bit errors can name a level past the last, which is read as the last. */
  llrAt(named: number, sensor: number): number {
    const { llrs, bands } = this.levelsOf(sensor);
    const level = Math.min(named, llrs.length - 1);
    if (!this.places) return llrs[level];
    const { low, high } = bands[level];
    const inwards = this.places[sensor] * (high - low);
    return llrs[level] < 0 ? low + inwards : high - inwards;
  }

  /** The LLR of the level that a value lies in, with no place in its band. */
  plainLlr(value: number, sensor: number): number {
    return this.levelsOf(sensor).llrs[this.levelOf(value, sensor)];
  }

  /** The evidence of a sensor that is still silent when another has sent this magnitude. */
  silenceOf(sensor: number, magnitude: number, sender: number): number {
    const { logChances } = this.levelsOf(sensor);
    let ifFree = -Infinity;
    let ifBusy = -Infinity;
    for (const level of logChances[FREE].keys()) {
      const own = Math.abs(this.llrAt(level, sensor));
      if (own > magnitude || (own === magnitude && sensor < sender)) continue;
      ifFree = logAdd(ifFree, logChances[FREE][level]);
      ifBusy = logAdd(ifBusy, logChances[BUSY][level]);
    }
    return Number.isFinite(ifBusy - ifFree) ? ifBusy - ifFree : 0;
  }
}
