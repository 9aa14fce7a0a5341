import fc from "fast-check";

function diceOf(random) {
  const int = (min, max) => random.nextInt(min, max);
  return {
    int,
    chance: (share) => random.nextDouble() < share,
    pick: (items) => items[int(0, items.length - 1)],
    times: (min, max, make) => Array.from({ length: int(min, max) }, (_, index) => make(index)),
    /** Runs one of the `[weight, make]` pairs. */
    weighted(options) {
      let rest = random.nextDouble() * options.reduce((sum, [weight]) => sum + weight, 0);
      return options.find(([weight]) => (rest -= weight) < 0)[1]();
    },
  };
}

/** An arbitrary that fast-check does not shrink: that would cost a compilation a step, so reduce.ts works in batches. */
export function arbitraryOf(make) {
  return new (class extends fc.Arbitrary {
    generate = (random) => new fc.Value(make(diceOf(random)), undefined);
    canShrinkWithoutContext = () => false;
    shrink = () => fc.Stream.nil();
  })();
}
