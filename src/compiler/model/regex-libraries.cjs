// The compiler takes these libraries through `require`, to start sooner. When an ES module imports a CommonJS one, Node
// reads all of it twice more, to detect its format and to find its exports; refa alone is 1 MB. refa requires regexpp,
// so importing that would also load a second copy. Types can be imported from the libraries themselves.
/* eslint-disable @typescript-eslint/no-require-imports */
const { RegExpParser, visitRegExpAST } = require("@eslint-community/regexpp");
const { CharSet, JS, NFA, Words, getIntersectionWordSets } = require("refa");

/**
 * Loaded on first use: only a regex with nested quantifiers needs it.
 * @type {typeof import("scslre").analyse}
 */
const analyseBacktracking = (regex, options) => require("scslre").analyse(regex, options);

module.exports = {
  RegExpParser,
  visitRegExpAST,
  CharSet,
  JS,
  NFA,
  Words,
  getIntersectionWordSets,
  analyseBacktracking,
};
