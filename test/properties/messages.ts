import { NOT_COMPARED } from "./outcomes.js";

/** How a message says that a condition, a lookahead or a word boundary is in the way. */
const OBSTACLE =
  /other than|that is also|start of a line|cannot be chained|for which|that makes|anything but|word boundary/;

const isLiteral = (item) => /^"(?:[^"\\]|\\.)*"$/.test(item);

function syntaxErrorOf(parser, text, options) {
  const { error } = parser.safeParse(text, options);
  return error?.code === "syntax" ? error : undefined;
}

/** How the error for `text` contradicts itself, if it does. `looksAhead`: a test that consumes nothing may have passed there. */
export function contradiction(parser, text, options?, looksAhead = false) {
  const error = syntaxErrorOf(parser, text, options);
  if (!error) return NOT_COMPARED;
  const { expected, found, offset, message } = error;
  if (expected.includes(found)) return `it expects what it found: ${message}`;
  for (const item of expected.filter(isLiteral)) {
    const literal = JSON.parse(item);
    // A keyword has to be set apart from the words around it, and `@lineEnd` from what follows it.
    const errors = [literal, `${literal} `, ` ${literal} `, `\n${literal} `].map((inserted) => ({
      next: syntaxErrorOf(parser, text.slice(0, offset) + inserted + text.slice(offset), options),
      start: offset + inserted.indexOf(literal),
    }));
    if (errors.some(({ next, start }) => !next || next.offset > start)) continue;
    const { next } = errors[0];
    // The insertion has spoilt the token before it, as a second keyword does where nothing may come between the two.
    if (next.offset < offset) continue;
    // Or it has failed such a test, which led to where the literal was wanted.
    if (looksAhead && !next.expected.includes(item)) continue;
    // `@error` has no list, and gives its own reason.
    const saysWhy = errors
      .slice(0, 2)
      .some(({ next }) => OBSTACLE.test(next.message) || !/^\d+:\d+: expected /.test(next.message));
    if (!saysWhy) return `${message}\nand with ${item} inserted: ${next.message}`;
  }
}
