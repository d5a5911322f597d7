/** Remembers the last `size` values that were made, by key. */
export class Cache<Key, Value> {
  private readonly values = new Map<Key, Value>();

  constructor(private readonly size: number) {}

  find(key: Key): Value | undefined {
    return this.values.get(key);
  }

  keep(key: Key, value: Value): Value {
    if (this.values.size >= this.size) this.values.delete(this.values.keys().next().value as Key);
    this.values.set(key, value);
    return value;
  }

  get(key: Key, make: () => Value): Value {
    return this.find(key) ?? this.keep(key, make());
  }
}

/** A function of an object that runs once for each object, and forgets it when the object is gone. */
export function onceEach<Key extends object, Value>(make: (key: Key) => Value): (key: Key) => Value {
  const made = new WeakMap<Key, Value>();
  return (key) => {
    if (!made.has(key)) made.set(key, make(key));
    return made.get(key) as Value;
  };
}
