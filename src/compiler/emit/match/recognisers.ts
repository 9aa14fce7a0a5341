import { CHECKPOINT_GAP } from "../../../../runtime/backtracking/progress.js";
import { boundNames } from "../../analysis/names.js";
import type { Rereader } from "../../analysis/rereading.js";
import { INDENTS } from "../../analysis/traits.js";
import type { PlannedExpression } from "../../model/expression.js";
import { descendants } from "../../model/walk.js";
import { pascalCase } from "../../types/namer.js";
import { all, ALWAYS, assign, compare, variable, when, type Statement, type Test } from "../code/statements.js";
import { lineComments } from "../comments.js";
import { sourceLine, stemAt, wordFor } from "../describe.js";
import { functionBody, startFunction } from "../functions.js";
import {
  blockOf,
  callRuntime,
  constant,
  cursor,
  failUnless,
  positionOf,
  stateOf,
  type Context,
  type Cursor,
  type Frame,
  type MatchState,
  type Outcome,
} from "./context.js";
import { ofEarlierRound } from "./join.js";
import { match, matchThen } from "./match.js";
import { namesReadIn } from "./names.js";

// A recogniser is a second copy of an expression that builds no value. So its loops can jump over the rounds that
// they have matched before, and the parser asks it first wherever it has been reading in vain.

function tableOfProgress({ emitter }: Pick<Frame, "emitter">): number {
  return emitter.table("progress");
}

/** Whether the match of `node` depends on one that was made before it in this function. */
function dependsOnEarlierMatch(node: PlannedExpression, { names }: MatchState, context: Context): boolean {
  return (
    namesReadIn(node).some((name) => names.has(name) || names.has(ofEarlierRound(name)) || context.outer.has(name)) ||
    descendants(node).some((each) => each.kind === "shared" && context.shared.has(each.id))
  );
}

/** Declares the recogniser of `node`, and returns the call that runs it where that may pay. */
export function recogniserCall(
  { recognised: node, isLookahead }: Rereader,
  { at, depth, indent }: { at: Cursor; depth: string; indent: string },
  { emitter, conventions, variant }: Pick<Frame, "emitter" | "conventions" | "variant">,
  { quiet, topic }: Pick<Context, "quiet" | "topic">,
): string {
  const context: Context = {
    ...startFunction({ emitter, conventions, variant: { ...variant, recognises: true } }, node, "position"),
    want: "nothing",
    wantedNames: new Set(namesReadIn(node)),
    outer: new Map(),
    shared: new Map(),
    quiet,
    topic,
  };
  matchThen(
    node,
    { at: { ...cursor("p"), justSkipped: at.justSkipped }, names: new Map() },
    context,
    (outcome, inner) => {
      inner.out.push({ kind: "return", value: positionOf(outcome.at) });
    },
  );
  const { text: body, free } = functionBody(context);
  const parameters = ["p", "depth", "indent"].slice(0, free.has("indent") ? 3 : free.has("depth") ? 2 : 1);
  const text = `(${parameters.map((each) => `${free.has(each) ? "" : "_"}${each}: number`).join(", ")}): number {\n${body}\n}`;
  const comment = lineComments(sourceLine(node.span));
  const wanted = `recognise${stemAt(node.span, variant.rule, emitter)}${pascalCase(wordFor(node, emitter) ?? "part")}`;
  const name = emitter.once(comment + text, "rules", wanted, (declared) => `${comment}\nfunction ${declared}${text}`);
  const args = [positionOf(at), free.has("depth") ? depth : "0", indent].slice(0, parameters.length);
  return `${emitter.runtime("recogniseAgain")}(${[emitter.scope.state, emitter.table(name), tableOfProgress({ emitter }), name, isLookahead, ...args].join(", ")})`;
}

/** What is known of `node` if the code here must ask its recogniser first. */
export function rereaderAt(node: PlannedExpression, state: MatchState, context: Context): Rereader | undefined {
  const { emitter, variant } = context.frame;
  if (variant.recognises || context.recognised === node) return undefined;
  const rereader = emitter.rereading?.at(node, context.quiet);
  return rereader && !dependsOnEarlierMatch(node, state, context) ? rereader : undefined;
}

