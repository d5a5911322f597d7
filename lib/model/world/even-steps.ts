/** `actual.llrBits`: reports are rounded to even steps that the design does not know of. */
import { logMagnitudeTails } from "../../numerics/distribution.js";
import { boundary } from "../../numerics/roots.js";
import { STATES, type State } from "../channel.js";
import { floorOf, type Network } from "../network.js";
import type { Levels } from "./report-channel.js";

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
 * A report becomes the middle of one of 2^bits equal steps over ±`range`. The step that holds b stops there, so that
 * no honest report is lower than an LLR can be.
 */
export class EvenSteps implements Levels {
  readonly range: number;
  private readonly stepsASign: number;
  private readonly step: number;
  private readonly floor: number;

  constructor(
    network: Network,
    readonly bits: number,
    range: number = usualRange(network),
  ) {
    this.range = range;
    this.stepsASign = 2 ** (bits - 1);
    this.step = range / this.stepsASign;
    this.floor = floorOf(network.everyone);
  }

  levelOf(llr: number): number {
    const { stepsASign } = this;
    const steps = Math.min(stepsASign - 1, Math.floor(Math.abs(llr) / this.step));
    return llr < 0 ? stepsASign - 1 - steps : stepsASign + steps;
  }

  llrAt(level: number): number {
    const { stepsASign, step, floor } = this;
    const isNegative = level < stepsASign;
    const start = step * (isNegative ? stepsASign - 1 - level : level - stepsASign);
    const end = start < floor ? Math.min(start + step, floor) : start + step;
    const middle = (start + end) / 2;
    return isNegative ? -middle : middle;
  }
}
