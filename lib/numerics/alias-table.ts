/** Walker's alias method: a choice among weighted outcomes, from one random word and one comparison. */

/** An entry has 19 bits for the share of its column that an outcome keeps, and 12 for the outcome that has the rest. */
export const MOST_OUTCOMES = 4096;
const SHARES = 2 ** 19;

/** One entry for each outcome. */
export function aliasTable(weights: Float64Array): Int32Array {
  const total = weights.reduce((sum, weight) => sum + weight);
  const heights = weights.map((weight) => (weight * weights.length) / total);
  const table = new Int32Array(weights.length);
  const short: number[] = [];
  const tall: number[] = [];
  for (let outcome = 0; outcome < table.length; outcome++) {
    table[outcome] = outcome;
    (heights[outcome] < 1 ? short : tall).push(outcome);
  }
  while (short.length > 0 && tall.length > 0) {
    const taker = short.pop() as number;
    const giver = tall[tall.length - 1];
    table[taker] = Math.min(SHARES - 1, Math.round(heights[taker] * SHARES)) * MOST_OUTCOMES + giver;
    heights[giver] -= 1 - heights[taker];
    if (heights[giver] < 1) short.push(tall.pop() as number);
  }
  return table;
}

/** Chooses by the table of so many outcomes that starts at `first` in `tables`. */
export function chooseFrom(tables: Int32Array, first: number, outcomes: number, word: number): number {
  const column = ((word >>> 0) * 2 ** -32 * outcomes) | 0;
  const entry = tables[first + column];
  const alias = entry & 0xfff;
  // The low bits of the same product say where in the column the word fell.
  const keeps = Number(Math.imul(word, outcomes) >>> 13 < entry >>> 12);
  return alias ^ ((alias ^ column) & -keeps);
}
