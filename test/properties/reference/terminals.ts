import { SKIPS } from "../tree.js";
import { nothing, visible } from "./matches.js";

const compiled = new Map();

function exec(source, flags, text, at) {
  const key = `${flags}/${source}`;
  const regex = compiled.get(key) ?? compiled.set(key, new RegExp(source, `${flags}uy`)).get(key);
  regex.lastIndex = at;
  return regex.exec(text);
}

export function skipped(at, { text, skip, tight }) {
  return tight ? at : at + exec(SKIPS[skip].pattern.source, "", text, at)[0].length;
}

export const nextCodePoint = (text, at) => at + (text.codePointAt(at) > 0xffff ? 2 : 1);

export function boundsOf({ min, max, count }, names, env) {
  if (!count) return { min, max };
  const times = visible(names, env).get(count);
  return Number.isInteger(times) && times >= 0 ? { min: times, max: times } : undefined;
}

const escaped = (text) => [...text].map((each) => `\\u{${each.codePointAt(0).toString(16)}}`).join("");
const NO_MATCH = "(?!)";

/** Each terminal as a regex. */
const PATTERNS = {
  literal: ({ text, caseless }) => ({ source: escaped(text), flags: caseless ? "i" : "", token: text }),
  class({ source, run = { min: 1, max: 1 } }, names, env) {
    const bounds = boundsOf(run, names, env);
    const max = bounds?.max === Infinity ? "" : bounds?.max;
    return { source: bounds ? `${source}{${bounds.min},${max}}` : NO_MATCH, flags: "s" };
  },
  regex: (expression) => expression,
  same({ word }, names, env) {
    const text = visible(names, env).get(word);
    return { source: text === undefined ? NO_MATCH : escaped(text) };
  },
  restOfLine: () => ({ source: "[^\\r\\n]*", skips: false }),
  lineStart: () => ({ source: "^|(?<=\\n)|(?<=\\r)(?!\\n)", skips: false, isSilent: true }),
  lineEnd: () => ({ source: "\\r\\n|\\n|\\r|$", isSilent: true }),
  end: () => ({ source: "$", isSilent: true }),
};

function touchesWord(start, end, { text, grammar: { wordChars = "\\p{ID_Continue}" } }) {
  return exec(`(?<=${wordChars})`, "", text, start) || exec(wordChars, "", text, end);
}

export const isTerminal = ({ kind }) => kind in PATTERNS;

export function matchTerminal(expression, at, names, env) {
  const { source, flags = "", token, skips = true, isSilent } = PATTERNS[expression.kind](expression, names, env);
  const start = skips ? skipped(at, env) : at;
  const found = exec(source, flags, env.text, start);
  if (!found || (expression.keyword && touchesWord(start, start + found[0].length, env))) return undefined;
  return {
    ...(found[0] === "" && (start === at || (expression.kind === "end" && env.skip === env.finalSkip))
      ? nothing(at)
      : { start, end: start + found[0].length }),
    tokens: isSilent ? [] : [token ?? found[0]],
    names: new Map([...names, ...Object.entries(found.groups ?? {})]),
  };
}