function ask(rereader: Rereader, { at }: MatchState, context: Context): string {
  const depth = context.depth === 0 ? "depth" : `depth + ${context.depth}`;
  return recogniserCall(rereader, { at, depth, indent: context.indent }, context.frame, context);
}

/** Fails if the recogniser of `node` does. It returns the context in which to match `node` otherwise. */
export function failIfRecogniserDoes(
  node: PlannedExpression,
  rereader: Rereader,
  state: MatchState,
  context: Context,
): Context {
  const end = constant("recognised", ask(rereader, state, context), context, { effect: true, inline: true });
  failUnless(compare(end, "!==", -1), context);
  return { ...context, recognised: node };
}

/** Whether the end of the match is all that is wanted of `node`. */
export function yieldsOnlyEnd(node: PlannedExpression, context: Context): boolean {
  return context.want === "nothing" && ![...boundNames(node).keys()].some((name) => context.wantedNames.has(name));
}

/** Takes the recogniser's match of `node`, and matches it as usual only if that has not run. */
export function matchUnlessRecognised(
  node: PlannedExpression,
  rereader: Rereader,
  state: MatchState,
  context: Context,
): Outcome {
  const end = context.frame.local("recognised");
  context.out.push(variable(end, ask(rereader, state, context)));
  failUnless(compare(end, "!==", -1), context);
  const usual = blockOf({ ...context, recognised: node }, (inner) => {
    const { at } = match(node, state, inner);
    inner.out.push(assign(end, positionOf(at)));
  });
  context.out.push(...when(compare(end, "<", 0), usual));
  return { at: cursor(end), names: state.names, parts: [] };
}

/** Where a loop of a recogniser jumps over the rounds that it has matched before. */
export interface Checkpoints {
  /** The code for between two rounds, where the variable `at` holds the position. */
  pass(at: string, only?: Test): Statement[];
  /** The code for a round after which the rest depends on more than the position. */
  readonly stop: Statement;
}

/**
 * Declares the checkpoints of the loop `node`, if it is in a recogniser and its rounds depend only on their position.
 * `isValueless`: the loop gathers nothing from its rounds.
 */
export function checkpointsOf(
  node: PlannedExpression,
  state: MatchState,
  context: Context,
  isValueless = yieldsOnlyEnd(node, context),
): Checkpoints | undefined {
  const { emitter, variant, local } = context.frame;
  if (!variant.recognises || !isValueless || emitter.facts.traits(node) & INDENTS) return undefined;
  if (dependsOnEarlierMatch(node, state, context)) return undefined;
  const loop = emitter.tableOfNode(node, context.quiet);
  const start = constant("start", positionOf(state.at), context, { type: "number" });
  const next = local("checkpoint");
  // At multiples of the gap, so that runs from different starts meet at the same ones.
  context.out.push(variable(next, `(${start} | ${CHECKPOINT_GAP - 1}) + ${CHECKPOINT_GAP + 1}`, "number"));
  return {
    pass: (at, only = ALWAYS) =>
      when(all(compare(at, ">=", next), only), [
        assign(
          at,
          callRuntime(context, "resumeLoop", stateOf(context), tableOfProgress(context.frame), loop, start, at),
        ),
        assign(next, `(${at} | ${CHECKPOINT_GAP - 1}) + 1`),
      ]),
    stop: assign(next, "Infinity"),
  };
}

/** The code for the end of the run at `from`, which the function `pass` finds. */
export function endOfRun(pass: string, from: string, context: Context): string {
  const { emitter, variant } = context.frame;
  if (!variant.recognises) return `${pass}(codes, ${from})`;
  return callRuntime(
    context,
    "resumeRun",
    stateOf(context),
    tableOfProgress(context.frame),
    emitter.table(pass),
    pass,
    from,
  );
}
