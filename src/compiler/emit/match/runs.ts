import { ASCII, BEYOND_ASCII, bitsOfSet, NON_ASCII, type CharBits } from "../../model/char-bits.js";
import type { CharClass } from "../../model/char-class.js";
import { quote } from "../../text/typescript.js";
import { NEVER } from "../code/statements.js";
import { lineComments } from "../comments.js";
import type { Emitter } from "../emitter.js";
import { constantCase, pascalCase } from "../../types/namer.js";
import { rareRegex, regexConstant, testOfBits } from "./characters.js";

/** How much of what lies beyond ASCII a class holds. */
export function reachOf({ set }: CharClass): "none" | "some" | "all" {
  return set.isSupersetOf(BEYOND_ASCII) ? "all" : set.isDisjointWith(BEYOND_ASCII) ? "none" : "some";
}

export function asciiBits({ set }: CharClass): CharBits {
  return bitsOfSet(set) & ASCII;
}

/** The code for a sticky regex of a class and a quantifier, for the characters beyond ASCII. */
export function classRegex(chars: CharClass, quantifier: string, emitter: Emitter, topic: string): string {
  if (!emitter.facts.grammar.codeUnits) return rareRegex(chars.source + quantifier, emitter, topic);
  const unit = (code: number): string => `\\u${code.toString(16).padStart(4, "0")}`;
  const { ranges } = chars.set.intersect({ min: 0, max: 0xffff });
  const members = ranges.map(({ min, max }) => (min === max ? unit(min) : `${unit(min)}-${unit(max)}`));
  return regexConstant(`/[${members.join("")}]${quantifier}/y`, `${constantCase(topic)}_PATTERN`, emitter);
}

/** A function from a position to the end of the run of `chars` there. */
export function runFunction(chars: CharClass, emitter: Emitter, topic: string): string {
  return emitter.once(`run ${chars.source}`, "helpers", `pass${pascalCase(topic)}`, (name) => {
    const stop = emitter.input.options.optimize ? onlyStop(chars) : undefined;
    const body = stop === undefined ? runBody(chars, emitter, topic) : searchBody(stop, emitter);
    return `${lineComments(`${chars.source}*`)}\nconst ${name} = (${stop === undefined ? "" : "_"}codes: Uint8Array, p: number): number => {\n${body}\n};`;
  });
}

function runBody(chars: CharClass, emitter: Emitter, topic: string): string {
  const reach = reachOf(chars);
  const test = testOfBits("c", asciiBits(chars) | (reach === "all" ? NON_ASCII : 0n), emitter, topic);
  const loop = `let c = codes[p]!;\n${test.yes === NEVER.yes ? "" : `while (${test.yes}) c = codes[++p]!;\n`}`;
  if (reach !== "some") return `${loop}return p;`;
  const pattern = classRegex(chars, "{1,4096}", emitter, topic);
  return `${loop}return c < 128 ? p : ${emitter.runtime("matchRun")}(${pattern}, ${emitter.scope.state}.text, p);`;
}

/** The one character that a class lacks, if it is ASCII. */
function onlyStop({ set }: CharClass): string | undefined {
  const { size, ranges } = set.negate();
  return size === 1 && ranges[0] && ranges[0].min < 128 ? String.fromCharCode(ranges[0].min) : undefined;
}

/** Engines search for one character many at a time. */
function searchBody(stop: string, { scope }: Emitter): string {
  const text = `${scope.state}.text`;
  return `const end = ${text}.indexOf(${quote(stop)}, p);\nreturn end < 0 ? ${text}.length : end;`;
}
