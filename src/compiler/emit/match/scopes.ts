import { boundNames } from "../../analysis/names.js";
import { isEffectful } from "../../analysis/traits.js";
import type { ResultBuilder, PlannedExpression, PlannedNode } from "../../model/expression.js";
import { bindsNames, descendants, resultBuildersOf } from "../../model/walk.js";
import { quote } from "../../text/typescript.js";
import { needsSpan } from "../conventions.js";
import {
  callRuntime,
  constant,
  one,
  positionOf,
  stateOf,
  withWant,
  type Context,
  type Outcome,
  type Part,
  type MatchState,
} from "./context.js";
import { nodeOf } from "./editor.js";
import { match } from "./match.js";
import { lookUp, namesReadIn, valueOfBinding } from "./names.js";
import { recordOf } from "./records.js";
import { withLeadingSkipHoisted, startOfMatch } from "./skipping.js";
import { isSimple, valueOf, wantForValue } from "./items.js";
import { inWholeInput } from "./stream.js";
import { callUserCode } from "./user-code.js";

/** What a scope or an operator has matched. */
export interface Matched extends Outcome {
  readonly start: string;
  /** For a scope without names: the expression whose value `$value` is. */
  readonly plain?: PlannedExpression | undefined;
}

function buildRecord(builder: ResultBuilder, matched: Matched, context: Context, keep: boolean): Part {
  const type = context.frame.emitter.input.analysis.types.record(builder);
  if (type.kind !== "record") throw new Error("internal error: a scope without a record");
  const tag = builder.result.kind === "record" ? builder.result.tag : undefined;
  const fieldValue = (name: string): string => {
    const binding = matched.names.get(name);
    if (binding) return valueOfBinding(binding, context, keep);
    if (name === tag?.field) return quote(tag.value);
    if (name !== "span" || !builder.style.spans) return "undefined";
    return `{ start: ${inWholeInput(matched.start, context)}, end: ${inWholeInput(positionOf(matched.at), context)} }`;
  };
  const fields = new Map(type.fields.map(({ name }) => [name, fieldValue(name)]));
  const lists = [...fields.keys()].filter((name) => matched.names.get(name)?.info.list);
  return recordOf(fields, type, matched.parts, context, lists);
}

/** The one item of a scope or an operator. An action runs here. */
export function buildResult(builder: ResultBuilder, matched: Matched, context: Context): Part {
  const { emitter } = context.frame;
  const { result, style } = builder;
  switch (result.kind) {
    case "record":
      return buildRecord(builder, matched, context, false);
    case "node":
      return one(nodeOf(result, matched.parts, context));
    case "constant":
      return one(typeof result.value === "string" ? quote(result.value) : String(result.value));
    case "name":
      return one(lookUp(result.name, matched, context));
    case "code": {
      const { plain, parts } = matched;
      const value = (): string =>
        plain ? valueOf(plain, parts, style.full, context) : buildRecord(builder, matched, context, true).code;
      const converter = emitter.input.analysis.types.converter(result.code);
      const range = plain && parts.length === 1 && emitter.facts.shape(plain) === "one" ? parts[0]?.range : undefined;
      if (converter === "Number" && range && emitter.input.options.optimize)
        return one(callRuntime(context, "numberIn", stateOf(context), ...range));
      if (converter) return one(`${converter}(${value()})`);
      const call = callUserCode(result.code, matched, context, {
        start: matched.start,
        end: positionOf(matched.at),
        value,
      });
      // TypeScript takes what follows a bare call of a function that never returns for unreachable.
      const code = emitter.input.inferred.results.get(result.code.id) === "never" ? `${call} satisfies never` : call;
      return one(constant(context.hint ?? "result", code, context, { effect: isEffectful(result) }));
    }
  }
}

/** Whether something in `node` reads names even though nobody wants its value. */
export function readsNames(node: PlannedExpression): boolean {
  return descendants(node).some((each) => {
    if (resultBuildersOf(each).some(({ result }) => isEffectful(result))) return true;
    return (
      each.kind === "condition" ||
      each.kind === "same" ||
      each.kind === "grow" ||
      (each.kind === "repeat" && each.count !== undefined)
    );
  });
}

/** What the body of a scope or an operator must yield. `buildsResult`: its own item is going to be built. */
export function contextForBody(
  builder: ResultBuilder,
  body: PlannedExpression,
  buildsResult: boolean,
  state: MatchState,
  context: Context,
): Context {
  const { result, style } = builder;
  const usesWhole =
    buildsResult && (result.kind === "record" || (result.kind === "code" && result.code.mentions.has("$value")));
  const read =
    buildsResult && result.kind === "name"
      ? [result.name]
      : buildsResult && result.kind === "code"
        ? result.code.mentions
        : [];
  const wantedNames = new Set([
    ...(usesWhole ? boundNames(body).keys() : []),
    ...read,
    ...(buildsResult || readsNames(body) ? namesReadIn(body) : []),
  ]);
  const isRecord = result.kind === "record" || bindsNames(body);
  const want =
    buildsResult && result.kind === "node"
      ? result.rule === undefined
        ? "value"
        : "items"
      : !usesWhole
        ? "nothing"
        : !isRecord
          ? wantForValue(body, context)
          : style.full
            ? "items"
            : "nothing";
  return {
    ...withWant(want, context),
    wantedNames,
    outer: new Map([...context.outer, ...state.names]),
    hint: undefined,
  };
}

export function matchScope(node: PlannedNode<"scope">, state: MatchState, context: Context): Outcome {
  const buildsResult = context.want !== "nothing" || isEffectful(node.result);
  const inner = contextForBody(node, node.body, buildsResult, state, context);
  const needsStart = buildsResult && (needsSpan(node) || node.result.kind === "code");
  const at = needsStart ? withLeadingSkipHoisted(node.body, state.at, context) : state.at;
  const outcome = match(node.body, { at, names: new Map() }, inner);
  if (!buildsResult) return { at: outcome.at, names: state.names, parts: [] };

  const first = needsStart ? startOfMatch(node.body, at, outcome.at, context) : "";
  const start = !needsStart || isSimple(first) || !first.includes("(") ? first : constant("start", first, context);
  const plain = bindsNames(node.body) ? undefined : node.body;
  const item = buildResult(node, { ...outcome, start, plain }, { ...inner, hint: context.hint });
  return { at: outcome.at, names: state.names, parts: context.want === "nothing" ? [] : [item] };
}
