import { ASCII, BEYOND_ASCII, bitsOfSet, NON_ASCII, type CharBits } from "../../model/char-bits.js";
import type { CharClass } from "../../model/char-class.js";
import { NEVER } from "../code/statements.js";
import { lineComments } from "../comments.js";
import type { Emitter } from "../emitter.js";
import { pascalCase } from "../../types/namer.js";
import { stickyRegex, testOfBits } from "./characters.js";

/** How much of what lies beyond ASCII a class holds. */
export function reachOf({ set }: CharClass): "none" | "some" | "all" {
  return set.isSupersetOf(BEYOND_ASCII) ? "all" : set.isDisjointWith(BEYOND_ASCII) ? "none" : "some";
}

export function asciiBits({ set }: CharClass): CharBits {
  return bitsOfSet(set) & ASCII;
}

/** A function from a position to the end of the run of `chars` there. */
export function runFunction(chars: CharClass, emitter: Emitter, topic: string): string {
  return emitter.once(`run ${chars.source}`, "helpers", `pass${pascalCase(topic)}`, (name) => {
    const body = runBody(chars, emitter, topic);
    return `${lineComments(`${chars.source}*`)}\nconst ${name} = (codes: Uint8Array, p: number): number => {\n${body}\n};`;
  });
}

function runBody(chars: CharClass, emitter: Emitter, topic: string): string {
  const reach = reachOf(chars);
  const test = testOfBits("c", asciiBits(chars) | (reach === "all" ? NON_ASCII : 0n), emitter, topic);
  const loop = `let c = codes[p]!;\n${test.yes === NEVER.yes ? "" : `while (${test.yes}) c = codes[++p]!;\n`}`;
  if (reach !== "some") return `${loop}return p;`;
  const pattern = stickyRegex({ source: `${chars.source}{1,4096}`, flags: "" }, emitter, topic);
  return `${loop}return c < 128 ? p : ${emitter.runtime("matchRun")}(${pattern}, ${emitter.scope.state}.text, p);`;
}
