// Seeded randomness (a 32-bit linear congruential generator, high bits only).
export function random(seed) {
  let state = Math.imul(seed, 0x9e3779b1);
  const next = () => (state = (Math.imul(state, 1664525) + 1013904223) >>> 0) / 2 ** 32;
  const int = (low, high) => low + Math.floor(next() * (high - low + 1));
  return {
    next,
    int,
    chance: (p) => next() < p,
    pick: (items) => items[int(0, items.length - 1)],
    some: (low, high, make) => Array.from({ length: int(low, high) }, make),
  };
}

export const WORDS = (
  "the a of to in for with after before account amount balance batch buffer cache client connection count " +
  "customer delay depth discount error event height index invoice item limit offset order payment price queue " +
  "rate record request retry score server session status stock tax timeout total update user value weight width"
).split(" ");

/** What `make` gives for 0, 1, 2 and so on, joined, until that has `size` characters. */
export function fill(size, make) {
  const parts = [];
  for (let length = 0; length < size; length += parts.at(-1).length) parts.push(make(parts.length));
  return parts.join("");
}
