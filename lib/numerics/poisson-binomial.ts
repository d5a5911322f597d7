/** The probability of 0, 1, … n successes in independent trials with these chances. */
export function successCounts(chances: readonly number[], complements?: readonly number[]): Float64Array {
  const counts = new Float64Array(chances.length + 1);
  counts[0] = 1;
  chances.forEach((chance, trial) => {
    const failure = complements?.[trial] ?? 1 - chance;
    for (let count = trial + 1; count > 0; count--) {
      counts[count] = counts[count] * failure + counts[count - 1] * chance;
    }
    counts[0] *= failure;
  });
  return counts;
}
