/** What really arrives at the sensors and at the centre, which `actual` may set apart from the design. */
import { Cache, onceEach } from "../numerics/cache.js";
import { type Distribution, logMagnitudeTails } from "../numerics/distribution.js";
import type { Random } from "../numerics/random.js";
import { boundary } from "../numerics/roots.js";
import { BUSY, FREE, STATES, type State } from "./channel.js";
import type { Network } from "./network.js";
import { type BySensor, type FullScenario, ofSensor, sharedValue } from "./scenario.js";
import type { LlrLaw } from "./signals/llr-law.js";

const NEPERS_PER_DECIBEL = Math.LN10 / 10;

/** The keys that make the LLRs of a slot something other than draws from one known law. */
export function unevenKeys({ snr, actual = {} }: FullScenario): string[] {
  const uneven = {
    snr: sharedValue(snr) === undefined,
    "actual.snr": actual.snr !== undefined && sharedValue(actual.snr) === undefined,
    "actual.rayleigh": actual.rayleigh,
    "actual.shadowingDb": actual.shadowingDb,
    "actual.noiseUncertaintyDb": actual.noiseUncertaintyDb,
  };
  return Object.entries(uneven).flatMap(([key, isSet]) => (isSet ? [key] : []));
}

/** The law that every LLR really follows, for a scenario with no uneven keys. */
export function commonLaw({ actual }: FullScenario, law: LlrLaw, truth: State): Distribution {
  if (truth === FREE || actual?.snr === undefined) return law.given[truth];
  return law.withSignal(sharedValue(actual.snr) as number);
}

/** Whether each sensor's LLR is a draw from its `trueLaw` that is independent of the others'. */
export function areIndependent(scenario: FullScenario): boolean {
  return !new Powers(scenario, BUSY).vary;
}

/** The law that a sensor's LLR really follows. Equal arguments give the same object, so its tables are shared. */
export function trueLaw(
  { actual }: FullScenario,
  network: Network,
  sensor: number,
  truth: State,
): Distribution {
  const law = network.lawOf(sensor);
  if (truth === FREE || actual?.snr === undefined) return law.given[truth];
  const snr = ofSensor(actual.snr, sensor);
  return lawsByPower(law).get(snr, () => law.withSignal(snr));
}

const lawsByPower = onceEach((_: LlrLaw) => new Cache<number, Distribution>(256));

/** Draws the powers at a sensor, in units of the nominal noise power. Each is independent of all others. */
export class Powers {
  private readonly snr: BySensor;
  private readonly rayleigh: boolean;
  private readonly shadowing: number;
  private readonly uncertainty: number;

  constructor(
    { snr, actual = {} }: FullScenario,
    private readonly truth: State,
  ) {
    this.snr = actual.snr ?? snr;
    this.rayleigh = actual.rayleigh ?? false;
    this.shadowing = NEPERS_PER_DECIBEL * (actual.shadowingDb ?? 0);
    this.uncertainty = NEPERS_PER_DECIBEL * (actual.noiseUncertaintyDb ?? 0);
  }

  /** Whether the powers differ from one slot to the next. */
  get vary(): boolean {
    return this.rayleigh || this.shadowing > 0 || this.uncertainty > 0;
  }

  signal(random: Random, sensor: number): number {
    if (this.truth !== BUSY) return 0;
    let power = typeof this.snr === "number" ? this.snr : this.snr[sensor];
    if (this.rayleigh) power *= random.exponential();
    return this.shadowing === 0 ? power : power * Math.exp(this.shadowing * random.normal());
  }

  noise(random: Random): number {
    return this.uncertainty === 0 ? 1 : Math.exp(this.uncertainty * (2 * random.uniform() - 1));
  }
}

/** The magnitude that the strongest report passes in about one slot of five, in the state that reaches further. */
function usualRange({ everyone }: Network): number {
  const expectedBeyond = (state: State, u: number): number =>
    everyone.reduce(
      (sum, { law, count }) => sum + count * Math.exp(logMagnitudeTails(law.given[state], u).above),
      0,
    );
  return boundary((u) => STATES.some((state) => expectedBeyond(state, u) > 0.25), 1e-12, 1e13);
}

/**
 * Rounds a report to the middle of one of 2^bits equal steps. The step that holds b stops there, so that no report
 * is lower than an LLR can be. The order of reports is that of the true LLRs.
 */
export class Quantiser {
  private readonly step: number;
  private readonly topLevel: number;

  private constructor(
    bits: number,
    range: number,
    private readonly floor: number,
  ) {
    this.topLevel = 2 ** (bits - 1) - 1;
    this.step = range / (this.topLevel + 1);
  }

  static of({ actual }: FullScenario, network: Network): Quantiser | undefined {
    if (actual?.llrBits === undefined) return undefined;
    return new Quantiser(actual.llrBits, actual.llrRange ?? usualRange(network), network.laws[0].floor);
  }

  round(llr: number): number {
    const start = Math.min(this.topLevel, Math.floor(Math.abs(llr) / this.step)) * this.step;
    const magnitude = (start + Math.min(start + this.step, start < this.floor ? this.floor : Infinity)) / 2;
    return llr < 0 ? -magnitude : magnitude;
  }
}
