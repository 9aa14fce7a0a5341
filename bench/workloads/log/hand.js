// The limit: char codes, no tokens, numbers accumulated while scanning, a cache of names.
import { decode, put } from "../lib/actions.js";
import { charCodes } from "../lib/codes.js";

const POWERS = Float64Array.from({ length: 16 }, (_, i) => Number(`1e${i}`));
const NAME = Uint8Array.from({ length: 128 }, (_, c) => /[\w.]/.test(String.fromCharCode(c)));
const HEAD = /\d{4}-\d\d-\d\d \d\d:\d\d:\d\d\.\d{3} (?:INFO|DEBUG|WARN|ERROR|TRACE) \[[^\]\n]+\] /y;
const PLAIN = /[^"\\\n]*"/y,
  ESCAPED = /[^"\\\n]*(?:\\["\\][^"\\\n]*)+"/y;
const NAMES = new Array(1024),
  FIRST_SEEN = new Int32Array(1024); // by hash; emptied for every parse
var src = "",
  codes = charCodes(""),
  pos = 0; // var: no temporal-dead-zone checks

function fail(at) {
  throw new SyntaxError(`unexpected input at ${at}`);
}

/** Reads a name and the char after it. Reusing the string spares V8 an allocation and a string-table lookup. */
function name(terminator) {
  const s = src,
    u = codes,
    from = pos;
  let p = from,
    hash = 0,
    c = u[p];
  if (!((c >= 97 && c <= 122) || c === 95)) fail(p);
  do {
    hash = (Math.imul(hash, 31) + c) | 0;
    c = u[++p];
  } while (c < 128 && NAME[c] === 1);
  if (c !== terminator) fail(p);
  pos = p + 1;
  const known = NAMES[hash & 1023],
    length = p - from;
  if (known.length === length) {
    const first = FIRST_SEEN[hash & 1023];
    let i = 0;
    while (i < length && u[first + i] === u[from + i]) i++;
    if (i === length) return known;
  }
  FIRST_SEEN[hash & 1023] = from;
  return (NAMES[hash & 1023] = Object.keys({ [s.slice(from, p)]: 0 })[0]);
}

function quoted(s, from) {
  PLAIN.lastIndex = from;
  if (PLAIN.test(s)) return s.slice(from, (pos = PLAIN.lastIndex) - 1);
  ESCAPED.lastIndex = from;
  if (!ESCAPED.test(s)) fail(from);
  return decode(s.slice(from, (pos = ESCAPED.lastIndex) - 1));
}

function value() {
  const s = src,
    u = codes,
    from = pos;
  let p = from,
    c = u[p];
  if (c === 34) return quoted(s, p + 1);
  const negative = c === 45;
  if (negative) c = u[++p];
  if (c >= 48 && c <= 57) {
    let n = 0,
      decimals = -1;
    do {
      n = n * 10 + (c - 48);
      c = u[++p];
    } while (c >= 48 && c <= 57);
    if (c === 46) for (decimals = 0; (c = u[++p]) >= 48 && c <= 57; decimals++) n = n * 10 + (c - 48);
    if (decimals !== 0 && (c === 32 || c === 10)) {
      pos = p;
      if (p - from > 15) return +s.slice(from, p);
      if (decimals > 0) n /= POWERS[decimals]; // exact up to 15 digits
      return negative ? -n : n;
    }
  }
  while (c > 34 || (c !== 32 && c !== 10 && c !== 34 && p < s.length)) c = u[++p];
  if (p === from) fail(p);
  pos = p;
  return s.slice(from, p);
}

function line() {
  const s = src,
    u = codes,
    from = pos;
  HEAD.lastIndex = from;
  if (!HEAD.test(s)) fail(from);
  pos = HEAD.lastIndex;
  let c = u[from + 24];
  const level = c === 73 ? "INFO" : c === 68 ? "DEBUG" : c === 87 ? "WARN" : c === 69 ? "ERROR" : "TRACE";
  const date = s.slice(from, from + 10),
    time = s.slice(from + 11, from + 23);
  const thread = s.slice(from + 26 + level.length, pos - 2),
    logger = name(58);
  const fields = {};
  while ((c = u[pos++]) === 32) put(fields, name(61), value());
  if (c !== 10) fail(pos - 1);
  return { date, time, level, thread, logger, fields };
}

export function parse(text) {
  src = text;
  codes = charCodes(text);
  pos = 0;
  NAMES.fill("");
  const entries = [];
  while (pos < text.length) entries.push(line());
  return entries;
}
