/** Long computations that can be paused, and a store for their results. */
import { onceEach } from "./cache.js";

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

let objects = 0;

/** A number that stands for this very object in a key. */
export const serialOf: (object: object) => number = onceEach(() => objects++);

/** Remembers the results that were used last, up to a total size. The latest is kept however large it is. */
export class Results<Value> {
  private readonly values = new Map<string, Value>();
  private held = 0;

  constructor(
    private readonly room: number,
    private readonly sizeOf: (value: Value) => number = () => 1,
  ) {}

  *get(key: string, make: () => Work<Value>): Work<Value> {
    return this.keep(key, this.values.get(key) ?? (yield* make()));
  }

  /** The same, for a result that is quick to make. */
  now(key: string, make: () => Value): Value {
    return this.keep(key, this.values.get(key) ?? make());
  }

  private keep(key: string, value: Value): Value {
    this.forget(key);
    this.held += this.sizeOf(value);
    for (const oldest of this.values.keys()) {
      if (this.held <= this.room) break;
      this.forget(oldest);
    }
    this.values.set(key, value);
    return value;
  }

  private forget(key: string): void {
    const value = this.values.get(key);
    if (value !== undefined) this.held -= this.sizeOf(value);
    this.values.delete(key);
  }
}
