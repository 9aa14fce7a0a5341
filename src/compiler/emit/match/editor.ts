import { SYNTAX_ITEM } from "../../analysis/type.js";
import type { NodeLabels, PlannedNode } from "../../model/expression.js";
import { unwrap } from "../../model/walk.js";
import { quote } from "../../text/typescript.js";
import { constantCase } from "../../types/namer.js";
import { compare, holds, not, run } from "../code/statements.js";
import {
  callRuntime,
  constant,
  failUnless,
  positionOf,
  stateOf,
  withWant,
  type Context,
  type MatchState,
  type Outcome,
  type Part,
} from "./context.js";
import { arrayOf, soleItem } from "./items.js";
import { match } from "./match.js";
import { outlineNodeOf } from "./outline.js";

// The code for the two copies of a grammar under `%editor`: one builds syntax trees, and the other is a probe.

/** Trailing arguments that may be left out. */
function optionalTexts(...texts: (string | undefined)[]): string[] {
  return texts
    .slice(0, texts.findLastIndex((text) => text !== undefined) + 1)
    .map((text) => (text === undefined ? "undefined" : quote(text)));
}

/** The constant that holds the runtime's `SyntaxLabel`. */
function labelFor(
  { rule, tag, name }: NodeLabels,
  terminal: "literal" | "pattern" | undefined,
  context: Context,
): string {
  const { emitter } = context.frame;
  const fields = Object.entries({ terminal, rule, tag, name })
    .flatMap(([key, value]) => (value === undefined ? [] : `${key}: ${quote(value)}`))
    .join(", ");
  const words = [rule ?? terminal, tag, name === undefined ? undefined : `as_${name}`, "label"].filter(
    (word) => word !== undefined,
  );
  return emitter.once(
    `label ${fields}`,
    "constants",
    constantCase(words.join("_")),
    (own) => `const ${own}: ${emitter.scope.local("SyntaxLabel")} = { id: ${emitter.labelCount++}, ${fields} };`,
  );
}

export function leafOf(
  labels: NodeLabels & { isLiteral: boolean },
  start: string,
  end: string,
  context: Context,
): string {
  if (labels.outline !== undefined)
    return callRuntime(context, "outlineToken", stateOf(context), labels.outline, start, end);
  const label = labelFor(labels, labels.isLiteral ? "literal" : "pattern", context);
  return callRuntime(context, "tokenLeaf", stateOf(context), label, start, end);
}

export function nodeOf(labels: NodeLabels, parts: readonly Part[], context: Context): string {
  if (labels.outline !== undefined) return outlineNodeOf(labels, parts, context);
  const label = labelFor(labels, undefined, context);
  return labels.rule === undefined
    ? callRuntime(context, "namedItem", stateOf(context), label, soleItem(parts))
    : callRuntime(context, "ruleNode", stateOf(context), label, arrayOf(parts, SYNTAX_ITEM, context));
}

export function matchMark({ mark, body }: PlannedNode<"mark">, state: MatchState, context: Context): Outcome {
  const call = (name: string, ...args: (string | number)[]): string =>
    callRuntime(context, name, stateOf(context), ...args);
  const between = (enter: string, leave: string): Outcome => {
    if (context.quiet) return match(body, state, context);
    const leaving = run(call(leave, constant("level", enter, context, { effect: true })));
    const { records, exit } = context.failure;
    const outcome = match(body, state, { ...context, failure: { records, exit: [leaving, ...exit] } });
    context.out.push(leaving);
    return outcome;
  };
  const at = positionOf(state.at);
  switch (mark.role) {
    case "token": {
      const notes = (context.quiet ? [] : mark.tokens).map((token) =>
        run(
          call(
            "probeToken",
            mark.isSought ? `${stateOf(context)}.text.length` : at,
            token,
            mark.distance,
            ...optionalTexts(mark.name),
          ),
        ),
      );
      const { records, exit } = context.failure;
      if (mark.isSought) return match(body, state, { ...context, failure: { records, exit: [...notes, ...exit] } });
      context.out.push(...notes);
      if (unwrap(body).kind === "anchor") failUnless(not(holds(call("isCutOff", at))), context);
      return match(body, state, context);
    }
    case "rule":
      return between(call("enterRule", quote(mark.rule), mark.distance, ...optionalTexts(mark.name)), "leaveRule");
    case "loop":
      return between(call("enterLoop"), "leaveLoop");
    case "recovery":
      return between(call("enterRecovery", mark.sync, at), "leaveRecovery");
    case "round": {
      const outcome = match(body, state, context);
      if (!context.quiet) context.out.push(run(call("noteRound", positionOf(outcome.at))));
      return outcome;
    }
    case "values": {
      const outcome = match(body, state, { ...context, sink: undefined });
      const shared = new Map(context.shared);
      if (mark.seed) {
        const { conventions } = context.frame;
        const end = shared.get(mark.seed.id)?.at ?? outcome.at;
        const reader = conventions.functionFor(conventions.entryVariant(mark.seed.reader));
        const value = constant("value", call("valueOfPart", reader, at, positionOf(end)), context, { effect: true });
        failUnless(compare(value, "!==", context.frame.emitter.runtime("FAIL")), context);
        const { facts } = context.frame.emitter;
        const shape = facts.shape(facts.rule(mark.seed.reader).body);
        const part: Part =
          shape === "many"
            ? { count: "many", code: constant("items", `[...${value}]`, context) }
            : { count: shape === "optional" ? "maybe" : "one", code: value };
        shared.set(mark.seed.id, { at: end, names: state.names, parts: [part] });
      }
      return { ...outcome, names: match(mark.from, state, withWant("nothing", { ...context, shared })).names };
    }
  }
}
