import { fill, random, WORDS } from "../lib/random.js";

function table(size, seed, isQuoted) {
  const { int, chance, pick, next } = random(seed);
  const word = () => pick(WORDS);
  const remark = () =>
    `"${word()}, ${word()} ${chance(1 / 8) ? `""${word()}""` : word()}${chance(1 / 20) ? "\n" : " "}${word()} ${word()}"`;
  const row = (id) => [
    id,
    `${word()} ${word()}`,
    `${word()}@example.com`,
    `2024-0${int(1, 9)}-1${int(0, 8)}`,
    (next() * 1e4).toFixed(2),
    chance(0.8) ? word() : "",
    isQuoted ? remark() : `${word()} ${word()}`,
    word(),
  ];
  return fill(size, (id) => `${row(id)}\n`).slice(0, -1);
}

export const inputs = {
  quoted: (size, seed) => table(size, seed, true),
  unquoted: (size, seed) => table(size, seed, false),
};

export const comparable = (rows) => JSON.stringify(rows);
