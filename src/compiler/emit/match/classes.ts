import { BYTE_ORDER_MARK } from "../../model/byte-order-mark.js";
import { isWithin, NON_ASCII } from "../../model/char-bits.js";
import { type CharClass } from "../../model/char-class.js";
import type { PlannedNode } from "../../model/expression.js";
import { compare, holds, type Test } from "../code/statements.js";
import { codeText, END_CODE, nextIsIn, peekAt, rareRegex, testOfBits } from "./characters.js";
import {
  advance,
  callRuntime,
  constant,
  cursor,
  failUnless,
  positionOf,
  stateOf,
  type Context,
  type Cursor,
} from "./context.js";
import { endOfRun } from "./recognisers.js";
import { asciiBits, classRegex, reachOf, runFunction } from "./runs.js";
import { noteReach } from "./stream.js";

/** Matches one code point, or under `%codeUnits` one unit. */
function matchOne(chars: CharClass, at: Cursor, context: Context): Cursor {
  const reach = reachOf(chars);
  const staysInAscii = at.next !== undefined && (at.next & NON_ASCII) === 0n;
  if (reach === "some" && !staysInAscii) {
    const { emitter } = context.frame;
    const c = constant("c", peekAt(at, context), context);
    const pattern = classRegex(chars, "", emitter, context.topic);
    const inAscii = testOfBits(c, asciiBits(chars), emitter, context.topic).yes;
    const value = `${c} > 127 ? ${callRuntime(context, "matchRegex", pattern, "text", positionOf(at))} : ${inAscii} ? ${positionOf(at, 1)} : -1`;
    const end = constant("p", value, context, { type: "number" });
    failUnless(compare(end, ">=", 0), context);
    return cursor(end);
  }
  failUnless(nextIsIn(asciiBits(chars) | (reach === "all" ? NON_ASCII : 0n), at, context), context);
  if (reach === "none" || staysInAscii || context.frame.emitter.facts.grammar.codeUnits) return advance(at, 1);
  return cursor(constant("p", callRuntime(context, "afterCodePoint", "text", positionOf(at)), context));
}

/** The most repeats of a class that are written out one by one. */
const MOST_UNROLLED = 4;

/** Undefined if the bounds need a counting loop. */
export function matchChars(
  { class: chars, min, max }: PlannedNode<"chars">,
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

  const end = cursor(
    constant(
      context.hint ? `${context.hint}End` : "p",
      endOfRun(runFunction(chars, emitter, context.hint ?? context.topic), positionOf(from), context),
      context,
    ),
  );
  noteReach(positionOf(end), context);
  if (testsLength) failUnless(compare(positionOf(end), "!==", positionOf(at)), context);
  return end;
}

/** Whether a word character stands directly before, or directly after, a position. */
export function touchesWord(side: "before" | "after", chars: CharClass, at: Cursor, context: Context): Test {
  const { emitter } = context.frame;
  // The key has how it reads, since the editor's and the printer's copies of a streaming parser do not stream.
  const read = side === "before" ? "codes[p - 1]!" : peekAt(cursor("p"), context);
  const name = emitter.once(
    `word ${read} ${chars.source}`,
    "helpers",
    side === "before" ? "followsWord" : "precedesWord",
    (declared) => {
      const inAscii = testOfBits("c", asciiBits(chars), emitter, "word").yes;
      const source = side === "before" ? `(?<=${chars.source})` : chars.source;
      const beyond =
        reachOf(chars) === "some"
          ? `${emitter.runtime("matchRegex")}(${rareRegex(source, emitter, `word ${side}`)}, ${stateOf(context)}.text, p) >= 0`
          : reachOf(chars) === "all"
            ? side === "before"
              ? `p > 1 || ${stateOf(context)}.text.charCodeAt(0) !== 0x${BYTE_ORDER_MARK.toString(16)}`
              : `c !== ${codeText(END_CODE)}`
            : "false";

      const atStart = side === "before" ? "if (p === 0) return false;\n" : "";
      const codes = read.includes("codes[") ? `const codes = ${stateOf(context)}.codes;\n` : "";
      return `const ${declared} = (p: number): boolean => {\n${atStart}${codes}const c = ${read};\nreturn c < 128 ? ${inAscii} : ${beyond};\n};`;
    },
  );
  return holds(`${name}(${positionOf(at)})`);
}
