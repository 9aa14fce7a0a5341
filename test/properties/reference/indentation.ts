import { consumed, joined, nothing } from "./matches.js";
import { skipped } from "./terminals.js";

const widthOf = (text) =>
  text.split("").reduce((column, each) => (each === "\t" ? column + 8 - (column % 8) : column + 1), 0);
const lineUpTo = (text, at) => /[^\r\n]*$/.exec(text.slice(0, at))[0];

/** Past line breaks, blanks and skipped text. */
function nextItem(at, env) {
  const next = skipped(at + /^[ \t\r\n]*/.exec(env.text.slice(at))[0].length, env);
  return next === at ? at : nextItem(next, env);
}

/** Of the last line before `at` that holds more than blanks and skipped text. */
function previousIndentation(at, env) {
  const lines = [...env.text.slice(0, at).matchAll(/(?<=^|[\r\n])[ \t]*/g)].filter(({ index, 0: blanks }) => {
    const first = skipped(index + blanks.length, env);
    return first < at && !/[\r\n]/.test(env.text[first]);
  });
  return nextItem(0, env) >= at || lines.length === 0 ? -1 : widthOf(lines.at(-1)[0]);
}

export function matchIndented({ children: [body] }, at, names, env) {
  const { text } = env;
  let block = nothing(at, names);
  let column;
  for (;;) {
    const item = nextItem(block.end, env);
    const before = lineUpTo(text, item);
    const isFirstOnLine = /^[ \t]*$/.test(text.slice(item - before.length, block.end));
    const isInPlace =
      column === undefined
        ? widthOf(before) > (env.indent ?? previousIndentation(at, env))
        : widthOf(before) === column;
    if (item === text.length || !isFirstOnLine || !isInPlace) break;
    const match = env.match(body, item, block.names, { ...env, indent: widthOf(before) });
    if (!match || (column !== undefined && !consumed(match))) break;
    [block, column] = [joined(block, match), widthOf(before)];
  }
  return column === undefined ? undefined : block;
}

export function matchAligned(_expression, at, names, env) {
  const item = nextItem(at, env);
  const before = lineUpTo(env.text, item);
  const isFirstOnLine = item < env.text.length && /^[ \t]*$/.test(env.text.slice(item - before.length, at));
  return isFirstOnLine && widthOf(before) === (env.indent ?? 0) ? { ...nothing(item, names), start: item } : undefined;
}
