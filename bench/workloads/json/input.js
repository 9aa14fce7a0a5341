// An array of API-like records, some minified and some pretty-printed.
import { random, WORDS } from "../lib/random.js";

const FOREIGN = ["café", "Zürich", "São Paulo", "naïve", "Москва", "東京", "서울", "€", "🙂"];
const ESCAPED = ['"quoted"', "line\nbreak", "tab\tstop", "dir\\file", "end\r\n", "\b\f\u0001"];

export function generate(size, seed) {
  const { next, int, chance, pick, some } = random(seed);
  const word = () => (chance(0.03) ? pick(FOREIGN) : chance(0.02) ? pick(ESCAPED) : pick(WORDS));
  const phrase = (low, high) => some(low, high, word).join(" ");
  const float = (scale, digits) => Number(((next() - 0.3) * scale).toFixed(digits));
  const hex = () =>
    int(0, 2 ** 32 - 1)
      .toString(16)
      .padStart(8, "0");
  const scalar = () =>
    pick([
      () => int(-50, 5000),
      () => float(1000, 2),
      () => phrase(1, 3),
      () => chance(0.5),
      () => null,
      () => next() * 10 ** int(-12, 24),
    ])();
  const freeform = (depth) => {
    if (depth === 0 || chance(0.4)) return scalar();
    if (chance(0.4)) return some(0, 4, () => freeform(depth - 1));
    return Object.fromEntries(some(0, 4, () => [pick(WORDS), freeform(depth - 1)]));
  };
  const user = () => ({
    id: int(1, 9e6),
    name: phrase(2, 2),
    email: `${pick(WORDS)}${int(1, 999)}@example.com`,
    active: chance(0.8),
    address: {
      street: `${int(1, 400)} ${phrase(1, 2)}`,
      city: pick(FOREIGN),
      location: [float(120, 6), float(240, 6)],
    },
    tags: some(0, 5, word),
  });
  const order = () => ({
    order_id: `${hex()}-${hex()}`,
    created_at: new Date(int(16e11, 17e11)).toISOString(),
    customer: user(),
    items: some(1, 4, () => ({ sku: hex(), title: phrase(2, 5), quantity: int(1, 12), price: int(99, 99999) / 100 })),
    coupon: chance(0.7) ? null : word(),
  });
  const post = () => ({
    id: int(1, 9e6),
    path: `/${pick(WORDS)}/${hex()}`,
    title: phrase(3, 8),
    body: phrase(10, 80),
    likes: int(0, 900),
    extra: freeform(4),
  });
  const series = () => ({
    metric: `${pick(WORDS)}.${pick(WORDS)}`,
    start: int(16e11, 17e11),
    counts: some(3, 16, () => int(0, 999)),
    values: some(3, 16, () => float(100, 3)),
    extra: freeform(3),
  });
  const escapeMore = (json) =>
    json.replace(/[^\0-~]|\//g, (c) => (c === "/" ? "\\/" : `\\u${c.charCodeAt(0).toString(16).padStart(4, "0")}`));

  const parts = [];
  for (let bytes = 0; bytes < size; bytes += Buffer.byteLength(parts.at(-1)) + 2) {
    const json = JSON.stringify(pick([user, order, post, series])(), null, pick([0, 0, 0, 0, 2, 2, 4, "\t"]));
    parts.push(chance(0.1) ? escapeMore(json) : json);
  }
  const text = `[${parts.join(",\n")}]\n`;
  return { text, expected: JSON.parse(text) };
}
