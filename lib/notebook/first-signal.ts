/** A signal that aborts with the first of these to do so. */
export function firstSignal(signals: AbortSignal[]): AbortSignal {
  return (AbortSignal as unknown as { any: typeof firstSignal }).any(signals);
}
