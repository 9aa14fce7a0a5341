import { call, hasKind } from "../tree.js";
import { cyclesOf } from "./cycles.js";
import { lower } from "./lower.js";
import { COMMITTED, EXHAUSTED, match } from "./match.js";
import { spanOf, consumed } from "./matches.js";
import { shapesOf } from "./shapes.js";
import { nextCodePoint, skipped } from "./terminals.js";

const MAX_STEPS = 5000;

/**
 * What the language says that a grammar means, found the slow and plain way, with no help from the compiler.
 * `parse` and `scan` give `{ value }`, or `{ fails: true }`, or `undefined` if they ran out of steps.
 */
export function interpret(grammar) {
  const bodies = lower(grammar);
  const valueOf = shapesOf(bodies);
  // A search begins each attempt at a token, but a block must see what comes before it on its line.
  const hasBlocks = hasKind(grammar, "indented");
  const placeOf = cyclesOf(bodies);
  const start = call(grammar.rules[0].name);
  const { skip } = bodies.get(start.name);

  const entry = (run) => (input) => {
    // A leading byte-order mark counts in offsets, and for nothing else.
    const text = input.replace(/^\ufeff/, "");
    const base = input.length - text.length;
    const budget = { steps: MAX_STEPS };
    const env = {
      text,
      base,
      grammar,
      bodies,
      placeOf,
      valueOf,
      match,
      budget,
      skip,
      finalSkip: skip,
      tight: false,
      outer: new Map(),
      growing: [],
    };
    try {
      return run((at) => match(start, at, new Map(), env), env);
    } catch (thrown) {
      if (thrown === COMMITTED) return { fails: true };
      if (thrown !== EXHAUSTED) throw thrown;
    }
  };

  return {
    parse: entry((matchAt, env) => {
      const result = matchAt(0);
      const isWhole = result && skipped(result.end, env) === env.text.length;
      return isWhole ? { value: valueOf(start, result.tokens) } : { fails: true };
    }),
    scan: entry((matchAt, env) => {
      const value = [];
      for (let at = 0; at < env.text.length;) {
        const result = skipped(at, env) < env.text.length ? matchAt(hasBlocks ? at : skipped(at, env)) : undefined;
        if (consumed(result)) value.push({ value: valueOf(start, result.tokens), ...spanOf(result, env) });
        at = consumed(result) ? result.end : nextCodePoint(env.text, skipped(at, env));
      }
      return { value };
    }),
  };
}
