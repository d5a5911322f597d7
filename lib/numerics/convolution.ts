/** The law of a sum of independent variables with smooth densities, good to about eight digits in either tail. */
import { Cache, onceEach } from "./cache.js";
import type { Distribution } from "./distribution.js";
import { logIntegral } from "./log-integral.js";
import { logistic } from "./log-space.js";
import { valueAtScore } from "./quantiles.js";
import { TabulatedDistribution } from "./tabulated-distribution.js";

const FAR = 1e50;

const landmarksOf = onceEach((law: Distribution): number[] =>
  [-3, 0, 3].map((score) => valueAtScore(law, score, law.mean, law.deviation)),
);

/** log ∫ f(t) g(y − t) dt. Between two lowest values it is taken over the log-odds of t's place, which tames both ends. */
function logDensityOfSum(first: Distribution, second: Distribution, y: number): number {
  const hints = [...landmarksOf(first), ...landmarksOf(second).map((value) => y - value)];
  const room = y - first.lowest - second.lowest;
  if (room === Infinity)
    return logIntegral((t) => first.logDensity(t) + second.logDensity(y - t), -FAR, FAR, hints);
  const ofOdds = (odds: number): number => {
    const [own, other] = [room * logistic(odds), room * logistic(-odds)];
    return (
      first.logDensity(first.lowest + own) +
      second.logDensity(second.lowest + other) +
      Math.log((own * other) / room)
    );
  };
  const odds = hints.map((t) => Math.log((t - first.lowest) / (y - second.lowest - t)));
  // Nearer than this to a lowest value, a density is only rounding.
  const limit = Math.min(200, Math.log(room / (1e-15 * Math.abs(first.lowest + second.lowest))));
  return logIntegral(ofOdds, -limit, limit, [...odds, -1, 1], 1e-10);
}

function convolve(first: Distribution, second: Distribution): Distribution {
  const lowest = first.lowest + second.lowest;
  const [[lowA, middleA, highA], [lowB, middleB, highB]] = [first, second].map(landmarksOf);
  const centre = middleA + middleB;
  const from =
    lowest === -Infinity ? -FAR : lowest + Math.max(1e-6 * (centre - lowest), 1e-10 * Math.abs(lowest));
  const support = { lowest, from, to: FAR, centre, scale: Math.hypot(highA - lowA, highB - lowB) / 2 };
  return new TabulatedDistribution((y) => logDensityOfSum(first, second, y), support, 1e-8);
}

const knownSums = onceEach((_: Distribution) => new Cache<number, Distribution>(256));

/** The law of the sum of `count` copies: in closed form if there is one, and else by doubling. */
export function sumOfCopies(law: Distribution, count: number): Distribution {
  if (count === 1) return law;
  if (law.sumOf) return law.sumOf(count);
  const part = count % 2 ? 1 : count / 2;
  return knownSums(law).get(count, () => convolve(sumOfCopies(law, count - part), sumOfCopies(law, part)));
}

/** The law of the sum of one variable from each law. Each addition takes some hundredths of a second. */
export function sumOfLaws(laws: readonly Distribution[]): Distribution {
  if (laws.every((law) => law === laws[0])) return sumOfCopies(laws[0], laws.length);
  const half = laws.length >> 1;
  return convolve(sumOfLaws(laws.slice(0, half)), sumOfLaws(laws.slice(half)));
}
