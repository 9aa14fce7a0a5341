import { boundNames } from "../../analysis/names.js";
import { isEffectful } from "../../analysis/traits.js";
import type { Closer, Expression, Node } from "../../model/expression.js";
import { bindsNames, descendants } from "../../model/walk.js";
import { quote } from "../../text/typescript.js";
import { needsSpan } from "../conventions.js";
import {
  callRuntime,
  constant,
  one,
  place,
  stateOf,
  wanting,
  type Context,
  type Flow,
  type Part,
  type State,
} from "./context.js";
import { match } from "./match.js";
import { lookUp, namesReadIn, valueOfBinding } from "./names.js";
import { recordOf } from "./records.js";
import { preparedFor, startOfMatch } from "./skipping.js";
import { isSimple, valueOf, wantForValue } from "./items.js";
import { inWholeInput } from "./stream.js";
import { callUserCode } from "./user-code.js";

/** What a scope or an operator has matched. */
export interface Matched extends Flow {
  readonly start: string;
  /** For a scope without names: the expression whose value `$value` is. */
  readonly plain?: Expression | undefined;
}

function buildRecord(closer: Closer, matched: Matched, context: Context, keep: boolean): Part {
  const type = context.frame.emitter.input.analysis.types.record(closer);
  if (type.kind !== "record") throw new Error("internal error: a scope without a record");
  const tag = closer.ending.kind === "record" ? closer.ending.tag : undefined;
  const fieldValue = (name: string): string => {
    const binding = matched.names.get(name);
    if (binding) return valueOfBinding(binding, context, keep);
    if (name === tag?.field) return quote(tag.value);
    if (name !== "span" || !closer.style.spans) return "undefined";
    return `{ start: ${inWholeInput(matched.start, context)}, end: ${inWholeInput(place(matched.at), context)} }`;
  };
  const fields = new Map(type.fields.map(({ name }) => [name, fieldValue(name)]));
  return recordOf(fields, type, matched.parts, context);
}

/** The one token of a scope or an operator. An action runs here. */
export function close(closer: Closer, matched: Matched, context: Context): Part {
  const { emitter } = context.frame;
  const { ending, style } = closer;
  switch (ending.kind) {
    case "record":
      return buildRecord(closer, matched, context, false);
    case "constant":
      return one(typeof ending.value === "string" ? quote(ending.value) : String(ending.value));
    case "name":
      return one(lookUp(ending.name, matched, context));
    case "code": {
      const { plain, parts } = matched;
      const value = (): string =>
        plain ? valueOf(plain, parts, style.full, context) : buildRecord(closer, matched, context, true).code;
      const converter = emitter.input.analysis.types.converter(ending.code);
      const range = plain && parts.length === 1 && emitter.facts.shape(plain) === "one" ? parts[0]?.range : undefined;
      if (converter === "Number" && range && emitter.input.options.optimize)
        return one(callRuntime(context, "numberIn", stateOf(context), ...range));
      if (converter) return one(`${converter}(${value()})`);
      const call = callUserCode(ending.code, matched, context, { start: matched.start, end: place(matched.at), value });
      return one(constant(context.hint ?? "result", call, context, { effect: isEffectful(ending) }));
    }
  }
}

/** Whether something in `node` reads names even though nobody wants its value. */
function insistsOnNames(node: Expression): boolean {
  return descendants(node).some((each) => {
    if (each.kind === "scope") return isEffectful(each.ending);
    if (each.kind === "infix") return each.operators.some(({ ending }) => isEffectful(ending));
    return (
      each.kind === "condition" ||
      each.kind === "same" ||
      each.kind === "grow" ||
      (each.kind === "repeat" && each.count !== undefined)
    );
  });
}

/** What the body of a scope or an operator must yield. `closes`: its own token is going to be built. */
export function contextForBody(
  closer: Closer,
  body: Expression,
  closes: boolean,
  state: State,
  context: Context,
): Context {
  const { ending, style } = closer;
  const usesWhole =
    closes && (ending.kind === "record" || (ending.kind === "code" && ending.code.mentions.has("$value")));
  const read =
    closes && ending.kind === "name" ? [ending.name] : closes && ending.kind === "code" ? ending.code.mentions : [];
  const wantedNames = new Set([
    ...(usesWhole ? boundNames(body).keys() : []),
    ...read,
    ...(closes || insistsOnNames(body) ? namesReadIn(body) : []),
  ]);
  const isRecord = ending.kind === "record" || bindsNames(body);
  const want = !usesWhole ? "nothing" : !isRecord ? wantForValue(body, context) : style.full ? "tokens" : "nothing";
  return {
    ...wanting(want, context),
    wantedNames,
    outer: new Map([...context.outer, ...state.names]),
    hint: undefined,
  };
}

export function matchScope(node: Node<"scope">, state: State, context: Context): Flow {
  const closes = context.want !== "nothing" || isEffectful(node.ending);
  const inner = contextForBody(node, node.body, closes, state, context);
  const needsStart = closes && (needsSpan(node) || node.ending.kind === "code");
  const at = needsStart ? preparedFor(node.body, state.at, context) : state.at;
  const flow = match(node.body, { at, names: new Map() }, inner);
  if (!closes) return { at: flow.at, names: state.names, parts: [] };

  const first = needsStart ? startOfMatch(node.body, at, flow.at, context) : "";
  const start = !needsStart || isSimple(first) || !first.includes("(") ? first : constant("start", first, context);
  const plain = bindsNames(node.body) ? undefined : node.body;
  const token = close(node, { ...flow, start, plain }, { ...inner, hint: context.hint });
  return { at: flow.at, names: state.names, parts: context.want === "nothing" ? [] : [token] };
}
