/** Pseudo-random numbers that follow from a seed alone. */
export class Random {
  #state = 0;

  constructor(seed: number | string) {
    for (const character of String(seed)) this.#state = mix(this.#state + (character.codePointAt(0) ?? 0));
  }

  /** From 0 up to, but not including, 1. */
  fraction(): number {
    this.#state = (this.#state + 0x9e3779b9) | 0;
    return (mix(this.#state) >>> 0) / 2 ** 32;
  }

  below(limit: number): number {
    return Math.floor(this.fraction() * limit);
  }

  chance(probability: number): boolean {
    return this.fraction() < probability;
  }

  /** `min`, and then one more for as long as a chance of `more` comes up. */
  count(min: number, max: number, more: number): number {
    let count = min;
    while (count < max && this.chance(more)) count++;
    return count;
  }

  /** `items` must not be empty. */
  pick<T>(items: readonly T[]): T {
    return items[this.below(items.length)] as T;
  }

  shuffled<T>(items: readonly T[]): T[] {
    const keyed = items.map((item) => ({ item, key: this.fraction() }));
    return keyed.sort((a, b) => a.key - b.key).map(({ item }) => item);
  }
}

/** MurmurHash3's finaliser. */
function mix(bits: number): number {
  bits = Math.imul(bits ^ (bits >>> 16), 0x85ebca6b);
  bits = Math.imul(bits ^ (bits >>> 13), 0xc2b2ae35);
  return bits ^ (bits >>> 16);
}
