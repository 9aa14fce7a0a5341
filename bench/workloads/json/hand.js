// The limit: char codes, no tokens, numbers accumulated while scanning, a cache of property keys.
import { decode, put } from "../lib/actions.js";
import { charCodes } from "../lib/codes.js";

const POWERS = Float64Array.from({ length: 16 }, (_, i) => Number(`1e${i}`));
const ESCAPED = /(?:\\(?:["\\/bfnrt]|u[0-9a-fA-F]{4})[^"\\\x00-\x1f]*)+"/y;
const KEYS = new Array(1024),
  FIRST_SEEN = new Int32Array(1024); // by hash; emptied for every parse
var src = "",
  codes = charCodes(""),
  pos = 0; // var: no temporal-dead-zone checks

function fail(at) {
  throw new SyntaxError(`unexpected input at ${at}`);
}

/** Skips whitespace and returns the next char code. */
function peek() {
  const u = codes;
  let p = pos,
    c = u[p];
  if (c > 32) return c;
  while (c === 32 || c === 10 || c === 9 || c === 13) c = u[++p];
  pos = p;
  return c;
}

function string() {
  const s = src,
    u = codes,
    from = pos + 1;
  let p = from,
    c = u[p];
  while (c > 34 ? c !== 92 : c === 32 || c === 33) c = u[++p];
  if (c === 34) {
    pos = p + 1;
    return s.slice(from, p);
  }
  ESCAPED.lastIndex = p;
  if (!ESCAPED.test(s)) fail(p);
  pos = ESCAPED.lastIndex;
  return decode(s.slice(from, pos - 1));
}

/** Reusing a key string spares V8 an allocation and a string-table lookup. */
function key() {
  const s = src,
    u = codes,
    from = pos + 1;
  let p = from,
    hash = 0,
    c;
  while ((c = u[p]) !== 34) {
    if (c === 92 || c < 32) return string();
    hash = (Math.imul(hash, 31) + c) | 0;
    p++;
  }
  pos = p + 1;
  const known = KEYS[hash & 1023],
    length = p - from;
  if (known.length === length) {
    const first = FIRST_SEEN[hash & 1023];
    let i = 0;
    while (i < length && u[first + i] === u[from + i]) i++;
    if (i === length) return known;
  }
  FIRST_SEEN[hash & 1023] = from;
  return (KEYS[hash & 1023] = Object.keys({ [s.slice(from, p)]: 0 })[0]);
}

function number(c) {
  const s = src,
    u = codes,
    from = pos,
    negative = c === 45;
  let p = from,
    n = 0,
    decimals = 0;
  if (negative) c = u[++p];
  if (c === 48) c = u[++p];
  else if (c > 48 && c <= 57)
    do {
      n = n * 10 + (c - 48);
      c = u[++p];
    } while (c >= 48 && c <= 57);
  else fail(p);
  if (c === 46) {
    while ((c = u[++p]) >= 48 && c <= 57) {
      n = n * 10 + (c - 48);
      decimals++;
    }
    if (decimals === 0) fail(p);
  }
  let exact = p - from <= 15; // then n and the power of ten are exact, and so is their quotient
  if (c === 101 || c === 69) {
    exact = false;
    c = u[++p];
    if (c === 43 || c === 45) c = u[++p];
    if (c < 48 || c > 57) fail(p);
    do c = u[++p];
    while (c >= 48 && c <= 57);
  }
  pos = p;
  if (!exact) return +s.slice(from, p);
  if (decimals > 0) n /= POWERS[decimals];
  return negative ? -n : n;
}

function object() {
  const result = {};
  pos++;
  let c = peek();
  if (c === 125) {
    pos++;
    return result;
  }
  for (;;) {
    if (c !== 34) fail(pos);
    const name = key();
    if (peek() !== 58) fail(pos);
    pos++;
    put(result, name, value());
    c = peek();
    pos++;
    if (c === 125) return result;
    if (c !== 44) fail(pos - 1);
    c = peek();
  }
}

function array() {
  const result = [];
  pos++;
  if (peek() === 93) {
    pos++;
    return result;
  }
  for (;;) {
    result.push(value());
    const c = peek();
    pos++;
    if (c === 93) return result;
    if (c !== 44) fail(pos - 1);
  }
}

function word(text, result) {
  for (let i = 1; i < text.length; i++) if (codes[pos + i] !== text.charCodeAt(i)) fail(pos);
  pos += text.length;
  return result;
}

function value() {
  const c = peek();
  switch (c) {
    case 34:
      return string();
    case 123:
      return object();
    case 91:
      return array();
    case 116:
      return word("true", true);
    case 102:
      return word("false", false);
    case 110:
      return word("null", null);
    default:
      return number(c);
  }
}

export function parse(text) {
  src = text;
  codes = charCodes(text);
  pos = 0;
  KEYS.fill("");
  const result = value();
  peek();
  if (pos < text.length) fail(pos);
  return result;
}
