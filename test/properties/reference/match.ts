import { node } from "../tree.js";
import { matchInCycle } from "./cycles.js";
import { matchAligned, matchIndented } from "./indentation.js";
import { matchInfix } from "./infix.js";
import {
  bound,
  closeScope,
  consumed,
  declared,
  evaluate,
  joined,
  nothing,
  spanOf,
  textOf,
  visible,
  yielding,
} from "./matches.js";
import { boundsOf, isTerminal, matchTerminal, nextCodePoint, skipped } from "./terminals.js";

/** Thrown by a failure after `@commit`. */
export const COMMITTED = Symbol("committed");
/** Thrown when plain backtracking takes too long to give a verdict. */
export const EXHAUSTED = Symbol("exhausted");

export function match(expression, at, names, env) {
  if (--env.budget.steps < 0) throw EXHAUSTED;
  return (isTerminal(expression) ? matchTerminal : KINDS[expression.kind])(expression, at, names, env);
}

const after = (done, expression, env) => joined(done, match(expression, done.end, done.names, env));

function peek(expression, at, names, env) {
  try {
    return match(expression, at, names, env);
  } catch (thrown) {
    if (thrown !== COMMITTED) throw thrown;
  }
}

function rounds(done, body, { min, max }, env) {
  for (let count = 0; count < max; count++) {
    const round = match(body, done.end, done.names, env);
    if (count >= min && !consumed(round)) break;
    if (!round) return undefined;
    done = joined(done, round);
  }
  return done;
}

/** A kind that matches its body and changes the tokens. */
const mapping =
  (tokensOf, isTight = false) =>
  (expression, at, names, env) => {
    const [body] = expression.children;
    const start = skipped(at, env);
    const inner = isTight ? match(body, start, names, { ...env, tight: true }) : match(body, at, names, env);
    const result = inner && isTight && inner.end > at ? { ...inner, start } : inner;
    return result && yielding(result, ...tokensOf(result, env, body, expression));
  };

function scope(expression, at, names, around) {
  const env = { ...around, outer: visible(names, around) };
  const result = match(expression.children[0], at, new Map(), env);
  return result && { ...result, tokens: [closeScope(expression, result, env)], names };
}

/** A rule that meets itself at one position grows there for as long as it gets further. */
function call({ name, isArgument, body }, at, names, around) {
  if (isArgument) {
    const result = match(body ?? around.bodies.get(name), at, new Map(), { ...around, outer: new Map() });
    return result && { ...result, names };
  }
  const place = around.placeOf(name, around);
  if (place.cycle.length > 0) return matchInCycle(place, at, names, around);
  const known = around.growing.find((each) => each.place === place && each.at === at);
  if (known) return ((known.isMet = true), known.best && { ...known.best, names });
  const entry = { place, at, best: undefined, isMet: false };
  const env = { ...around, outer: new Map(), growing: [entry, ...around.growing] };
  do {
    const next = match(env.bodies.get(name), at, new Map(), env);
    if (!next || (entry.best && next.end <= entry.best.end)) break;
    entry.best = next;
  } while (entry.isMet);
  return entry.best && { ...entry.best, names };
}

function slotOf(item, wrappers = []) {
  const { kind, children } = item;
  if (kind === "bind" || kind === "drop") return slotOf(children[0], [item, ...wrappers]);
  if (kind === "optional") return { wrappers, body: children[0], bounds: { min: 0, max: 1 } };
  return kind === "repeat"
    ? { wrappers, body: children[0], bounds: item }
    : { wrappers, body: item, bounds: { min: 1, max: 1 } };
}

function anyOrder({ children }, at, names, env) {
  const slots = children.map((item) => slotOf(item));
  for (const slot of slots) Object.assign(slot, { bounds: boundsOf(slot.bounds, names, env), count: 0, tokens: [] });
  if (slots.some(({ bounds }) => !bounds)) return undefined;
  let done = nothing(at, names);
  const take = (slot, accepts) => {
    const round = match(slot.body, done.end, done.names, env);
    if (!accepts(round)) return false;
    done = joined(done, slot.wrappers.some(({ kind }) => kind === "drop") ? yielding(round) : round);
    slot.tokens.push(...round.tokens);
    return ++slot.count;
  };
  while (slots.some((slot) => slot.count < slot.bounds.max && take(slot, consumed)));
  for (const slot of slots) {
    while (slot.count < slot.bounds.min) if (!take(slot, Boolean)) return undefined;
    for (const wrapper of slot.wrappers) {
      // An element that did not come leaves its name as an earlier round bound it.
      const isAbsent = slot.count === 0 && !wrapper.list && env.valueOf(wrapper.children[0], []) === undefined;
      if (wrapper.kind === "drop") slot.tokens = [];
      else if (isAbsent && done.names.has(wrapper.name)) continue;
      else done = { ...done, names: bound(done.names, wrapper, slot.tokens, env) };
    }
  }
  return done;
}

