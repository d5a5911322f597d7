/** A hidden state that is free or busy, and moves from slot to slot as a Markov chain. */

/** The chance of a change in each slot. */
export interface Chain {
  readonly toBusy: number;
  readonly toFree: number;
}

/** No slot's evidence counts for more than this, so that neither state's chance underflows. */
const MOST_EVIDENCE = 200;

/**
 * One step of Baum and Welch's algorithm. `free` and `busy` hold each slot's log-likelihoods. It writes each
 * slot's chance of being busy, given all the slots, and returns the chain that these chances suggest.
 */
export function smoothStates(
  free: Float64Array,
  busy: Float64Array,
  { toBusy, toFree }: Chain,
  chances: Float64Array,
): { chain: Chain; logLikelihood: number } {
  const { length } = chances;
  const predict = (chance: number): number => chance * (1 - toFree) + (1 - chance) * toBusy;
  let logLikelihood = 0;
  for (let slot = 0, prior = toBusy / (toBusy + toFree); slot < length; slot++) {
    const llr = busy[slot] - free[slot];
    const lesser = Math.exp(-Math.min(MOST_EVIDENCE, Math.abs(llr)));
    const ifBusy = llr > 0 ? prior : prior * lesser;
    const either = ifBusy + (llr > 0 ? (1 - prior) * lesser : 1 - prior);
    logLikelihood += Math.max(free[slot], busy[slot]) + Math.log(either);
    chances[slot] = ifBusy / either;
    prior = predict(chances[slot]);
  }

  let [starts, ends, busySlots] = [0, 0, 0];
  for (let slot = length - 2; slot >= 0; slot--) {
    const [now, next, prior] = [chances[slot], chances[slot + 1], predict(chances[slot])];
    const ending = (now * toFree * (1 - next)) / (1 - prior);
    starts += ((1 - now) * toBusy * next) / prior;
    ends += ending;
    chances[slot] = Math.min(1, ending + (now * (1 - toFree) * next) / prior);
    busySlots += chances[slot];
  }
  const chain = { toBusy: (starts + 0.5) / (length - busySlots), toFree: (ends + 0.5) / (busySlots + 1) };
  return { chain, logLikelihood };
}
