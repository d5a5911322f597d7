/** The law of a sum of independent variables with smooth densities, good to about seven digits in either tail. */
import { Cache, onceEach } from "./cache.js";
import type { Distribution } from "./distribution.js";
import { logIntegral } from "./log-integral.js";
import { logAdd, logistic } from "./log-space.js";
import { valueAtScore } from "./quantiles.js";
import { TabulatedDistribution, UNDERFLOW } from "./tabulated-distribution.js";
import { asPart, type Work } from "./work.js";

const FAR = 1e50;
const TOLERANCE = 1e-10;

const landmarksOf = onceEach((law: Distribution): number[] =>
  [-3, 0, 3].map((score) => valueAtScore(law, score, law.mean, law.deviation)),
);

/** The part of log ∫ f(t) g(y − t) dt in which t takes less than half of y's excess, over a scale that tames heavy tails. */
function logLesserPart(own: Distribution, other: Distribution, y: number): number {
  const [low, middle, high] = landmarksOf(own);
  const unit = Math.min(middle - low, high - middle);
  const placeOf = (t: number): number => Math.asinh((t - middle) / unit);
  const product = (place: number): number => {
    const t = middle + unit * Math.sinh(place);
    return own.logDensity(t) + other.logDensity(y - t) + Math.log(unit * Math.cosh(place));
  };
  const end = placeOf((y + middle - landmarksOf(other)[1]) / 2);
  return logIntegral(product, placeOf(-FAR), end, [-1, 1, end - 1e-9, end - 1], TOLERANCE);
}

/** The same for all t between two lowest values, over the log-odds of its place, which tames both ends. */
function logWhole(first: Distribution, second: Distribution, room: number): number {
  const ofOdds = (odds: number): number => {
    const [own, other] = [room * logistic(odds), room * logistic(-odds)];
    return (
      first.logDensity(first.lowest + own) +
      second.logDensity(second.lowest + other) +
      Math.log((own * other) / room)
    );
  };
  const oddsOf = (law: Distribution): number[] =>
    landmarksOf(law).map((value) => -Math.log(room / (value - law.lowest) - 1));
  const hints = [...oddsOf(first), ...oddsOf(second).map((odds) => -odds), -1, 1];
  // Nearer than this to a lowest value, a density is only rounding.
  const limit = Math.min(200, Math.log(room / (1e-15 * Math.abs(first.lowest + second.lowest))));
  return logIntegral(ofOdds, -limit, limit, hints, TOLERANCE);
}

function convolve(first: Distribution, second: Distribution): TabulatedDistribution {
  const lowest = first.lowest + second.lowest;
  const [[lowA, middleA, highA], [lowB, middleB, highB]] = [first, second].map(landmarksOf);
  const centre = middleA + middleB;
  const from =
    lowest === -Infinity ? -FAR : lowest + Math.max(1e-6 * (centre - lowest), 1e-10 * Math.abs(lowest));
  const support = { lowest, from, to: FAR, centre, scale: Math.hypot(highA - lowA, highB - lowB) / 2 };
  const logDensity = (y: number): number =>
    lowest > -Infinity
      ? logWhole(first, second, y - lowest)
      : logAdd(logLesserPart(first, second, y), logLesserPart(second, first, y));
  return new TabulatedDistribution(logDensity, { ...support, stopsAtUnderflow: true }, 1e-8);
}

const knownSums = onceEach((_: Distribution) => new Cache<number, Distribution>(256));

/** The law of the sum of `count` copies: in closed form if there is one, and else by doubling. */
export function* sumOfCopies(law: Distribution, count: number): Work<Distribution> {
  if (count === 1) return law;
  if (law.sumOf) return law.sumOf(count);
  return yield* knownSums(law).workOut(count, function* () {
    // A convolution reads its parts to their far ends.
    if (count === 2 && law.fill) yield* asPart(law.fill(UNDERFLOW), 0, 0.5);
    const [part, share] = [count % 2 ? 1 : count / 2, 1 - 1 / Math.log2(2 * count)];
    const most = yield* asPart(sumOfCopies(law, count - part), 0, share);
    const sum = convolve(most, part === 1 ? law : most);
    yield* asPart(sum.fill(), share, 1);
    return sum;
  });
}
