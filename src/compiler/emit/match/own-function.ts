import { boundNames, typeOfName } from "../../analysis/names.js";
import type { PlannedExpression } from "../../model/expression.js";
import { hasAlternatives } from "../../model/kinds.js";
import { findAll } from "../../model/walk.js";
import { pascalCase } from "../../types/namer.js";
import { lineComments } from "../comments.js";
import { sourceLine, stemAt, wordFor } from "../describe.js";
import { functionBody, startFunction, type FailureValue } from "../functions.js";
import {
  cursor,
  positionOf,
  typeText,
  type Binding,
  type Bindings,
  type Context,
  type Fields,
  type MatchState,
  type Outcome,
} from "./context.js";
import { arrayType } from "./items.js";
import { ofEarlierRound } from "./join.js";
import { namesReadIn, valueOfBinding } from "./names.js";
import { afterSkip } from "./skipping.js";

interface Parameter {
  readonly name: string;
  readonly type: string;
  /** Only called if the function reads the parameter, as it may emit code. */
  readonly argument: () => string;
}

export interface OwnFunction {
  /** All that it matches. */
  readonly node: PlannedExpression;
  readonly fails: FailureValue;
  /** Those of the loop whose rounds it stores. */
  readonly fields?: Fields | undefined;
  /** Emits the body, and gives the return type. */
  readonly write: (state: MatchState, context: Context) => string;
}

/** Whether `node` needs nothing of the function around it that a parameter could not carry. */
export function canStandAlone(node: PlannedExpression, { names }: MatchState, { failure }: Context): boolean {
  // A failure after `@commit` first notes the brackets around it.
  if (failure.exit.some(({ kind }) => kind === "do") && findAll(node, "commit").length > 0) return false;
  // A list is handed over either to be read or to be added to.
  const bound = boundNames(node);
  return !namesReadIn(node).some((name) => bound.has(name) && names.get(name)?.info.list);
}

/** Declares a function for part of a rule, and returns its call. It is passed whichever of the caller's variables it reads. */
export function callOwnFunction(
  { node, fails, fields, write }: OwnFunction,
  state: MatchState,
  caller: Context,
): string {
  const { emitter, conventions } = caller.frame;
  const start = startFunction(caller.frame, node, fails, fields && [fields.name]);
  const skip = conventions.skipBefore(node);
  const from = afterSkip(state.at, skip, caller);
  const parameters: Parameter[] = [
    { name: "p", type: "number", argument: () => positionOf(from) },
    { name: "depth", type: "number", argument: () => (caller.depth === 0 ? "depth" : `depth + ${caller.depth}`) },
    { name: "indent", type: "number", argument: () => caller.indent },
    ...(fields ? [{ ...fields, argument: () => fields.name }] : []),
  ];
  const pass = (wanted: string, type: string, argument: () => string): string => {
    const name = start.frame.local(wanted);
    parameters.push({ name, type, argument });
    return name;
  };

  const read = new Set(namesReadIn(node));
  /** A name that is bound again keeps its earlier value where that part does not match. */
  const rebound = new Map(
    [...boundNames(node)].flatMap(([name, isList]) =>
      isList
        ? []
        : [
            [name, name],
            [ofEarlierRound(name), name],
          ],
    ),
  );
  const passNames = (bindings: Bindings, isOwnScope: boolean): Bindings =>
    new Map(
      [...bindings].flatMap(([key, binding]): [string, Binding][] => {
        const isAtHand = fields && binding.heldIn === fields.name && !(binding.info.list && read.has(key));
        if (isAtHand && isOwnScope) return [[key, binding]];
        const name = read.has(key) ? key : isOwnScope ? rebound.get(key) : undefined;
        if (name === undefined) return [];
        // A list that is only read is a value like any other.
        const type = typeOfName(binding.info);
        const info = binding.info.list ? { ...binding.info, type, list: false } : binding.info;
        const code = pass(name, typeText(type, caller), () => valueOfBinding(binding, caller, true));
        return [[key, { info, code, parts: [] }]];
      }),
    );
  const passShared = ({ id, first }: PlannedExpression & { kind: "shared" }): [number, Outcome][] => {
    const outcome = caller.shared.get(id);
    if (!outcome) return [];
    const word = wordFor(first, emitter) ?? "first";
    const item = emitter.typer.item(first);
    const types = {
      one: typeText(item, caller),
      maybe: `${typeText(item, caller)} | undefined`,
      many: arrayType(item, caller),
    };
    const parts = outcome.parts.map(({ count, code }) => ({ count, code: pass(word, types[count], () => code) }));
    return [[id, { ...outcome, parts, at: cursor(pass(`${word}End`, "number", () => positionOf(outcome.at))) }]];
  };
  const sharedNodes = new Map(findAll(node, "shared").map((each) => [each.id, each]));

  const context: Context = {
    ...caller,
    ...start,
    outer: passNames(caller.outer, false),
    shared: new Map([...sharedNodes.values()].flatMap(passShared)),
  };
  const at = { ...cursor("p"), justSkipped: from.justSkipped, next: from.next };
  const returns = write({ at, names: passNames(state.names, true) }, context);
  const { text: body, free } = functionBody(context);
  const taken = parameters.filter(({ name }) => free.has(name));

  const text = `(${taken.map(({ name, type }) => `${name}: ${type}`).join(", ")}): ${returns} {\n${body}\n}`;
  const comment = lineComments(sourceLine(node.span));
  const wanted = `${fails === "position" && !fields ? "match" : "parse"}${nameOfPart(node, caller)}`;
  const name = emitter.once(comment + text, "rules", wanted, (declared) => `${comment}\nfunction ${declared}${text}`);
  emitter.ruleSpans.set(name, node.span);
  return `${name}(${taken.map(({ argument }) => argument()).join(", ")})`;
}

/** The rule's name, then what tells this part from its others. */
function nameOfPart(node: PlannedExpression, { frame: { emitter, variant }, quiet }: Context): string {
  const rule = stemAt(node.span, variant.rule, emitter);
  const word = pascalCase(wordFor(node, emitter) ?? "part");
  const isWhole = node.kind === "anyOrder" && emitter.input.outlined.has(node);
  const isSeveral = hasAlternatives(node) || node.kind === "anyOrder";
  return `${rule}${isWhole ? "InAnyOrder" : isSeveral ? `From${word}` : word}${quiet ? "Quietly" : ""}`;
}
