import type { PlannedNode } from "../../model/expression.js";
import { type ShapingKind } from "../../model/kinds.js";
import { assign, compare, run, variable, when, type Statement } from "../code/statements.js";
import {
  blockOf,
  callRuntime,
  constant,
  one,
  positionOf,
  stateOf,
  typeText,
  withWant,
  type Context,
  type Outcome,
  type Part,
  type Sink,
  type MatchState,
} from "./context.js";
import { leafOf } from "./editor.js";
import { match } from "./match.js";
import { recordOf } from "./records.js";
import { withLeadingSkipHoisted, startOfMatch } from "./skipping.js";
import { slice } from "./terminals.js";
import { arrayOf, isSimple, reusable, listOf, soleItem, valueOf, wantForValue } from "./items.js";
import { detached, inWholeInput } from "./stream.js";

type Container = PlannedNode<ShapingKind>;

/** The built-ins that make items out of other items, or out of the text. */
export function matchContainer(node: Container, state: MatchState, context: Context): Outcome {
  if (context.want === "nothing") return match(node.body, state, withWant("nothing", context));
  const { typer } = context.frame.emitter;
  switch (node.kind) {
    case "group": {
      const outcome = match(node.body, state, withWant("items", context));
      return { ...outcome, parts: [one(listOf(outcome.parts, typer.item(node.body), node.style.full, context))] };
    }
    case "ungroup":
      return matchUngroup(node, state, context);
    case "dict":
      return matchDict(node, state, context);
    case "combine":
      return matchCombine(node, state, context);
    case "text":
    case "located": {
      const at = withLeadingSkipHoisted(node.body, state.at, context);
      const want = node.kind === "text" ? "nothing" : wantForValue(node.body, context);
      const outcome = match(node.body, { ...state, at }, { ...withWant(want, context), hint: undefined });
      const start =
        node.kind === "text" && node.isToken ? positionOf(at) : startOfMatch(node.body, at, outcome.at, context);
      if (node.kind === "text" && node.leaf)
        return { ...outcome, parts: [one(leafOf(node.leaf, start, positionOf(outcome.at), context))] };
      if (node.kind === "text" && node.isKey) {
        return {
          ...outcome,
          parts: [
            one(detached(callRuntime(context, "keyIn", stateOf(context), start, positionOf(outcome.at)), context)),
          ],
        };
      }
      if (node.kind === "text") return { ...outcome, parts: [slice(start, positionOf(outcome.at), context)] };
      const { full } = node.style;
      const value = reusable(
        valueOf(node.body, outcome.parts, full, context),
        "value",
        typer.value(node.body, full),
        context,
      );
      const [from, to] = [
        reusable(inWholeInput(start, context), "start", typer.item(node), context),
        inWholeInput(positionOf(outcome.at), context),
      ];
      const fields = new Map(Object.entries({ start: from, end: to, value }));
      return { ...outcome, parts: [recordOf(fields, typer.item(node), [from, value, to].map(one), context)] };
    }
  }
}

function matchUngroup(node: PlannedNode<"ungroup">, state: MatchState, context: Context): Outcome {
  const { facts, typer } = context.frame.emitter;
  const shape = facts.shape(node.body);
  if (shape === "many" || shape === "none") return match(node.body, state, withWant("items", context));
  const outcome = match(node.body, state, withWant("value", context));
  const type = `Iterable<${typeText(typer.item(node), context)}> | undefined`;
  const items = constant("items", soleItem(outcome.parts), context, { type });
  return {
    ...outcome,
    parts: [
      {
        count: "many",
        code: constant("items", `Array.from(${items} ?? [])`, context, {
          type: typeText({ kind: "array", item: typer.item(node), full: false }, context),
        }),
        owned: true,
      },
    ],
  };
}

/** Matches `node.body` with its items going straight into a container that a failure discards. */
function into(sink: Sink, node: Container, state: MatchState, context: Context): Outcome {
  const outcome = match(node.body, state, { ...context, want: "items", sink, ownsSink: true, hint: undefined });
  context.out.push(...outcome.parts.flatMap((part) => sink.add(part)));
  return outcome;
}

function matchCombine(node: PlannedNode<"combine">, state: MatchState, context: Context): Outcome {
  const joined = context.frame.local(context.hint ?? "joined");
  context.out.push(variable(joined, '""'));
  const add = ({ count, code }: Part): Statement[] => {
    const append = [assign(joined, count === "many" ? `${code}.join("")` : code, "+=")];
    return count === "maybe" ? when(compare(code, "!==", "undefined"), append) : append;
  };
  return { ...into({ add }, node, state, context), parts: [one(joined)] };
}

function matchDict(node: PlannedNode<"dict">, state: MatchState, context: Context): Outcome {
  const { emitter, local } = context.frame;
  const type = typeText(emitter.typer.item(node), context);
  const entryType = emitter.typer.item(node.body);
  if (node.style.full) {
    const outcome = match(node.body, state, { ...withWant("items", context), hint: "entries" });
    return {
      ...outcome,
      parts: [
        one(`${emitter.runtime("makeDict")}<${type}>(${arrayOf(outcome.parts, entryType, context)}, ${node.all})`),
      ],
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
      const entry = isSimple(code) ? code : reusable(code, "entry", entryType, inner);
      const statement = [run(put(`${entry}.key`, `${entry}.value`))];
      inner.out.push(...(count === "maybe" ? when(compare(entry, "!==", "undefined"), statement) : statement));
    });
  };
  return { ...into({ add }, node, state, context), parts: [one(dict)] };
}
