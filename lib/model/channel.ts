/** The channel's two states. They index every pair of values in the library: H₀ first, then H₁. */
export const FREE = 0;
export const BUSY = 1;

export type State = typeof FREE | typeof BUSY;

export const STATES: readonly State[] = [FREE, BUSY];

/** A value for each state. */
export type Pair<Value> = readonly [free: Value, busy: Value];

export function forBoth<Value>(value: (state: State) => Value): Pair<Value> {
  return [value(FREE), value(BUSY)];
}

export const STATE_NAMES = ["free", "busy"] as const;

/** A larger LLR, or an infinite one, counts as this much, so that sums of LLRs stay finite. */
export const LARGEST_LLR = 1e300;
