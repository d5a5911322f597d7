import { logAdd, logComplement } from "./log-space.js";
import type { Work } from "./work.js";

/** log P(Y ≤ y) and log P(Y > y), each accurate however small. */
export interface LogTails {
  readonly below: number;
  readonly above: number;
}

/** The law of a continuous random variable Y. */
export interface Distribution {
  readonly mean: number;
  readonly deviation: number;
  /** The lowest value that Y takes, or −∞. */
  readonly lowest: number;
  /** Other values at which the density may jump. */
  readonly jumps?: readonly number[];
  /** Whether its probability lies between its `jumps` in stretches too narrow for a table to find by sampling. */
  readonly isStepped?: true;
  /** For a table: a bound on the error in the log of a tail, as a share of 1 + its size. */
  readonly tolerance?: number;
  /** For a table: fills it in steps, out to where the log of the density falls to this. */
  fill?(logDensity?: number): Work<void>;
  logDensity(y: number): number;
  logTails(y: number): LogTails;
  /** The law of the sum of `count` independent copies, if it has a closed form. `sumOfCopies` serves for any law. */
  sumOf?(count: number): Distribution;
  /** The law of slope · Y + shift for a positive slope, if it has a closed form. */
  rescaled?(slope: number, shift: number): Distribution;
}

const GAUSS_NODE = Math.sqrt(3 / 5);

/** log P(from < Y ≤ to). Pass the tails at the two ends if they are at hand. */
export function logMass(
  law: Distribution,
  from: number,
  to: number,
  atFrom: LogTails = law.logTails(from),
  atTo: LogTails = law.logTails(to),
): number {
  const inLowerTail = atTo.below < atFrom.above;
  const whole = inLowerTail ? atTo.below : atFrom.above;
  const excess = inLowerTail ? atFrom.below : atTo.above;
  if (whole === -Infinity || to <= from) return -Infinity;
  if (whole - excess > 1e-3) return whole + logComplement(excess - whole);
  // The two tails would cancel, but the density is smooth over so thin a slice: use Gauss's 3-point rule.
  const [middle, half] = [(from + to) / 2, (to - from) / 2];
  const centre = law.logDensity(middle);
  if (centre === -Infinity) return whole + logComplement(excess - whole);
  const left = Math.exp(law.logDensity(middle - GAUSS_NODE * half) - centre);
  const right = Math.exp(law.logDensity(middle + GAUSS_NODE * half) - centre);
  return centre + Math.log((half * (8 + 5 * (left + right))) / 9);
}

/** The tails of |Y| at u: `below` is log P(|Y| ≤ u). */
export function logMagnitudeTails(
  law: Distribution,
  u: number,
  negative: LogTails = law.logTails(-u),
  positive: LogTails = law.logTails(u),
): LogTails {
  if (negative.below === -Infinity) return positive;
  const above = logAdd(negative.below, positive.above);
  if (above < -Math.LN2) return { below: logComplement(above), above };
  const below = logMass(law, -u, u, negative, positive);
  return { below, above: logComplement(below) };
}
