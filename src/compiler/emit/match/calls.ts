import type { PlannedNode } from "../../model/expression.js";
import { camelCase } from "../../types/namer.js";
import { compare } from "../code/statements.js";
import type { Variant } from "../emitter.js";
import {
  constant,
  cursor,
  failUnless,
  positionOf,
  stateOf,
  type Context,
  type Outcome,
  type Frame,
  type Part,
  type MatchState,
} from "./context.js";
import { afterSkip } from "./skipping.js";

/** How a function hands over its items; undefined if it returns only the end of its match. */
export function resultCount(
  { rule, want }: Variant,
  { emitter: { facts } }: Pick<Frame, "emitter">,
): Part["count"] | undefined {
  if (want === "nothing") return undefined;
  const shape = facts.shape(facts.rule(rule).body);
  return want === "items" || shape === "many" ? "many" : shape === "one" ? "one" : "maybe";
}

export function matchCall(node: PlannedNode<"call">, state: MatchState, context: Context): Outcome {
  const { emitter, conventions, variant: caller } = context.frame;
  const { facts } = emitter;
  const rule = facts.rule(node.rule);
  const cycle = facts.leftCycle(node.rule);
  // The rules of a cycle share their seeds, so a lookahead among them must reach the same functions.
  const quiet = cycle?.includes(caller.rule) ? caller.quiet : context.quiet;
  const usual = conventions.variant(node.rule, context.want, quiet);
  const variant = caller.recognises && !cycle ? conventions.inRecogniser(usual) : usual;
  const { skipped: skip, takesDepth, takesIndent, canFail } = conventions.of(node.rule);
  const args = [positionOf(afterSkip(state.at, skip, context))];
  if (takesDepth) args.push(context.depth === 0 ? "depth" : `depth + ${context.depth}`);
  if (takesIndent) args.push(context.indent);
  const call = `${conventions.functionFor(variant)}(${args.join(", ")})`;

  const count = resultCount(variant, context.frame);
  if (count === undefined) {
    const end = constant(`${camelCase(rule.name)}End`, call, context, { effect: true, inline: !canFail });
    if (canFail) failUnless(compare(end, ">=", 0), context);
    return { at: cursor(end), names: state.names, parts: [] };
  }
  const name = context.hint ?? rule.name;
  const value = constant(name, call, context, { effect: true });
  if (canFail) failUnless(compare(value, "!==", emitter.runtime("FAIL")), context);
  const at = cursor(constant(`${name}End`, `${stateOf(context)}.pos`, context, { inline: true }));
  const isWanted = context.want !== "nothing" && facts.shape(node) !== "none";
  const isSeed = !!cycle?.includes(caller.rule);
  const owned = cycle ? !isSeed : !rule.memo && !emitter.input.memoised.has(node.rule);
  return { at, names: state.names, parts: isWanted ? [{ count, code: value, owned, isSeed }] : [] };
}
