import type { Node } from "../../model/expression.js";
import { assign, compare, run, variable, when, type Statement } from "../code/statements.js";
import {
  blockOf,
  callRuntime,
  constant,
  one,
  place,
  stateOf,
  typeText,
  wanting,
  type Context,
  type Flow,
  type Part,
  type Sink,
  type State,
} from "./context.js";
import { match } from "./match.js";
import { recordOf } from "./records.js";
import { preparedFor, startOfMatch } from "./skipping.js";
import { slice } from "./terminals.js";
import { arrayOf, isSimple, kept, listOf, soleToken, valueOf, wantForValue } from "./items.js";
import { detached, inWholeInput } from "./stream.js";

type Container = Node<"group" | "ungroup" | "dict" | "text" | "combine" | "located">;

/** The built-ins that make tokens out of other tokens, or out of the text. */
export function matchContainer(node: Container, state: State, context: Context): Flow {
  if (context.want === "nothing") return match(node.body, state, wanting("nothing", context));
  const { typer } = context.frame.emitter;
  switch (node.kind) {
    case "group": {
      const flow = match(node.body, state, wanting("tokens", context));
      return { ...flow, parts: [one(listOf(flow.parts, typer.token(node.body), node.style.full, context))] };
    }
    case "ungroup":
      return matchUngroup(node, state, context);
    case "dict":
      return matchDict(node, state, context);
    case "combine":
      return matchCombine(node, state, context);
    case "text":
    case "located": {
      const at = preparedFor(node.body, state.at, context);
      const want = node.kind === "text" ? "nothing" : wantForValue(node.body, context);
      const flow = match(node.body, { ...state, at }, { ...wanting(want, context), hint: undefined });
      const start = startOfMatch(node.body, at, flow.at, context);
      if (node.kind === "text" && node.isKey) {
        return {
          ...flow,
          parts: [one(detached(callRuntime(context, "keyIn", stateOf(context), start, place(flow.at)), context))],
        };
      }
      if (node.kind === "text") return { ...flow, parts: [slice(start, place(flow.at), context)] };
      const { full } = node.style;
      const value = kept(valueOf(node.body, flow.parts, full, context), "value", typer.value(node.body, full), context);
      const [from, to] = [
        kept(inWholeInput(start, context), "start", typer.token(node), context),
        inWholeInput(place(flow.at), context),
      ];
      const fields = new Map(Object.entries({ start: from, end: to, value }));
      return { ...flow, parts: [recordOf(fields, typer.token(node), [from, value, to].map(one), context)] };
    }
  }
}

function matchUngroup(node: Node<"ungroup">, state: State, context: Context): Flow {
  const { facts, typer } = context.frame.emitter;
  const shape = facts.shape(node.body);
  if (shape === "many" || shape === "none") return match(node.body, state, wanting("tokens", context));
  const flow = match(node.body, state, wanting("value", context));
  const type = `Iterable<${typeText(typer.token(node), context)}> | undefined`;
  const items = constant("items", soleToken(flow.parts), context, { type });
  return {
    ...flow,
    parts: [
      {
        count: "many",
        code: constant("items", `Array.from(${items} ?? [])`, context, {
          type: typeText({ kind: "array", item: typer.token(node), full: false }, context),
        }),
        owned: true,
      },
    ],
  };
}

/** Matches `node.body` with its tokens going straight into a container that a failure discards. */
function into(sink: Sink, node: Container, state: State, context: Context): Flow {
  const flow = match(node.body, state, { ...context, want: "tokens", sink, ownsSink: true, hint: undefined });
  context.out.push(...flow.parts.flatMap((part) => sink.add(part)));
  return flow;
}

function matchCombine(node: Node<"combine">, state: State, context: Context): Flow {
  const joined = context.frame.local(context.hint ?? "joined");
  context.out.push(variable(joined, '""'));
  const add = ({ count, code }: Part): Statement[] => {
    const append = [assign(joined, count === "many" ? `${code}.join("")` : code, "+=")];
    return count === "maybe" ? when(compare(code, "!==", "undefined"), append) : append;
  };
  return { ...into({ add }, node, state, context), parts: [one(joined)] };
}

function matchDict(node: Node<"dict">, state: State, context: Context): Flow {
  const { emitter, local } = context.frame;
  const type = typeText(emitter.typer.token(node), context);
  const entryType = emitter.typer.token(node.body);
  if (node.style.full) {
    const flow = match(node.body, state, { ...wanting("tokens", context), hint: "entries" });
    return {
      ...flow,
      parts: [one(`${emitter.runtime("makeDict")}<${type}>(${arrayOf(flow.parts, entryType, context)}, ${node.all})`)],
    };
  }
  const dict = constant(context.hint ?? "dict", "{}", context, { type });
  const put = (key: string, value: string): string =>
    callRuntime(context, node.all ? "addEntry" : "putEntry", dict, key, value);
  const add = ({ count, code, fields }: Part): Statement[] => {
    if (fields) return [run(put(fields.get("key") ?? "", fields.get("value") ?? ""))];
    if (count === "many") {
      const entry = local("entry");
      return [run(`for (const ${entry} of ${code}) ${put(`${entry}.key`, `${entry}.value`)}`)];
    }
    return blockOf(context, (inner) => {
      const entry = isSimple(code) ? code : kept(code, "entry", entryType, inner);
      const statement = [run(put(`${entry}.key`, `${entry}.value`))];
      inner.out.push(...(count === "maybe" ? when(compare(entry, "!==", "undefined"), statement) : statement));
    });
  };
  return { ...into({ add }, node, state, context), parts: [one(dict)] };
}
