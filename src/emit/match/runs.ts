import {
  ALL_CODE_POINTS,
  ASCII,
  bitsOfSet,
  codesOf,
  END_OF_INPUT,
  NON_ASCII,
  type CharBits,
} from "../../model/char-bits.js";
import { classOfSet, type CharClass } from "../../model/char-class.js";
import { all, ALWAYS, compare, NEVER } from "../code/statements.js";
import { lineComments } from "../comments.js";
import type { Emitter } from "../emitter.js";
import { constantCase, pascalCase } from "../names.js";
import { regexLiteral, stickyRegex, testOfBits } from "./characters.js";

const BEYOND_ASCII = ALL_CODE_POINTS.without({ min: 0, max: 127 });

/** From this many characters on, a regex scans a run faster than a loop. */
const LONG_RUN = 16;

/** How much of what lies beyond ASCII a class holds. */
export function reachOf({ set }: CharClass): "none" | "some" | "all" {
  return set.isSupersetOf(BEYOND_ASCII) ? "all" : set.isDisjointWith(BEYOND_ASCII) ? "none" : "some";
}

export function asciiBits({ set }: CharClass): CharBits {
  return bitsOfSet(set) & ASCII;
}

/** A function from a place to the end of the run of `chars` there. */
export function runFunction(chars: CharClass, emitter: Emitter, topic: string): string {
  return emitter.once(`run ${chars.source}`, "helpers", `pass${pascalCase(topic)}`, (name) => {
    const body = runBody(chars, emitter, topic);
    return `${lineComments(`${chars.source}*`)}\nconst ${name} = (text: string, p: number): number => {\n${body}\n};`;
  });
}

function runBody(chars: CharClass, emitter: Emitter, topic: string): string {
  const reach = reachOf(chars);
  const codes = codesOf(asciiBits(chars));
  // The loop never sees the end of input, so that may count as in the class where it makes the test shorter.
  const inClass = testOfBits("c", asciiBits(chars) | (reach === "all" ? NON_ASCII | END_OF_INPUT : 0n), emitter, topic);
  if (inClass.yes === ALWAYS.yes) return "return Math.max(p, text.length);";
  // Most runs of blanks are empty, which one comparison can tell.
  const isBlanks = reach === "none" && codes.length > 2 && codes.every((code) => code <= 32);
  const test = all(isBlanks ? compare("c", "<=", 32) : ALWAYS, inClass);
  const loop = (limit: string, stop: string): string =>
    `for (const end = ${limit}; p < end; p++) {\nconst c = text.charCodeAt(p);\nif (${test.no}) return ${stop};\n}`;

  if (reach === "some") {
    const pattern = stickyRegex({ source: `${chars.source}{1,4096}`, flags: "" }, emitter, topic);
    const beyond = `${emitter.runtime("matchRun")}(${pattern}, text, p)`;
    return test.yes === NEVER.yes
      ? `return ${beyond};`
      : `${loop("text.length", `c < 128 ? p : ${beyond}`)}\nreturn p;`;
  }
  // A class that lists what it lacks holds free text, which tends to be long.
  if (reach === "none" || !emitter.input.options.optimize) return `${loop("text.length", "p")}\nreturn p;`;
  // Without the Unicode flag the regex needs no stack, and both halves of a pair are in the class anyway.
  const lacked = classOfSet(chars.set.negate()).source.slice(1);
  const literal = regexLiteral(
    `[^${lacked}*`.replace(/\\u\{(\w+)\}/g, (_all, hex: string) => `\\x${hex.padStart(2, "0")}`),
    "y",
  );
  const pattern = emitter.once(literal, "constants", `${constantCase(topic)}_RUN`, (name) => ({
    text: `const ${name} = ${literal};`,
    uses: [],
  }));
  return `${loop(`Math.min(p + ${LONG_RUN}, text.length)`, "p")}\nreturn ${emitter.runtime("matchRegex")}(${pattern}, text, p);`;
}
