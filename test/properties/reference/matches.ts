import { CONTEXT } from "../random/code.js";
import { namesOf } from "../tree.js";
import { RESERVED } from "../random/words.js";

// A match is `{ start, end, tokens, names }`, and is never changed. `start` is undefined if no terminal matched.
// `names` are all those of the scope so far. A failure is `undefined`.
// An `env` holds the text, the grammar, and what is in force at a position: skip, tight, indent and outer names.

export const nothing = (at, names) => ({ start: undefined, end: at, tokens: [], names });
export const consumed = (match) => match?.start < match?.end;
export const spanOf = ({ start, end }, { base }) => ({ start: base + (start ?? end), end: base + end });
export const textOf = (match, env) => env.text.slice(match.start ?? match.end, match.end);
export const yielding = (match, ...tokens) => match && { ...match, tokens };

export function joined(first, second) {
  if (!second) return undefined;
  const end = second.start === undefined ? first.end : second.end;
  return { start: first.start ?? second.start, end, tokens: [...first.tokens, ...second.tokens], names: second.names };
}

/** Adds those of the expression's names that did not match. */
export function declared(names, expression) {
  const missing = namesOf(expression).filter(({ name }) => !names.has(name));
  return new Map([...names, ...missing.map(({ name, list }) => [name, list ? [] : undefined])]);
}

export function bound(names, { name, list, children: [body] }, tokens, env) {
  return new Map(names).set(name, list ? [...(names.get(name) ?? []), ...tokens] : env.valueOf(body, tokens));
}

export const visible = (names, env) => new Map([...env.outer, ...names]);

export function evaluate(code, names) {
  const readable = [...names, ["$context", CONTEXT]].filter(([name]) => !RESERVED.includes(name));
  const body = code.startsWith("{") ? code : `return ${code};`;
  return new Function(...readable.map(([name]) => name), body)(...readable.map(([, value]) => value));
}

/** The one token of a scope, whose body gave `match`. */
export function closeScope({ kind, name, code, children: [body] }, match, env) {
  const { tagField = "type", spans } = env.grammar;
  const names = declared(match.names, body);
  const span = spanOf(match, env);
  const record = Object.fromEntries([
    ...(kind === "tag" ? [[tagField, name]] : []),
    ...names,
    ...(spans ? [["span", span]] : []),
  ]);
  if (kind !== "action") return record;
  const $value = names.size > 0 ? record : env.valueOf(body, match.tokens);
  const specials = Object.entries({ $value, $text: textOf(match, env), $start: span.start, $end: span.end });
  const all = new Map([...visible(names, env), ...specials]);
  const result = evaluate(code, all);
  return typeof result === "function" ? result($value) : result;
}
