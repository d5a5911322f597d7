/** Long computations that can be paused. */

/** A computation that pauses now and then, and tells the fraction of it that is done. */
export type Work<Value> = Generator<number, Value, void>;

/** Does it all, with no pause. */
export function finish<Value>(work: Work<Value>): Value {
  for (;;) {
    const step = work.next();
    if (step.done) return step.value;
  }
}

/** The same work, as the part of a larger one that runs from one fraction to another. */
export function* asPart<Value>(work: Work<Value>, from: number, to: number): Work<Value> {
  for (;;) {
    const step = work.next();
    if (step.done) return step.value;
    yield from + (to - from) * step.value;
  }
}
