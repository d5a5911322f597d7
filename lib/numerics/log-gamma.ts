const LOG_ROOT_TWO_PI = 0.5 * Math.log(2 * Math.PI);

/** log Γ(a + 1) − log(√(2πa) (a/e)^a): what Stirling's formula leaves out. */
function stirlingRemainder(a: number): number {
  if (a < 16) return stirlingRemainder(a + 1) + (a + 0.5) * Math.log1p(1 / a) - 1;
  const small = 1 / (a * a);
  return (1 / 12 - small * (1 / 360 - small * (1 / 1260 - small * (1 / 1680 - small / 1188)))) / a;
}

/** log(a^a e^(−a) / Γ(a + 1)), without the cancellation of its large terms. */
export function logPoissonPeak(a: number): number {
  return -LOG_ROOT_TWO_PI - 0.5 * Math.log(a) - stirlingRemainder(a);
}

export function logFactorial(n: number): number {
  return n === 0 || n === 1 ? 0 : n * (Math.log(n) - 1) - logPoissonPeak(n);
}

export function logChoose(n: number, k: number): number {
  if (k === 0 || k === n) return 0;
  const entropy = -k * Math.log(k / n) - (n - k) * Math.log1p(-k / n);
  return entropy + logPoissonPeak(k) + logPoissonPeak(n - k) - logPoissonPeak(n);
}
