import type { Random } from "./random.js";

/** Above this mean, halving the trials is quicker than skipping from one success to the next. */
const MANY = 16;

/** The number of successes in so many trials, drawn in a time that grows only as the log of their number. */
export function binomial(random: Random, trials: number, chance: number): number {
  if (trials === 0 || chance <= 0) return 0;
  if (chance >= 1) return trials;
  if (trials * chance > MANY) {
    // Each trial is a uniform. Their median is a beta variable, and those on one side of it are settled.
    const rank = (trials + 1) >> 1;
    const below = random.gamma(rank);
    const median = below / (below + random.gamma(trials + 1 - rank));
    if (median > chance) return binomial(random, rank - 1, chance / median);
    return rank + binomial(random, trials - rank, (chance - median) / (1 - median));
  }
  const rate = -Math.log1p(-chance);
  for (let successes = 0, tried = 0; ; successes++) {
    tried += Math.floor(random.exponential() / rate) + 1;
    if (tried > trials) return successes;
  }
}
