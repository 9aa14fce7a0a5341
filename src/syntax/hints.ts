export interface Hint {
  readonly offset: number;
  readonly message: string;
  readonly fix: string;
}

export const SLASH_FIX = "write `a | b` for a choice";
export const BRACES_FIX = "write `a*` to repeat; `{ … }` holds a count, as in `a{2,3}`";

/** Habits from other notations, by the text that the parser stopped at. */
const HABITS: readonly (readonly [RegExp, message: string, fix: string])[] = [
  [/^[“”„‘’«»]/, "this is a curly quote", "write a straight one: `\"` or `'`"],
  [/^[\u00a0\u2000-\u200b\u202f\u3000\ufeff]/, "this is a no-break or invisible space", "write a plain space"],
  [/^,/, "a comma does not join the elements of a sequence", "write `a b`"],
  [/^\{/, "braces do not repeat", BRACES_FIX],
  [/^<-/, "a rule is not defined with `<-`", "write `name = … ;`"],
  [/^-/, "there is no `a - b`", "write `!b a` for an `a` that is not a `b`, or `a @commit b` for pyparsing's `-`"],
  [/^\^/, "there is no `a ^ b`", "write `@longest(a | b)`"],
  [/^<\w+>\s*::=/, "rule names have no angle brackets", "write `name = … ;`"],
];

/** A better account than the parser's own of why it stopped at `offset`. */
export function hintFor(text: string, offset: number): Hint | undefined {
  const before = text.slice(0, offset);
  const ahead = text.slice(offset, offset + 80);
  const line = before.slice(before.lastIndexOf("\n") + 1);
  const outsideTerminals = line.replace(/"(?:[^"\\]|\\.)*"|'(?:[^'\\]|\\.)*'|\[(?:[^\]\\]|\\.)*\]/g, (terminal) =>
    "x".repeat(terminal.length),
  );
  const onLine = (index: number): number => offset - line.length + index;

  for (const [pattern, message, fix] of HABITS) {
    if (pattern.test(ahead)) return { offset, message, fix };
  }
  const curly = outsideTerminals.search(/[“”„‘’]/);
  if (curly >= 0) return hintFor(text, onLine(curly));

  const slash = /(?<![/*])\/\s[^/]*$/.exec(outsideTerminals);
  if (slash) return { offset: onLine(slash.index), message: "a slash begins a regex", fix: SLASH_FIX };

  const brace = /\{(?!\s*\d)[^{}]*$/.exec(outsideTerminals);
  if (brace && !/(?:=>|[&!]|%code)\s*\{/.test(outsideTerminals)) {
    return { offset: onLine(brace.index), message: "braces do not repeat", fix: BRACES_FIX };
  }

  const nextRule = /^(?:=(?!>)|::?=)/.test(ahead) ? /(?:@\w+\s+)*[\p{ID_Continue}$]+\s*:?$/u.exec(line) : undefined;
  const endOfRule = nextRule ? onLine(nextRule.index) : /^(?:%|\s*$)/.test(ahead) ? offset : undefined;
  if (endOfRule !== undefined) {
    const previous = text.slice(0, endOfRule).replace(/(?<!\s)(?:\s|(?<=\s)\/\/.*)+$/, "");
    if (endsRule(previous)) {
      return { offset: previous.length, message: "this rule does not end", fix: "add a `;`" };
    }
  }
  return undefined;
}

/** Whether the last definition in `text` lacks only its semicolon, as far as its brackets and quotes show. */
function endsRule(text: string): boolean {
  const bare = text.replace(/"(?:[^"\\\n]|\\.)*"|'(?:[^'\\\n]|\\.)*'|`[^`\n]*`|\[(?:[^\]\\\n]|\\.)*\]|\/\/.*/g, "x");
  const last = bare.slice(bare.lastIndexOf(";") + 1);
  const count = (pattern: RegExp): number => last.match(pattern)?.length ?? 0;
  return /[=%]/.test(last) && !/["'`[]|\/\*|[=|:]$/.test(last) && count(/[({]/g) === count(/[)}]/g);
}
