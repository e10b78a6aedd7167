/** A map that forgets. It keeps at least the latest `size` entries, and at most twice as many. */
export class Recent<Key, Value> {
  private newer = new Map<Key, Value>();
  private older = new Map<Key, Value>();

  constructor(private readonly size: number) {}

  get(key: Key): Value | undefined {
    return this.newer.get(key) ?? this.older.get(key);
  }

  set(key: Key, value: Value): void {
    if (this.newer.size >= this.size) [this.older, this.newer] = [this.newer, new Map<Key, Value>()];
    this.newer.set(key, value);
  }
}
