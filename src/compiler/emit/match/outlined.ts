import { boundNames, namesAfter, typeOfName } from "../../analysis/names.js";
import type { PlannedExpression } from "../../model/expression.js";
import { propertyKey } from "../../text/typescript.js";
import { assign, compare } from "../code/statements.js";
import { wordFor } from "../describe.js";
import {
  constant,
  cursor,
  failUnless,
  positionOf,
  stateOf,
  typeText,
  withWant,
  type Context,
  type Continuation,
  type Cursor,
  type MatchState,
  type Outcome,
  type Part,
  type StoredRound,
} from "./context.js";
import { arrayOf, arrayType, soleItem } from "./items.js";
import { match, matchThen } from "./match.js";
import { infosOf } from "./names.js";
import { callOwnFunction, canStandAlone } from "./own-function.js";

// The expressions that optimize/outline.ts has given a function of their own.

export function isOutlined(node: PlannedExpression, state: MatchState, context: Context): boolean {
  const { emitter, root } = context.frame;
  return node !== root && emitter.input.outlined.has(node) && canStandAlone(node, state, context);
}

/** How the items of `node` are handed back, as for a rule. */
function countOf(node: PlannedExpression, context: Context): Part["count"] | undefined {
  const { emitter, conventions } = context.frame;
  const shape = emitter.facts.shape(node);
  if (context.want === "nothing" || shape === "none") return undefined;
  if (shape !== "optional") return shape;
  return context.want === "items" && conventions.mayBeUndefined(emitter.typer.item(node)) ? "many" : "maybe";
}

export function returnEnd(end: Cursor, context: Context): void {
  context.out.push({ kind: "return", value: positionOf(end) });
}

/** Calls a function that returns the end of its match, or -1. */
function endOfCall(call: string, context: Context): Cursor {
  const end = constant("end", call, context, { effect: true });
  failUnless(compare(end, ">=", 0), context);
  return cursor(end);
}

/** Its function returns its item like a rule's, or an object if it binds names in the scope around it. */
export function matchOutlined(
  node: PlannedExpression,
  state: MatchState,
  context: Context,
  knownType?: string,
): Outcome {
  const { emitter } = context.frame;
  const { facts, typer } = emitter;
  const count = countOf(node, context);
  const bound = [...boundNames(node).keys()].filter((name) => context.wantedNames.has(name));
  const within = (inner: Context): Context =>
    withWant(count === undefined ? "nothing" : count === "many" ? "items" : "value", inner);
  if (count === undefined && bound.length === 0) {
    const write = (start: MatchState, inner: Context): string => {
      matchThen(node, start, within(inner), ({ at }, last) => returnEnd(at, last));
      return "number";
    };
    const end = endOfCall(callOwnFunction({ node, fails: "position", write }, state, context), context);
    return { at: end, names: state.names, parts: [] };
  }

  const item = typer.item(node);
  const itemType = count === "one" && knownType !== undefined ? knownType : undefined;
  const typeOfItems = (): string =>
    count === "many"
      ? arrayType(item, context)
      : `${itemType ?? typeText(item, context)}${count === "maybe" ? " | undefined" : ""}`;
  const itemsOf = ({ parts }: Outcome, inner: Context): string =>
    count === "many" ? arrayOf(parts, item, inner) : soleItem(parts);
  const returnValue = (value: string, at: Cursor, inner: Context): void =>
    void inner.out.push(assign(`${stateOf(inner)}.pos`, positionOf(at)), { kind: "return", value });
  const keys = keysFor(bound);
  const after = namesAfter(node, infosOf(state.names), typer);

  const writeItem = (start: MatchState, inner: Context): string => {
    const finish: Continuation = (outcome, last) => returnValue(itemsOf(outcome, last), outcome.at, last);
    matchThen(node, start, within(inner), Object.assign(finish, { itemType }));
    return typeOfItems();
  };
  const writeObject = (start: MatchState, inner: Context): string => {
    const outcome = match(node, start, { ...within(inner), hint: undefined });
    const members = bound.flatMap((name) => {
      const [binding, info] = [outcome.names.get(name), after.get(name)];
      if (!info) return [];
      if (info.list)
        return {
          key: keys.of(name),
          type: arrayType(info.type, inner),
          code: arrayOf(binding?.parts ?? [], info.type, inner),
        };
      return { key: keys.of(name), type: typeText(typeOfName(info), inner), code: binding?.code ?? "undefined" };
    });
    if (count !== undefined) members.push({ key: keys.items, type: typeOfItems(), code: itemsOf(outcome, inner) });
    const entries = members.map(({ key, code }) =>
      key === code && !inner.frame.names.isNumbered(code) ? key : `${key}: ${code}`,
    );
    returnValue(`{ ${entries.join(", ")} }`, outcome.at, inner);
    return `{ ${members.map(({ key, type }) => `${key}: ${type}`).join("; ")} }`;
  };

  const canFail = !facts.alwaysMatches(node);
  const write = (start: MatchState, inner: Context): string =>
    `${(bound.length > 0 ? writeObject : writeItem)(start, inner)}${canFail ? ` | ${emitter.runtime("Fail")}` : ""}`;
  const call = callOwnFunction({ node, fails: canFail ? "value" : "never", write }, state, context);
  const wanted = bound.length > 0 ? "found" : (context.hint ?? wordFor(node, emitter) ?? "item");
  const result = constant(wanted, call, context, { effect: true });
  if (canFail) failUnless(compare(result, "!==", emitter.runtime("FAIL")), context);
  const at = cursor(constant(`${wanted}End`, `${stateOf(context)}.pos`, context, { inline: true }));

  const names = new Map(state.names);
  for (const name of bound) {
    const [info, code] = [after.get(name), `${result}.${keys.of(name)}`];
    if (!info) continue;
    const parts: Part[] = info.list
      ? [...(state.names.get(name)?.parts ?? []), { count: "many", code, owned: true }]
      : [];
    names.set(name, { info, code: info.list ? "" : code, parts });
  }
  const code = bound.length > 0 ? `${result}.${keys.items}` : result;
  return { at, names, parts: count === undefined ? [] : [{ count, code, owned: true }] };
}

/** Property names that any object can have, and that can follow a dot. */
function keysFor(names: readonly string[]): { of: (name: string) => string; items: string } {
  const taken = new Set(names);
  const free = (wanted: string): string => {
    if (taken.has(wanted)) return free(`${wanted}_`);
    taken.add(wanted);
    return wanted;
  };
  const keys = new Map(
    names.map((name) => [name, name in Object.prototype || propertyKey(name) !== name ? free("field") : name]),
  );
  return { of: (name) => keys.get(name) ?? name, items: free("items") };
}

/** One or more alternatives of a long loop. Their function stores what they match, so no name has to be copied back. */
export function matchOutlinedRound(
  node: PlannedExpression,
  state: MatchState,
  context: Context,
  round: StoredRound,
): void {
  const write = (start: MatchState, inner: Context): string => {
    matchThen(node, start, inner, storing({ ...round, resume: returnEnd }));
    return "number";
  };
  const call = callOwnFunction({ node, fails: "position", fields: round.fields, write }, state, context);
  round.resume(endOfCall(call, context), context);
}

export function storing(round: StoredRound): Continuation {
  const then = (outcome: Outcome, context: Context): void => {
    round.store(outcome, context);
    round.resume(outcome.at, context);
  };
  return Object.assign(then, { round });
}
