import type { Work } from "./work.js";

/** Remembers the values that were kept last, up to a total size. The latest stays however large it is. */
export class Cache<Key, Value> {
  private readonly values = new Map<Key, Value>();
  private held = 0;

  constructor(
    private readonly room: number,
    private readonly sizeOf: (value: Value) => number = () => 1,
  ) {}

  find(key: Key): Value | undefined {
    return this.values.get(key);
  }

  keep(key: Key, value: Value): Value {
    this.forget(key);
    this.held += this.sizeOf(value);
    while (this.held > this.room && this.values.size > 0) this.forget(this.values.keys().next().value as Key);
    this.values.set(key, value);
    return value;
  }

  get(key: Key, make: () => Value): Value {
    return this.find(key) ?? this.keep(key, make());
  }

  /** For a value that is long in the making. Each use makes it the latest again. */
  *workOut(key: Key, make: () => Work<Value>): Work<Value> {
    return this.keep(key, this.find(key) ?? (yield* make()));
  }

  private forget(key: Key): void {
    const value = this.values.get(key);
    if (this.values.delete(key)) this.held -= this.sizeOf(value as Value);
  }
}

/** A function of an object that runs once for each object, and forgets it when the object is gone. */
export function onceEach<Key extends object, Value>(make: (key: Key) => Value): (key: Key) => Value {
  const made = new WeakMap<Key, Value>();
  return (key) => {
    const known = made.get(key);
    if (known !== undefined) return known;
    if (!made.has(key)) made.set(key, make(key));
    return made.get(key) as Value;
  };
}

let objects = 0;

/** A number that stands for this very object in a key. */
export const serialOf: (object: object) => number = onceEach(() => objects++);
