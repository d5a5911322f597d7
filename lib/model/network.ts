import { mustBe } from "../input/input-error.js";
import { written } from "../input/validation.js";
import { LIMITS } from "./limits.js";
import { type FullScenario, sharedValue } from "./scenario.js";
import { isTabulated, type LlrLaw, llrLawOf } from "./signals/llr-law.js";

/** Sensors with one SNR. */
export interface Group {
  /** The index of their law in the network's `laws`. */
  readonly kind: number;
  readonly law: LlrLaw;
  readonly count: number;
}

export function headCount(groups: readonly Group[]): number {
  return groups.reduce((sum, { count }) => sum + count, 0);
}

/** b: none of these sensors has an LLR below −b. */
export function floorOf(groups: readonly Group[]): number {
  return groups.reduce((most, { law }) => Math.max(most, law.floor), 0);
}

/** A scenario's sensors, sorted into kinds by SNR. */
export class Network {
  /** One law a kind, strongest first. */
  readonly laws: readonly LlrLaw[];
  readonly everyone: readonly Group[];
  private readonly kinds: Int32Array | undefined;

  /** `asSent` gives the laws that a design should see, if they are not those of the LLRs. */
  constructor(scenario: FullScenario, asSent?: readonly LlrLaw[]) {
    const shared = sharedValue(scenario.snr);
    const snrs = shared === undefined ? (scenario.snr as readonly number[]) : [shared];
    const distinct = [...new Set(snrs)].sort((a, b) => b - a);
    if (distinct.length > LIMITS.tabulatedSnrs && isTabulated(scenario)) {
      const rule = `a list of at most ${written(LIMITS.tabulatedSnrs)} different values with propagation or a signal of one's own`;
      throw mustBe("snr", rule, distinct.length);
    }
    const kindBySnr = new Map(distinct.map((snr, kind) => [snr, kind]));
    this.laws = asSent ?? distinct.map((snr) => llrLawOf(scenario, snr));
    this.kinds = shared === undefined ? Int32Array.from(snrs, (snr) => kindBySnr.get(snr) ?? 0) : undefined;
    this.everyone = this.kinds
      ? this.groupsOf(snrs.map((_, sensor) => sensor))
      : this.equal(scenario.sensors);
  }

  get isEqual(): boolean {
    return this.kinds === undefined;
  }

  kindOf(sensor: number): number {
    return this.kinds === undefined ? 0 : this.kinds[sensor];
  }

  lawOf(sensor: number): LlrLaw {
    return this.laws[this.kindOf(sensor)];
  }

  /** Every sensor, in the order of polling. */
  strongestFirst(): number[] {
    return [...Array(headCount(this.everyone)).keys()].sort((a, b) => this.kindOf(a) - this.kindOf(b));
  }

  /** So many sensors of the first kind. */
  equal(count: number): Group[] {
    return count === 0 ? [] : [{ kind: 0, law: this.laws[0], count }];
  }

  groupsOf(sensors: readonly number[]): Group[] {
    const counts = new Int32Array(this.laws.length);
    for (const sensor of sensors) counts[this.kindOf(sensor)]++;
    return this.laws
      .map((law, kind) => ({ kind, law, count: counts[kind] }))
      .filter(({ count }) => count > 0);
  }
}
