/** What really arrives at the sensors and at the centre, which `actual` may set apart from the design. */
import { type Distribution, logMagnitudeTails } from "../numerics/distribution.js";
import { boundary } from "../numerics/roots.js";
import { BUSY, STATES, type State } from "./channel.js";
import { floorOf, type Network } from "./network.js";
import { type FullScenario, ofSensor, sharedValue } from "./scenario.js";
import { trueEffects } from "./signals/keys.js";
import type { LlrLaw } from "./signals/llr-law.js";
import type { Reception } from "./signals/reception.js";

/** Whether each sensor's LLR is a draw from its `trueLaw` that is independent of the others'. */
export function areIndependent(scenario: FullScenario): boolean {
  const { shadowingDb, shadowingCorrelation } = trueEffects(scenario);
  return !shadowingDb || !shadowingCorrelation;
}

/** The keys that make the LLRs of a slot something other than independent draws from one law. */
export function unevenKeys(scenario: FullScenario): string[] {
  const { snr, actual = {} } = scenario;
  const uneven = {
    snr: sharedValue(snr) === undefined,
    "actual.snr": actual.snr !== undefined && sharedValue(actual.snr) === undefined,
    "actual.shadowingCorrelation": !areIndependent(scenario),
  };
  return Object.entries(uneven).flatMap(([key, isSet]) => (isSet ? [key] : []));
}

/** What really reaches a sensor. */
export function trueReception(scenario: FullScenario, sensor: number, truth: State): Reception {
  const snr = truth === BUSY ? ofSensor(scenario.actual?.snr ?? scenario.snr, sensor) : 0;
  return { ...trueEffects(scenario), snr };
}

/** The law that a sensor's LLR really follows. Equal arguments give the same object, so its tables are shared. */
export function trueLaw(
  scenario: FullScenario,
  network: Network,
  sensor: number,
  truth: State,
): Distribution {
  return network.lawOf(sensor).under(trueReception(scenario, sensor, truth));
}

/** The law that every LLR really follows, for a scenario with no uneven keys. */
export function commonLaw(scenario: FullScenario, law: LlrLaw, truth: State): Distribution {
  return law.under(trueReception(scenario, 0, truth));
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
    return new Quantiser(actual.llrBits, actual.llrRange ?? usualRange(network), floorOf(network.everyone));
  }

  round(llr: number): number {
    const start = Math.min(this.topLevel, Math.floor(Math.abs(llr) / this.step)) * this.step;
    const magnitude = (start + Math.min(start + this.step, start < this.floor ? this.floor : Infinity)) / 2;
    return llr < 0 ? -magnitude : magnitude;
  }
}
