// A Descant grammar on its way from pyparsing's elements to text.

import { reachable } from "../../compiler/model/graph.js";
import type { RegexText } from "../../compiler/model/regex.js";
import type { Place, Todo } from "../conversion.js";
import type { Piece } from "../notation.js";
import type { Skip } from "./skips.js";

/** JavaScript writes a string or an integer as Python does, which matters to Combine. */
export type ItemKind = "string" | "integer" | "other";

export interface Terminal {
  readonly op: "terminal";
  readonly piece: Piece;
  /** What it matches, for analysis. */
  readonly regex: RegexText;
  /** Undefined inside a token, where Descant skips nothing. */
  readonly skip?: Skip | undefined;
  /** Undefined if it yields no item. */
  readonly yields: ItemKind | undefined;
  readonly literal?: { readonly text: string; readonly isKeyword: boolean };
  /** A regex's named groups, and the regex that binds them. */
  readonly groups?: { readonly names: readonly string[]; readonly piece: Piece };
  /** A rule of the standard library, which the `@skip` of its caller does not reach. */
  readonly isCall?: boolean;
  /** The end of the input, as the end of its last line. */
  readonly isLineEnd?: boolean;
}

/** A results name, which stands for the first of the items inside, for all of them, or for them with their names. */
export interface Name {
  readonly op: "name";
  readonly name: string;
  readonly takes: "first" | "all" | "results";
  readonly listsAll: boolean;
}

export type Operator =
  | Terminal
  | Name
  /** Skips, and matches nothing. pyparsing keeps what it skipped before an element that then matches nothing. */
  | { readonly op: "flush"; readonly skip: Skip; readonly isOptional: boolean }
  | { readonly op: "call"; readonly rule: Rule }
  | { readonly op: "sequence" | "choice" | "longest" | "commit" | "and" | "not" }
  | { readonly op: "drop" | "group" | "ungroup" | "dict" | "text" }
  | { readonly op: "anyOrder"; readonly counts: readonly ("" | "*" | "+")[] }
  /** `times` is a name that holds the count. */
  | {
      readonly op: "repeat";
      readonly min: number;
      readonly max: number;
      readonly times?: string;
      readonly isIndented?: boolean;
    }
  /** A name with a value, which is not among the items. */
  | { readonly op: "tag"; readonly name: string }
  /** A name that only the converted code reads. */
  | { readonly op: "bind"; readonly name: string }
  | { readonly op: "condition"; readonly code: string }
  | { readonly op: "action"; readonly code: string; readonly yields: ItemKind }
  | { readonly op: "token" | "skipTo"; readonly skip: Skip | undefined }
  | {
      readonly op: "combine";
      readonly skip: Skip | undefined;
      readonly separator: string;
      readonly isAdjacent: boolean;
      /** With names inside, it is a group. */
      readonly isNamed: boolean;
      readonly place: Place | undefined;
    }
  /** The parts are the item and the separator. */
  | { readonly op: "list"; readonly mayTrail: boolean }
  /** The parts are the operand and the operator of each `chain` level. */
  | { readonly op: "infix" };

export type Expression = Operator & { readonly parts: readonly Expression[] };

export interface Rule {
  readonly id: number;
  /** The author's name for it. A rule without one is written in place if it can be. */
  name: string | undefined;
  /** What to call it if it has no name and cannot be written in place. */
  hint: string | undefined;
  body: Expression;
  todos: readonly Todo[];
  readonly place: Place | undefined;
  readonly isInToken: boolean;
}

export interface Grammar {
  /** Its body is a group, for the results as a whole. */
  readonly start: Rule;
  /** What may come between the match and the end of the input. */
  readonly endSkip: Skip;
  /** What each skip steps over. */
  readonly skips: ReadonlyMap<Skip, Rule>;
}

let lastId = 0;

export function ruleOf(body: Expression, fields: Partial<Rule> = {}): Rule {
  const defaults = { name: undefined, hint: undefined, todos: [], place: undefined, isInToken: false };
  return { ...defaults, ...fields, id: ++lastId, body };
}

export function node(operator: Operator, ...parts: readonly Expression[]): Expression {
  return { ...operator, parts };
}

export const NOTHING: Expression = node({ op: "sequence" });

export function isNothing({ op, parts }: Expression): boolean {
  return op === "sequence" && parts.length === 0;
}

export function inSequence(...parts: readonly Expression[]): Expression {
  const kept = parts.filter((each) => !isNothing(each));
  return kept.length === 1 && kept[0] ? kept[0] : node({ op: "sequence" }, ...kept);
}

export function eitherOf(...parts: readonly Expression[]): Expression {
  return parts.length === 1 && parts[0] ? parts[0] : node({ op: "choice" }, ...parts);
}

export function callOf(rule: Rule): Expression {
  return node({ op: "call", rule });
}

export function dropped(body: Expression): Expression {
  return node({ op: "drop" }, body);
}

export function grouped(body: Expression): Expression {
  return node({ op: "group" }, body);
}

export function repeatOf(body: Expression, min: number, max = Infinity): Expression {
  return node({ op: "repeat", min, max }, body);
}

export function actionOf(body: Expression, code: string, yields: ItemKind = "other"): Expression {
  return node({ op: "action", code, yields }, body);
}

/** The operand of an operator that has one. */
export function bodyOf({ parts }: Expression): Expression {
  return parts[0] ?? NOTHING;
}

export function nodesOf(expression: Expression, found: Expression[] = []): Expression[] {
  found.push(expression);
  for (const part of expression.parts) nodesOf(part, found);
  return found;
}

/** Rewrites the parts first. */
export function rewritten(expression: Expression, rewrite: (each: Expression) => Expression): Expression {
  return rewrite({ ...expression, parts: expression.parts.map((part) => rewritten(part, rewrite)) });
}

/** What it comes to inside a token. */
export function withoutSkipping(expression: Expression): Expression {
  return rewritten(expression, (each) => {
    if (each.op === "flush") return NOTHING;
    return each.op === "sequence" ? inSequence(...each.parts) : "skip" in each ? { ...each, skip: undefined } : each;
  });
}

export function isToken(expression: Expression): boolean {
  return expression.op === "token" || (expression.op === "combine" && expression.isAdjacent);
}

export function callsIn(expression: Expression): Rule[] {
  return nodesOf(expression).flatMap((each) => (each.op === "call" ? [each.rule] : []));
}

export function skipsIn(expression: Expression): Skip[] {
  return nodesOf(expression).flatMap((each) => ("skip" in each && each.skip ? [each.skip] : []));
}

/** The rules that are in use, those of the skips among them. */
export function rulesOf({ start, endSkip, skips }: Grammar): Rule[] {
  const ofSkips = (used: readonly Skip[]): Rule[] => used.flatMap((skip) => skips.get(skip) ?? []);
  return [...reachable([start, ...ofSkips([endSkip])], ({ body }) => [...callsIn(body), ...ofSkips(skipsIn(body))])];
}

/** Equal for expressions that are the same, but for the fields in `ignoring`. */
export function keyOf(expression: Expression, ignoring: readonly string[] = []): string {
  return JSON.stringify(expression, (key, value: unknown) => {
    if (key === "place" || key === "regex" || ignoring.includes(key)) return undefined;
    return key === "rule" || key === "skip" ? (value as Rule | Skip | undefined)?.id : value;
  });
}

export function isSame(a: Expression | undefined, b: Expression | undefined): boolean {
  return a !== undefined && b !== undefined && a.op === b.op && keyOf(a) === keyOf(b);
}
