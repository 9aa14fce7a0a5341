import { namesAfter, typeOfName, type Names } from "../../analysis/names.js";
import type { Expression, Node } from "../../model/expression.js";
import { descendants } from "../../model/walk.js";
import { wanting, type Binding, type Bindings, type Context, type Flow, type State } from "./context.js";
import { match } from "./match.js";
import { kept, keptParts, listOf, valueOf, wantForValue } from "./items.js";

export function infosOf(names: Bindings): Names {
  return new Map([...names].map(([name, { info }]) => [name, info]));
}

export function valueOfBinding({ info, code, parts }: Binding, context: Context, keep: boolean): string {
  return info.list ? listOf(parts, info.type, info.full, context, keep) : code;
}

/** The value of a name of this scope or of one around it. */
export function lookUp(name: string, { names }: State, context: Context): string {
  const binding = names.get(name) ?? context.outer.get(name);
  return binding ? valueOfBinding(binding, context, true) : "undefined";
}

/** The names that something inside `node` may read. */
export function namesReadIn(node: Expression): string[] {
  return descendants(node).flatMap((each) => {
    if (each.kind === "same") return [each.name];
    if (each.kind === "repeat") return each.count ?? [];
    if (each.kind === "condition") return [...each.code.mentions];
    const closers = each.kind === "scope" ? [each] : each.kind === "infix" ? each.operators : [];
    return closers.flatMap(({ ending }) =>
      ending.kind === "name" ? [ending.name] : ending.kind === "code" ? [...ending.code.mentions] : [],
    );
  });
}

/** For an expression whose names are its own, though it sees those around it. */
export function privateScope(node: Expression, { names }: State, context: Context): Context {
  return { ...context, outer: new Map([...context.outer, ...names]), wantedNames: new Set(namesReadIn(node)) };
}

export function matchBind(node: Node<"bind">, state: State, context: Context): Flow {
  const { name, body, style } = node;
  if (!context.wantedNames.has(name)) return match(body, state, context);
  const { typer } = context.frame.emitter;
  const passesOn = context.want !== "nothing";
  const want = node.list || context.want === "tokens" ? "tokens" : wantForValue(body, context);
  const named = { ...wanting(want, context), hint: name };
  const flow = match(body, state, named);
  const parts = passesOn || node.list ? keptParts(flow.parts, typer.token(body), named) : flow.parts;

  const info = namesAfter(node, infosOf(state.names), typer).get(name);
  if (!info) throw new Error(`internal error: ${name} is not bound`);
  const binding: Binding = node.list
    ? { info, code: "", parts: [...(flow.names.get(name)?.parts ?? []), ...parts] }
    : {
        info,
        code: kept(valueOf(body, parts, style.full, context, passesOn), name, typeOfName(info), context),
        parts: [],
      };
  return { at: flow.at, names: new Map(flow.names).set(name, binding), parts: passesOn ? parts : [] };
}
