import { CharSet } from "refa";
import { ALL_CODE_POINTS, ASCII, bitsOfSet, isWithin, NON_ASCII } from "../../model/char-bits.js";
import { classOfSet, type CharClass } from "../../model/char-class.js";
import type { Node } from "../../model/expression.js";
import { compare, holds, type Test } from "../code/statements.js";
import { lineComments } from "../comments.js";
import type { Emitter } from "../emitter.js";
import { constantCase, pascalCase } from "../names.js";
import { nextIsIn, peekAt, regexLiteral, stickyRegex, testOfBits } from "./characters.js";
import { advance, callRuntime, constant, cursor, failUnless, place, type Context, type Cursor } from "./context.js";
import { noteReach } from "./stream.js";

const BEYOND_ASCII = ALL_CODE_POINTS.without({ min: 0, max: 127 });

/** From this many characters on, a regex scans a run faster than a loop. */
const LONG_RUN = 24;

/** How much of what lies beyond ASCII a class holds. */
function reachOf({ set }: CharClass): "none" | "some" | "all" {
  return set.isSupersetOf(BEYOND_ASCII) ? "all" : set.isDisjointWith(BEYOND_ASCII) ? "none" : "some";
}

function asciiBits({ set }: CharClass): bigint {
  return bitsOfSet(set) & ASCII;
}

/** A function from a place to the end of the run of `chars` there. */
function runFunction(chars: CharClass, emitter: Emitter, topic: string): string {
  return emitter.once(`run ${chars.source}`, "helpers", `pass${pascalCase(topic)}`, (name) => {
    const reach = reachOf(chars);
    const test = testOfBits("c", asciiBits(chars) | (reach === "all" ? NON_ASCII : 0n), emitter, topic);
    let stop = "p";
    let afterLoop = "p";
    let limit = "text.length";
    if (reach === "some") {
      const pattern = stickyRegex({ source: `${chars.source}{1,4096}`, flags: "" }, emitter, topic);
      stop = `c < 128 ? p : ${emitter.runtime("matchRun")}(${pattern}, text, p)`;
    } else if (reach === "all" && emitter.input.options.optimize) {
      // Without the Unicode flag the regex needs no stack, and both halves of a pair are in the class anyway.
      const excluded = classOfSet(CharSet.empty(0x10ffff).union(chars.set.negate())).source.slice(1);
      const literal = regexLiteral(
        `[^${excluded}*`.replace(/\\u\{(\w+)\}/g, (_all, hex: string) => `\\x${hex.padStart(2, "0")}`),
        "y",
      );
      const pattern = emitter.once(literal, "constants", `${constantCase(topic)}_RUN`, (each) => ({
        text: `const ${each} = ${literal};`,
        uses: [],
      }));
      limit = `Math.min(p + ${LONG_RUN}, text.length)`;
      afterLoop = `${emitter.runtime("matchRegex")}(${pattern}, text, p)`;
    }
    const loop = `for (const end = ${limit}; p < end; p++) {\nconst c = text.charCodeAt(p);\nif (${test.no}) return ${stop};\n}`;
    const body =
      test.no === "false"
        ? "return Math.max(p, text.length);"
        : test.no === "true" && reach !== "some"
          ? "return Math.min(p, text.length);"
          : `${loop}\nreturn ${afterLoop};`;
    return `${lineComments(`${chars.source}*`)}\nfunction ${name}(text: string, p: number): number {\n${body}\n}`;
  });
}

/** Matches one code point. */
function matchOne(chars: CharClass, at: Cursor, context: Context): Cursor {
  const reach = reachOf(chars);
  const staysInAscii = at.next !== undefined && (at.next & NON_ASCII) === 0n;
  if (reach === "some" && !staysInAscii) {
    const { emitter } = context.frame;
    const c = constant("c", peekAt(at, context), context);
    const pattern = stickyRegex({ source: chars.source, flags: "" }, emitter, context.topic);
    const inAscii = testOfBits(c, asciiBits(chars), emitter, context.topic).yes;
    const value = `${c} > 127 ? ${callRuntime(context, "matchRegex", pattern, "text", place(at))} : ${inAscii} ? ${place(at, 1)} : -1`;
    const end = constant("p", value, context, { type: "number" });
    failUnless(compare(end, ">=", 0), context);
    return cursor(end);
  }
  failUnless(nextIsIn(asciiBits(chars) | (reach === "all" ? NON_ASCII : 0n), at, context), context);
  if (reach === "none" || staysInAscii) return advance(at, 1);
  return cursor(constant("p", callRuntime(context, "afterCodePoint", "text", place(at)), context));
}

/** The most repeats of a class that are written out one by one. */
const MOST_UNROLLED = 4;

/** Undefined if the bounds need a counting loop. */
export function matchChars(
  { class: chars, min, max }: Node<"chars">,
  at: Cursor,
  context: Context,
): Cursor | undefined {
  const { emitter } = context.frame;
  if (min > MOST_UNROLLED || (max !== min && max !== Infinity)) return undefined;
  const known = at.next !== undefined && isWithin(at.next, asciiBits(chars));
  // One run, and a look at its length, is less work than a test of its first character as well.
  const testsLength = min === 1 && max === Infinity && !known;
  let from = at;
  for (let count = testsLength ? 1 : 0; count < min; count++) from = matchOne(chars, from, context);
  if (max === min) return from;

  const end = cursor(constant("p", `${runFunction(chars, emitter, context.topic)}(text, ${place(from)})`, context));
  noteReach(place(end), context);
  if (testsLength) failUnless(compare(place(end), "!==", place(at)), context);
  return end;
}

/** Whether a word character stands directly before, or directly after, a place. */
export function touchesWord(side: "before" | "after", chars: CharClass, at: Cursor, context: Context): Test {
  const { emitter } = context.frame;
  const name = emitter.once(
    `word ${side} ${chars.source}`,
    "helpers",
    side === "before" ? "followsWord" : "precedesWord",
    (declared) => {
      const inAscii = testOfBits("c", asciiBits(chars), emitter, "word").yes;
      const source = side === "before" ? `(?<=${chars.source})` : chars.source;
      const beyond =
        reachOf(chars) === "some"
          ? `${emitter.runtime("matchRegex")}(${stickyRegex({ source, flags: "" }, emitter, `word ${side}`)}, text, p) >= 0`
          : String(reachOf(chars) === "all");
      const read = side === "before" ? "p > 0 ? text.charCodeAt(p - 1) : -1" : peekAt(cursor("p"), context);
      return `function ${declared}(text: string, p: number): boolean {\nconst c = ${read};\nreturn c < 128 ? ${inAscii} : ${beyond};\n}`;
    },
  );
  return holds(`${name}(text, ${place(at)})`);
}
