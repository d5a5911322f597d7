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
