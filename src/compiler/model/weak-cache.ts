/** Values by a text, each kept only while something else holds it. A server reads new texts without end. */
export class WeakCache<Value extends object> {
  readonly #entries = new Map<string, WeakRef<Value>>();
  readonly #registry = new FinalizationRegistry<string>((key) => {
    if (!this.get(key)) this.#entries.delete(key);
  });

  get(key: string): Value | undefined {
    return this.#entries.get(key)?.deref();
  }

  set(key: string, value: Value): void {
    if (this.get(key) === value) return;
    this.#entries.set(key, new WeakRef(value));
    this.#registry.register(value, key);
  }
}
