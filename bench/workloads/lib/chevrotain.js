// The set-up Chevrotain's performance guide asks for: one lexer with first-character
// optimisations enforced and offsets only, one reused parser instance.
import { createToken, Lexer } from "chevrotain";

// Chevrotain needs it, and Node 20 lacks it.
Object.groupBy ??= (items, keyOf) =>
  items.reduce((groups, item) => ((groups[keyOf(item)] ??= []).push(item), groups), {});

export const token = (name, pattern, more) => createToken({ name, pattern, ...more });
export const category = (name) => token(name, Lexer.NA);
export const skipped = (name, pattern) => token(name, pattern, { group: Lexer.SKIPPED });

export function toParse(tokens, parser) {
  const lexer = new Lexer(tokens, { positionTracking: "onlyOffset", ensureOptimizations: true });
  return (text) => {
    const lexed = lexer.tokenize(text);
    if (lexed.errors.length > 0) throw new SyntaxError(lexed.errors[0].message);
    parser.input = lexed.tokens;
    const result = parser.start();
    if (parser.errors.length > 0) throw new SyntaxError(parser.errors[0].message);
    return result;
  };
}
