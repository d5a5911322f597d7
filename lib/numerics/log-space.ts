/** Arithmetic on probabilities that are held as natural logs. */

/** log(e^a + e^b) */
export function logAdd(a: number, b: number): number {
  const larger = Math.max(a, b);
  return a === -Infinity || b === -Infinity ? larger : larger + Math.log1p(Math.exp(-Math.abs(a - b)));
}

/** log(1 − e^a), for a ≤ 0. */
export function logComplement(a: number): number {
  return a > -Math.LN2 ? Math.log(-Math.expm1(Math.min(a, 0))) : Math.log1p(-Math.exp(a));
}

/** The probability with these log-odds. */
export function logistic(logOdds: number): number {
  return 1 / (1 + Math.exp(-logOdds));
}
