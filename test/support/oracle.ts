/** The model written again, plainly and slowly, from the paper. It shares no code with the library. */
import jStat from "jstat";

export const sum = (values: Iterable<number>): number => [...values].reduce((a, b) => a + b, 0);

export const range = (length: number): number[] => Array.from({ length }, (_, i) => i);

function erfc(z: number): number {
  if (z < 2) return jStat.erfc(z);
  let fraction = z;
  for (let n = 80; n > 0; n--) fraction = z + n / 2 / fraction;
  return Math.exp(-z * z) / Math.sqrt(Math.PI) / fraction;
}

export const normalAbove = (z: number): number => erfc(z / Math.SQRT2) / 2;

/** Both tails of a chi-square variable, as sums of Poisson terms on either side of half its degrees of freedom. */
export function chiSquare(degrees: number, value: number): { below: number; above: number } {
  if (value <= 0) return { below: 0, above: 1 };
  const [a, x] = [degrees / 2, value / 2];
  let term = Math.exp(a * Math.log(x) - x - jStat.gammaln(a + 1));
  let tail = 0;
  if (x < a) {
    for (let n = a; term > 1e-18 * tail; term *= x / ++n) tail += term;
    return { below: tail, above: 1 - tail };
  }
  for (let n = a; n >= 1; n--) {
    term *= n / x;
    tail += term;
  }
  if (degrees % 2 === 1) tail += erfc(Math.sqrt(x));
  return { below: 1 - tail, above: tail };
}

/** The law of the LLR of a sensor that assumes `snr`, when the signal and the noise have these powers. */
export function llrLaw({ signal = "gaussian", samples = 3, snr = 2 }, power: number, noise = 1) {
  let tails: (y: number) => { below: number; above: number };
  let density: (y: number) => number;
  if (signal === "gaussian") {
    const scale = ((power + noise) * snr) / (2 * (1 + snr));
    const energy = (y: number) => (y + (samples / 2) * Math.log1p(snr)) / scale;
    tails = (y) => chiSquare(samples, energy(y));
    density = (y) => (energy(y) > 0 ? jStat.chisquare.pdf(energy(y), samples) / scale : 0);
  } else {
    const [mean, deviation] = [
      samples * (Math.sqrt(snr * power) - snr / 2),
      Math.sqrt(samples * snr * noise),
    ];
    tails = (y) => ({
      below: normalAbove((mean - y) / deviation),
      above: normalAbove((y - mean) / deviation),
    });
    density = (y) => jStat.normal.pdf(y, mean, deviation);
  }
  const within = (u: number): number => {
    const [low, high] = [tails(-u), tails(u)];
    return high.below < 0.5 ? high.below - low.below : low.above - high.above;
  };
  return { tails, density, within, beyond: (u: number) => tails(-u).below + tails(u).above };
}

/** One sensor's laws on a free and on a busy channel. */
export function lawsOf(scenario, sensor = 0) {
  const snr = Array.isArray(scenario.snr) ? scenario.snr[sensor] : (scenario.snr ?? 2);
  return { free: llrLaw({ ...scenario, snr }, 0), busy: llrLaw({ ...scenario, snr }, snr) };
}

/** The paper's ρ. */
export function rho(scenario, magnitude: number, sensor = 0): number {
  const { free, busy } = lawsOf(scenario, sensor);
  return Math.log(busy.within(magnitude) / free.within(magnitude));
}

/** The paper's η. */
export const priorThreshold = ({ priorFree = 0.5 }): number => Math.log(priorFree / (1 - priorFree));

/** The error rates of comparing the sum of so many LLRs with η. The sum is the LLR of all their samples. */
export function softErrors(scenario, sensors: number, power: number = scenario.snr ?? 2) {
  const pooled = { ...scenario, samples: sensors * (scenario.samples ?? 3) };
  const { priorFree = 0.5 } = scenario;
  const falseAlarmProbability = llrLaw(pooled, 0).tails(priorThreshold(scenario)).above;
  const missProbability = llrLaw(pooled, power).tails(priorThreshold(scenario)).below;
  const errorProbability = priorFree * falseAlarmProbability + (1 - priorFree) * missProbability;
  return { falseAlarmProbability, missProbability, errorProbability };
}

/** Every subset of so many things, as a list of whether each is in it. */
export function subsets(size: number): boolean[][] {
  return range(2 ** size).map((bits) => range(size).map((place) => Boolean((bits >> place) & 1)));
}

/** The chance that exactly this subset of independent events happens. */
export function chanceOf(subset: boolean[], chances: number[]): number {
  return subset.reduce((product, isIn, i) => product * (isIn ? chances[i] : 1 - chances[i]), 1);
}

/** The integral of f from each point to the next, by the midpoint rule on nodes that crowd towards the points. */
export function integrate(f: (x: number) => number, points: number[], nodes = 400): number {
  const piece = (from: number, to: number) =>
    range(nodes).map((node) => {
      const t = (node + 0.5) / nodes;
      const share = t ** 4 / (t ** 4 + (1 - t) ** 4);
      const slope = (4 * (t * (1 - t)) ** 3) / (t ** 4 + (1 - t) ** 4) ** 2;
      return (f(from + (to - from) * share) * slope * (to - from)) / nodes;
    });
  return sum(points.slice(1).flatMap((to, i) => piece(points[i], to)));
}

/** The paper's sums: a sensor at each of the values, `earlier` beyond the first, and the rest within the last. */
export function overSubsets(laws, values, earlier, [first, last] = [values[0], values.at(-1)]) {
  if (values.length > 0) {
    const others = (sensor) =>
      overSubsets(laws.toSpliced(sensor, 1), values.slice(1), earlier, [first, last]);
    return sum(laws.map((law, sensor) => law.density(values[0]) * others(sensor)));
  }
  const chances = laws.map((law) => [law.within(Math.abs(last)), law.beyond(Math.abs(first))]);
  const ways = subsets(laws.length).filter((subset) => sum(subset.map(Number)) === earlier);
  return sum(
    ways.map((subset) => subset.reduce((product, isIn, i) => product * chances[i][Number(isIn)], 1)),
  );
}
