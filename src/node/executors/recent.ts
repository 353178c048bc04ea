/** A map that forgets its oldest entries, so that it holds between `capacity` and twice as many. */
export class Recent<Value> {
  private newer = new Map<string, Value>();
  private older = new Map<string, Value>();

  constructor(private readonly capacity: number) {}

  get(key: string): Value | undefined {
    return this.newer.get(key) ?? this.older.get(key);
  }

  set(key: string, value: Value): Value {
    if (this.newer.size >= this.capacity) {
      this.older = this.newer;
      this.newer = new Map();
    }
    this.newer.set(key, value);
    return value;
  }

  take(key: string): Value | undefined {
    const value = this.get(key);
    this.newer.delete(key);
    this.older.delete(key);
    return value;
  }
}
