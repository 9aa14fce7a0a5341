import { partialRegex } from "../../model/partial-regex.js";
import type { RegexText } from "../../model/regex.js";
import { run } from "../code/statements.js";
import { stickyRegex } from "./characters.js";
import { callRuntime, positionOf, stateOf, type Context, type Cursor } from "./context.js";

// Under `%stream` the text at hand is only a part of the input. Without it, none of these emits anything.

function streams({ frame }: Context): boolean {
  return frame.emitter.facts.grammar.stream !== undefined;
}

/** Notes that the match so far depends on the character at `at`. */
export function noteReach(at: string, context: Context): void {
  if (streams(context)) context.out.push(run(callRuntime(context, "noteReach", stateOf(context), at)));
}

export function noteRegexReach(regex: RegexText, at: Cursor, context: Context): void {
  if (!streams(context)) return;
  const { withinLine, ...partial } = partialRegex(regex);
  const pattern = stickyRegex(partial, context.frame.emitter, `${context.topic} partial`);
  context.out.push(
    run(callRuntime(context, "notePattern", stateOf(context), pattern, positionOf(at), String(withinLine))),
  );
}

export function inWholeInput(at: string, context: Context): string {
  return streams(context) ? `${callRuntime(context, "streamBase", stateOf(context))} + ${at}` : at;
}

/** A slice of the text that does not keep the rest alive. */
export function detached(slice: string, context: Context): string {
  return streams(context) ? callRuntime(context, "detach", stateOf(context), slice) : slice;
}
