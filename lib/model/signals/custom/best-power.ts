/** Finds the power that best explains a statistic, from a density alone. An average over the gain must not miss that peak. */
import { Cache } from "../../../numerics/cache.js";
import { boundary, peakBetween } from "../../../numerics/roots.js";

/** The logs of the powers that are tried first. Under the least, there is no signal to speak of. */
const TRIED = Array.from({ length: 41 }, (_, i) => 3 * i - 40);
const SPACING = 3;

export class BestPower {
  private readonly atOctaves = new Cache<number, number>(1024);

  constructor(private readonly logDensity: (statistic: number, power: number) => number) {}

  /** `error` is the rise in the power that costs half a unit of log-likelihood, as one standard error does. */
  estimate(statistic: number): { power: number; error: number } {
    const best = this.logOfBest(statistic, this.guess(statistic));
    const likelihood = (log: number): number => this.logDensity(statistic, Math.exp(log));
    const least = likelihood(best) - 0.5;
    const further = boundary((log) => likelihood(log) > least, best, best + 64);
    const power = best > TRIED[0] ? Math.exp(best) : 0;
    return { power, error: Math.exp(further) - power };
  }

  private logOfBest(statistic: number, guess: number): number {
    const likelihood = (log: number): number => this.logDensity(statistic, Math.exp(log));
    const tried = [...TRIED, guess];
    const values = tried.map(likelihood);
    const most = Math.max(...values);
    if (most === -Infinity) return guess;
    const best = tried[values.indexOf(most)];
    return best === TRIED[0] ? best : peakBetween(likelihood, best - SPACING, best, best + SPACING);
  }

  /**
   * Far out the peak is narrow, and the density underflows all round it. So it is followed there, one doubling of the
   * statistic at a time: the logs of the two are close to a line.
   */
  private guess(statistic: number): number {
    if (Math.abs(statistic) < 4) return 0;
    const octaves = Math.log2(Math.abs(statistic));
    const below = Math.ceil(octaves - 1e-9) - 1;
    const [last, before] = [below, below - 1].map((octave) => {
      const nearer = Math.sign(statistic) * 2 ** octave;
      return this.atOctaves.get(nearer, () => this.logOfBest(nearer, this.guess(nearer)));
    });
    return last + (octaves - below) * Math.max(0, Math.min(4, last - before));
  }
}
