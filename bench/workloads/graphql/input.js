import { readFileSync } from "node:fs";
import { countByTag } from "../lib/nodes.js";
import { fill, random, WORDS } from "../lib/random.js";

/** The first `size` characters or so of GitHub's schema. */
function schema(size) {
  const text = readFileSync(
    new URL("../../node_modules/@octokit/graphql-schema/schema.graphql", import.meta.url),
    "utf8",
  );
  return size >= 1e6 ? text : text.slice(0, text.indexOf("\n}\n", size) + 3);
}

function queries(size, seed) {
  const { int, chance, pick, some } = random(seed);
  const word = () => pick(WORDS);
  const scalar = () => pick([`$${word()}`, int(0, 99), `"${word()} ${word()}"`, word().toUpperCase(), "true", "1.5"]);
  const value = () => (chance(0.75) ? scalar() : pick([`[${scalar()}, ${scalar()}]`, `{${word()}: ${scalar()}}`]));
  const maybe = (share, make) => (chance(share) ? make() : "");
  const field = (depth) =>
    maybe(0.1, () => `${word()}: `) +
    word() +
    maybe(0.2, () => `(${word()}: ${value()}, ${word()}: ${value()})`) +
    maybe(0.05, () => " @include(if: $a)") +
    maybe(depth < 5 ? 1 / 3 : 0, () => ` ${set(depth + 1)}`);
  const fragment = (depth) => (depth < 5 && chance(0.5) ? `... on User ${set(depth + 1)}` : `...${word()}`);
  const line = (depth) => `${"  ".repeat(depth)}${(chance(1 / 12) ? fragment : field)(depth)}\n`;
  const set = (depth) => `{\n${some(2, 5, () => line(depth)).join("")}${"  ".repeat(depth - 1)}}`;
  const head = (id) =>
    id % 4 ? `query Q${id}($id: ID!, $n: Int = 10, $l: [String!])` : `# fragment ${id}\nfragment F${id} on User`;
  return fill(size, (id) => `${head(id)} ${set(1)}\n\n`);
}

export const inputs = { schema, queries };

export const comparable = (document) => countByTag(document, "kind");
