/** A signal that aborts with the first of these to do so. The cast is for tslab's compiler, which npm may link as `tsc`. */
export function firstSignal(signals: AbortSignal[]): AbortSignal {
  return (AbortSignal as unknown as { any: typeof firstSignal }).any(signals);
}
