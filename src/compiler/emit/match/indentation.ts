import { INDENTS } from "../../analysis/traits.js";
import type { PlannedNode, Skipping } from "../../model/expression.js";
import { all, assign, compare, leave, not, run, variable, when, type Statement } from "../code/statements.js";
import {
  blockOf,
  callRuntime,
  constant,
  cursor,
  failureCode,
  positionOf,
  stateOf,
  type Context,
  type MatchState,
  type Outcome,
} from "./context.js";
import { Join } from "./join.js";
import { round } from "./loops.js";
import { noteReach } from "./stream.js";
import { recordMessage } from "./terminals.js";

/** Declares the position of the next token from `from`, and its column if it is first on its line, else -1. */
function nextLine({ skip }: Skipping, from: string, context: Context): { item: string; own: string } {
  const { emitter, conventions } = context.frame;
  const skipper = skip === undefined ? "undefined" : conventions.skipFunction(skip);
  const line = constant(
    "line",
    callRuntime(context, "lineAfter", stateOf(context), emitter.table(`line ${skip}`), from, skipper),
    context,
  );
  const item = constant("p", `${line}.item`, context, { type: "number" });
  const own = constant("itemColumn", `${line}.column`, context, { type: "number" });
  noteReach(item, context);
  return { item, own };
}

export function matchIndented(node: PlannedNode<"indented">, state: MatchState, context: Context): Outcome {
  const { emitter, conventions, local } = context.frame;
  const skip = node.skip === undefined ? "undefined" : conventions.skipFunction(node.skip);
  const from = positionOf(state.at);
  const join = new Join(node, state, context, { repeats: true });
  const table = emitter.table(`indentation ${node.skip}`);
  const previous = callRuntime(context, "indentationBefore", stateOf(context), table, from, skip);
  const outer = local("outer");
  const column = local("column");
  context.out.push(variable(outer, context.indent, "number"), variable(column, -1));

  const label = local("block");
  const body = blockOf(context, (inner) => {
    const { item, own } = nextLine(node, join.at.base, inner);
    const expect = (text: string): Statement[] =>
      inner.quiet ? [] : [run(callRuntime(inner, "fail", stateOf(inner), item, emitter.expectationId([{ text }])))];
    const noBlock = when(compare(column, "<", 0), expect("an indented block"));
    inner.out.push(...when(compare(own, "<", 0), [...noBlock, leave(label)]));
    // This reads the whole line before, so it waits until that is known to have ended.
    inner.out.push(...when(all(compare(column, "<", 0), compare(outer, "<", 0)), [assign(outer, previous)]));
    const misaligned = inner.quiet
      ? []
      : [run(recordMessage("bad indentation: this line lines up with no block around it", item, inner))];
    inner.out.push(
      ...when(all(compare(column, "<", 0), compare(own, "<=", outer)), [...expect("an indented block"), leave(label)]),
      ...when(all(compare(column, ">=", 0), compare(own, "!==", column)), [
        ...when(compare(own, ">", outer), misaligned),
        leave(label),
      ]),
    );
    const mark = conventions.marksTokens
      ? when(compare(column, "<", 0), [run(callRuntime(inner, "markToken", stateOf(inner), from, item))])
      : [];
    round(node.body, { at: { ...cursor(item), justSkipped: node.skip }, names: join.names }, join, inner.out, {
      giveUp: leave(label),
      after: () => [...mark, assign(column, own), { kind: "continue", label }],
      mayBeEmpty: compare(column, "<", 0),
      ...(emitter.facts.traits(node.body) & INDENTS && { indent: own }),
    });
  });
  context.out.push({ kind: "loop", label, body }, ...when(compare(column, "<", 0), failureCode(context)));
  return join.result();
}

export function matchAligned(node: PlannedNode<"aligned">, state: MatchState, context: Context): Outcome {
  const { emitter, conventions } = context.frame;
  const from = positionOf(state.at);
  const { item, own } = nextLine(node, from, context);
  const isAligned = compare(own, "===", `Math.max(${context.indent}, 0)`);
  const text = `${node.wanted ?? "a line"} lined up with its block`;
  const record = (): string =>
    callRuntime(context, "fail", stateOf(context), item, emitter.expectationId([{ text, weak: true }]));
  context.out.push(...when(not(isAligned), [...(context.quiet ? [] : [run(record())]), ...failureCode(context)]));
  if (conventions.marksTokens && !context.quiet)
    context.out.push(run(callRuntime(context, "markToken", stateOf(context), from, item)));
  return { ...state, at: { ...cursor(item), justSkipped: node.skip }, parts: [] };
}
