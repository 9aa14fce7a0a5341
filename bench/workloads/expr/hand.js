// The limit: char codes, no tokens, precedence climbing, each char read once where possible.
import { charCodes } from "../lib/codes.js";

const POWERS = Float64Array.from({ length: 16 }, (_, i) => Number(`1e${i}`));
const WORD = Uint8Array.from({ length: 128 }, (_, c) => /\w/.test(String.fromCharCode(c)));
var src = "",
  codes = charCodes(""),
  pos = 0,
  next = 0; // next is the char code at pos; var: no temporal-dead-zone checks

function fail() {
  throw new SyntaxError(`unexpected input at ${pos}`);
}

/** Moves to the first char at or after p that is neither whitespace nor comment. */
function advance(p) {
  const u = codes;
  for (; ; p++) {
    const c = u[p];
    if (c === 32 || c === 10 || c === 9 || c === 13) continue;
    if (c !== 47 || u[p + 1] !== 47) {
      pos = p;
      next = c;
      return;
    }
    p = src.indexOf("\n", p);
    if (p < 0) p = src.length - 1;
  }
}

function expect(c) {
  if (next !== c) fail();
  advance(pos + 1);
}

function name() {
  const s = src,
    u = codes,
    from = pos;
  let p = from,
    c = next;
  if (c < 65 || c > 122 || WORD[c] === 0) fail();
  do c = u[++p];
  while (c < 128 && WORD[c] === 1);
  advance(p);
  return s.slice(from, p);
}

function number() {
  const s = src,
    u = codes,
    from = pos;
  let p = from,
    c = next,
    n = 0,
    decimals = 0;
  do {
    n = n * 10 + (c - 48);
    c = u[++p];
  } while (c >= 48 && c <= 57);
  if (c === 46) {
    while ((c = u[++p]) >= 48 && c <= 57) {
      n = n * 10 + (c - 48);
      decimals++;
    }
    if (decimals === 0) fail();
  }
  advance(p);
  if (p - from > 15) return +s.slice(from, p);
  return decimals === 0 ? n : n / POWERS[decimals]; // exact up to 15 digits
}

function atom() {
  if (next >= 48 && next <= 57) return number();
  if (next === 40) {
    advance(pos + 1);
    const inner = expression(1);
    expect(41);
    return inner;
  }
  const callee = name();
  if (next !== 40) return callee;
  advance(pos + 1);
  let args;
  if (next === 41) args = [];
  else {
    args = [expression(1)];
    while (next === 44) {
      advance(pos + 1);
      args.push(expression(1));
    }
  }
  expect(41);
  return { callee, args };
}

function expression(least) {
  let left;
  if (least < 8 && (next === 45 || next === 33)) {
    const op = next === 45 ? "-" : "!";
    advance(pos + 1);
    left = { op, operand: expression(7) };
  } else left = atom();
  for (;;) {
    let op,
      level,
      p = pos + 1;
    switch (next) {
      case 43:
        op = "+";
        level = 5;
        break;
      case 45:
        op = "-";
        level = 5;
        break;
      case 42:
        op = "*";
        level = 6;
        break;
      case 47:
        op = "/";
        level = 6;
        break;
      case 37:
        op = "%";
        level = 6;
        break;
      case 94:
        op = "^";
        level = 8;
        break;
      case 60:
        level = 4;
        if (codes[p] === 61) {
          op = "<=";
          p++;
        } else op = "<";
        break;
      case 62:
        level = 4;
        if (codes[p] === 61) {
          op = ">=";
          p++;
        } else op = ">";
        break;
      case 61:
        if (codes[p++] !== 61) fail();
        op = "==";
        level = 3;
        break;
      case 33:
        if (codes[p++] !== 61) fail();
        op = "!=";
        level = 3;
        break;
      case 38:
        if (codes[p++] !== 38) fail();
        op = "&&";
        level = 2;
        break;
      case 124:
        if (codes[p++] !== 124) fail();
        op = "||";
        level = 1;
        break;
      default:
        return left;
    }
    if (level < least) return left;
    advance(p);
    const right = expression(level === 8 ? 8 : level + 1);
    left = { op, left, right };
  }
}

export function parse(text) {
  src = text;
  codes = charCodes(text);
  advance(0);
  const statements = [];
  while (pos < text.length) {
    const target = name();
    expect(61);
    const value = expression(1);
    expect(59);
    statements.push({ name: target, value });
  }
  return statements;
}
