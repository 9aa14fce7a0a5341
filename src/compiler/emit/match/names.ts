import { namesAfter, typeOfName, type Names } from "../../analysis/names.js";
import type { PlannedExpression, PlannedNode } from "../../model/expression.js";
import { descendants, resultBuildersOf } from "../../model/walk.js";
import { withWant, type Binding, type Bindings, type Context, type Outcome, type MatchState } from "./context.js";
import { match } from "./match.js";
import { reusable, reusableParts, listOf, valueOf, wantForValue } from "./items.js";

export function infosOf(names: Bindings): Names {
  return new Map([...names].map(([name, { info }]) => [name, info]));
}

export function valueOfBinding({ info, code, parts }: Binding, context: Context, keep: boolean): string {
  return info.list ? listOf(parts, info.type, info.full, context, keep) : code;
}

/** The value of a name of this scope or of one around it. */
export function lookUp(name: string, { names }: MatchState, context: Context): string {
  const binding = names.get(name) ?? context.outer.get(name);
  return binding ? valueOfBinding(binding, context, true) : "undefined";
}

/** The names that something inside `node` may read. */
export function namesReadIn(node: PlannedExpression): string[] {
  return descendants(node).flatMap((each) => {
    if (each.kind === "mark" && each.mark.role === "values") return namesReadIn(each.mark.from);
    if (each.kind === "same") return [each.name];
    if (each.kind === "repeat") return each.count ?? [];
    if (each.kind === "condition") return [...each.code.mentions];
    return resultBuildersOf(each).flatMap(({ result }) =>
      result.kind === "name" ? [result.name] : result.kind === "code" ? [...result.code.mentions] : [],
    );
  });
}

/** For an expression whose names are its own, though it sees those around it. */
export function privateScope(node: PlannedExpression, { names }: MatchState, context: Context): Context {
  return { ...context, outer: new Map([...context.outer, ...names]), wantedNames: new Set(namesReadIn(node)) };
}

export function matchBind(node: PlannedNode<"bind">, state: MatchState, context: Context): Outcome {
  const { name, body, style } = node;
  if (!context.wantedNames.has(name)) return match(body, state, context);
  const { typer } = context.frame.emitter;
  const passesOn = context.want !== "nothing";
  const want = node.list || context.want === "items" ? "items" : wantForValue(body, context);
  const named = { ...withWant(want, context), hint: name };
  const outcome = match(body, state, named);
  const parts = passesOn || node.list ? reusableParts(outcome.parts, typer.item(body), named) : outcome.parts;

  const info = namesAfter(node, infosOf(state.names), typer).get(name);
  if (!info) throw new Error(`internal error: ${name} is not bound`);
  const binding: Binding = node.list
    ? { info, code: "", parts: [...(outcome.names.get(name)?.parts ?? []), ...parts] }
    : {
        info,
        code: reusable(valueOf(body, parts, style.full, context, passesOn), name, typeOfName(info), context),
        parts: [],
      };
  return { at: outcome.at, names: new Map(outcome.names).set(name, binding), parts: passesOn ? parts : [] };
}