function dictOf(records, keepsAll) {
  const values = new Map();
  for (const { key, value } of records) values.set(key, keepsAll ? [...(values.get(key) ?? []), value] : value);
  return Object.fromEntries(values);
}

const KINDS = {
  call,
  scope,
  tag: scope,
  action: scope,
  anyOrder,
  infix: matchInfix,
  indented: matchIndented,
  empty: (_, at, names) => nothing(at, names),
  commit: (_, at, names) => nothing(at, names),
  error: () => undefined,
  aligned: matchAligned,
  skipping: ({ children, skip, isOwn }, at, names, env) =>
    match(children[0], at, names, { ...env, skip: isOwn ? skip : (env.forced ?? skip) }),
  forcing: ({ children, skip }, at, names, env) => match(children[0], at, names, { ...env, skip, forced: skip }),
  recover: ({ children }, at, names, env) => match(children[0], at, names, env),
  drop: mapping(() => []),
  array: mapping(({ tokens }) => [tokens]),
  ungroup: mapping(({ tokens }, env, body) => env.valueOf(body, tokens) ?? []),
  dict: mapping(({ tokens }, _env, _body, { word }) => [dictOf(tokens, word === "all")]),
  text: mapping((result, env) => [textOf(result, env)]),
  token: mapping((result, env) => [textOf(result, env)], true),
  combine: mapping(({ tokens }) => [tokens.join("")], true),
  located: mapping((result, env, body) => [{ ...spanOf(result, env), value: env.valueOf(body, result.tokens) }]),
  optional: ({ children }, at, names, env) => rounds(nothing(at, names), children[0], { min: 0, max: 1 }, env),

  repeat(expression, at, names, env) {
    const bounds = boundsOf(expression, names, env);
    return bounds && rounds(nothing(at, names), expression.children[0], bounds, env);
  },

  sequence({ children }, at, names, env) {
    let done = nothing(at, names);
    for (const [index, item] of children.entries()) {
      done = after(done, item, env);
      if (!done && children.slice(0, index).some(({ kind }) => kind === "commit")) throw COMMITTED;
      if (!done) return undefined;
      done = { ...done, names: declared(done.names, item) };
    }
    return done;
  },

  choice({ children }, at, names, env) {
    for (const alternative of children) {
      const result = match(alternative, at, names, env);
      if (result) return result;
    }
  },

  longest({ children }, at, names, env) {
    const results = children.map((alternative) => match(alternative, at, names, env)).filter(Boolean);
    return results.find(({ end }) => results.every((other) => other.end <= end));
  },

  bind(expression, at, names, env) {
    const result = match(expression.children[0], at, names, env);
    return result && { ...result, names: bound(result.names, expression, result.tokens, env) };
  },

  lookahead({ children, negative = false }, at, names, env) {
    return !peek(children[0], at, names, env) === negative ? nothing(at, names) : undefined;
  },

  condition({ code, negative = false }, at, names, env) {
    return !evaluate(code, visible(names, env)) === negative ? nothing(at, names) : undefined;
  },

  list({ children: [item, separator], word }, at, names, env) {
    const dropped = node("drop", [separator]);
    const first = match(item, at, names, env);
    const all = first && rounds(first, node("sequence", [dropped, item]), { min: 0, max: Infinity }, env);
    return all && word === "trailing" ? rounds(all, dropped, { min: 0, max: 1 }, env) : all;
  },

  skipTo({ children: [target, over] }, at, names, env) {
    const start = skipped(at, env);
    for (let end = start; end <= env.text.length;) {
      end = skipped(end, env);
      const stepped = over && peek(over, end, names, env);
      if (!consumed(stepped) && peek(target, end, names, env)) {
        return yielding({ start, end, names }, env.text.slice(start, end));
      }
      end = consumed(stepped) ? stepped.end : nextCodePoint(env.text, end);
    }
  },
};
