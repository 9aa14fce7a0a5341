import { blindToByteOrderMark } from "../../model/byte-order-mark.js";
import {
  ANYTHING,
  ASCII,
  classOfBits,
  codesOf,
  END_OF_INPUT,
  hasAllNonAscii,
  isWithin,
  NO_CHARS,
  NON_ASCII,
  type CharBits,
} from "../../model/char-bits.js";
import type { RegexText } from "../../model/regex.js";
import { quote } from "../../text/typescript.js";
import { referencesIn } from "../code/references.js";
import { all, ALWAYS, any, compare, NEVER, not, type Test } from "../code/statements.js";
import { lineComments } from "../comments.js";
import type { Emitter } from "../emitter.js";
import { camelCase, constantCase } from "../../types/namer.js";
import { callRuntime, constant, positionOf, type Context, type Cursor } from "./context.js";

/** With more ranges than this, a table is faster than comparisons. */
const MOST_RANGES = 2;

export const END_CODE = 128;

const RECODED = new Map([
  [-1, END_CODE],
  [0x17f, 129],
  [0x212a, 130],
]);

const NAMES = new Map([
  [9, "\\t"],
  [10, "\\n"],
  [13, "\\r"],
  [32, "space"],
  [129, "long s"],
  [130, "Kelvin"],
  [END_CODE, "end"],
]);

/** A character's code, with the character beside it for whoever reads the parser. */
export function codeText(code: number): string {
  const shown = code > 32 && code < 127 ? String.fromCharCode(code) : NAMES.get(code);
  return shown === undefined ? String(code) : `${code} /* ${shown} */`;
}

/** The runtime's `Codes` that `bits` lists, in order. */
export function scanCodes(bits: CharBits): number[] {
  return codesOf(bits)
    .map((code) => RECODED.get(code) ?? code)
    .sort((a, b) => a - b);
}

function rangesOf(codes: readonly number[]): { min: number; max: number }[] {
  const ranges: { min: number; max: number }[] = [];
  for (const code of codes) {
    const last = ranges.at(-1);
    if (last?.max === code - 1) last.max = code;
    else ranges.push({ min: code, max: code });
  }
  return ranges;
}

function inRanges(name: string, codes: readonly number[]): Test {
  return any(
    ...rangesOf(codes).map(({ min, max }) => {
      if (max - min < 2) return any(...[...new Set([min, max])].map((code) => compare(name, "===", codeText(code))));
      return all(min === 0 ? ALWAYS : compare(name, ">=", codeText(min)), compare(name, "<=", codeText(max)));
    }),
  );
}

/** Whether the code in the variable `name` is one of `bits`. */
export function testOfBits(name: string, bits: CharBits, emitter: Emitter, topic: string): Test {
  // A set with all the characters past ASCII is tested by the few that it lacks.
  if (hasAllNonAscii(bits)) return not(testOfBits(name, ANYTHING & ~bits, emitter, `not ${topic}`));
  const codes = scanCodes(bits);
  if (rangesOf(codes).length <= MOST_RANGES) return inRanges(name, codes);
  return any(
    compare(`${tableOfBits(bits, emitter, topic)}[${name}]`, "===", 1),
    inRanges(name, scanCodes(bits & ~(ASCII | END_OF_INPUT))),
  );
}

/** The name of a table that holds 1 for the ASCII characters of `bits`, and for the end if that is among them. */
export function tableOfBits(bits: CharBits, emitter: Emitter, topic: string): string {
  const source = classOfBits(bits & ASCII);
  const comment = lineComments(bits & END_OF_INPUT ? `${source} or the end` : source);
  const ranges = rangesOf(scanCodes(bits & (ASCII | END_OF_INPUT))).map(({ min, max }) => `[${min}, ${max}]`);
  const tableOf = emitter.once(
    "table of ranges",
    "helpers",
    "tableOf",
    (name) =>
      `function ${name}(...ranges: [first: number, last: number][]): Uint8Array {\nconst table = new Uint8Array(256);\nfor (const range of ranges) table.fill(1, range[0], range[1] + 1);\nreturn table;\n}`,
  );
  return emitter.once(
    `table ${comment}`,
    "constants",
    `${constantCase(topic)}_CHARS`,
    (declared) => `${comment}\nconst ${declared} = /* @__PURE__ */ ${tableOf}(${ranges.join(", ")});`,
  );
}

export function peekAt(at: Cursor, context: Context, further = 0): string {
  const { emitter } = context.frame;
  if (!emitter.facts.grammar.stream) return `codes[${positionOf(at, further)}]!`;
  return callRuntime(context, "peekStream", emitter.scope.state, positionOf(at, further));
}

/** Whether the character at `at` is one of `bits`. It declares a variable if the test reads it more than once. */
export function nextIsIn(bits: CharBits, at: Cursor, context: Context): Test {
  const known = at.next ?? ANYTHING;
  if (isWithin(known, bits)) return ALWAYS;
  if ((known & bits) === NO_CHARS) return NEVER;
  const { emitter } = context.frame;
  // What is known not to come may count as in the set or out of it, whichever is simpler.
  const wanted = (known & NON_ASCII) === NO_CHARS && codesOf(known & bits).length <= 2 ? known & bits : bits;
  const reads = referencesIn(testOfBits("c", wanted, emitter, context.topic).yes).filter((name) => name === "c").length;
  const read = reads > 1 ? constant("c", peekAt(at, context), context) : peekAt(at, context);
  return testOfBits(read, wanted, emitter, context.topic);
}

export function isAtEnd(at: Cursor, context: Context): Test {
  return nextIsIn(END_OF_INPUT, at, context);
}

export function regexLiteral(source: string, flags: string): string {
  const escaped = source.replace(/\\[^]|[/\p{Cc}\p{Cf}\p{Zl}\p{Zp}\p{Cs}]/gu, (part) => {
    if (part.startsWith("\\")) return part;
    return part === "/" ? "\\/" : `\\u{${part.codePointAt(0)?.toString(16)}}`;
  });
  return `/${escaped === "" ? "(?:)" : escaped}/${flags}`;
}

/** The name of a constant that holds the regex `literal`. */
export function regexConstant(literal: string, wanted: string, emitter: Emitter): string {
  return emitter.once(literal, "constants", wanted, (name) => ({ text: `const ${name} = ${literal};`, uses: [] }));
}

/** The name of a sticky, Unicode-mode regex. */
export function stickyRegex(regex: RegexText, emitter: Emitter, topic: string): string {
  return regexConstant(
    regexLiteral(blindToByteOrderMark(regex), `${regex.flags}uy`),
    `${constantCase(topic)}_PATTERN`,
    emitter,
  );
}

/** The code for a sticky regex that only characters beyond ASCII need. Unicode properties make one slow to load. */
export function rareRegex(source: string, emitter: Emitter, topic: string): string {
  if (!/\\p/i.test(source)) return stickyRegex({ source, flags: "" }, emitter, topic);
  const literal = regexLiteral(blindToByteOrderMark({ source, flags: "" }), "");
  const cached = emitter.once(
    `cached ${literal}`,
    "constants",
    `${camelCase(topic)}Regex`,
    (name) => `let ${name}: RegExp | undefined;`,
  );
  const getter = emitter.once(
    `lazy ${literal}`,
    "helpers",
    `${camelCase(topic)}Pattern`,
    (name) => `const ${name} = (): RegExp => (${cached} ??= new RegExp(${quote(literal.slice(1, -1))}, "uy"));`,
  );
  return `${getter}()`;
}
