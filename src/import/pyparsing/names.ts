// pyparsing's names flow outward to the nearest Group. Mostly Descant's own names do the same, with `...` on each call.
// Where they cannot, all the names that may meet in that group travel among its items instead: see helpers.ts.

import { components, cycles } from "../../compiler/model/graph.js";
import { bodyOf, callOf, callsIn, nodesOf, ruleOf, rulesOf } from "./expression.js";
import type { Expression, Grammar, Rule } from "./expression.js";
import { isChoice, solve, type Fact, type Facts } from "./facts.js";
import { GLOBALS_IN_ACTIONS } from "./helpers.js";

export const IDENTIFIER = /^[\p{ID_Start}_]\p{ID_Continue}*$/u;

/** No name gets out of these. */
export function hidesNames({ op }: Expression): boolean {
  return ["group", "drop", "and", "not", "action", "text", "token", "skipTo"].includes(op);
}

function ownNames(expression: Expression): readonly string[] {
  if (expression.op === "name" || expression.op === "tag") return [expression.name];
  return expression.op === "terminal" ? (expression.groups?.names ?? []) : [];
}

export function exposingNames(): Fact<boolean> {
  return solve(
    false,
    (each, fact) => !hidesNames(each) && (each.op === "dict" || ownNames(each).length > 0 || each.parts.some(fact)),
  );
}

/** The nodes whose names get out of `expression`. */
function exposedIn(expression: Expression): Expression[] {
  return hidesNames(expression) ? [] : [expression, ...expression.parts.flatMap(exposedIn)];
}

const [LISTED, SINGLE, MAYBE_UNSET, REPEATED] = [1, 2, 4, 8];

/** How each name is used. */
type Uses = ReadonlyMap<string, number>;

export const [HAS_INTEGER, HAS_OTHER, HAS_GROUP] = [1, 2, 4];

export class Names {
  readonly isExposing = exposingNames();
  /** What it yields besides strings. */
  readonly itemKinds: Fact<number> = solve(0, (each, fact) => {
    if (each.op === "terminal" || each.op === "action")
      return { string: 0, integer: HAS_INTEGER, other: HAS_OTHER }[each.yields ?? "string"];
    if (each.op === "combine") return each.isNamed && this.isExposing(each) ? HAS_GROUP : 0;
    if ((hidesNames(each) && each.op !== "group") || each.op === "tag") return 0;
    return each.parts.reduce(
      (kinds, part) => kinds | fact(part),
      each.op === "group" || each.op === "infix" ? HAS_GROUP : 0,
    );
  });

  readonly #facts: Facts;
  /** The bodies of rules and groups whose names travel among the items. */
  readonly #travelling = new Set<Expression>();
  readonly #uses: Fact<Uses> = solve<Uses>(
    new Map(),
    (each, fact) => this.#usesOf(each, fact),
    (uses) => [...uses.values()].reduce((sum, each) => sum + each, 0),
  );

  constructor(grammar: Grammar, facts: Facts) {
    this.#facts = facts;
    const rules = rulesOf(grammar);
    const groups = rules.flatMap(({ body }) => nodesOf(body).filter(({ op }) => op === "group"));
    const scopes = [...rules.map(({ body }) => body), ...groups.map(bodyOf)].filter(this.isExposing);
    const spread = (scope: Expression): Expression[] =>
      exposedIn(scope).flatMap((each) => (each.op === "call" && this.isExposing(each) ? [each.rule.body] : []));

    const neighbours = new Map(scopes.map((scope) => [scope, spread(scope)]));
    for (const scope of scopes) for (const other of spread(scope)) neighbours.get(other)?.push(scope);
    for (const scope of [...cycles(scopes, spread).flat(), ...scopes.filter((each) => !this.#isStatic(each))])
      this.#travelling.add(scope);
    for (const scope of this.#travelling) for (const other of neighbours.get(scope) ?? []) this.#travelling.add(other);
  }

  /** `scope` is the body of a rule or a group. */
  areTravelling(scope: Expression): boolean {
    return this.#travelling.has(scope);
  }

  /** Whether `@combine` can do it. */
  isPlainCombine(combine: Expression): boolean {
    return (
      combine.op === "combine" &&
      combine.isAdjacent &&
      combine.separator === "" &&
      this.itemKinds(bodyOf(combine)) === 0
    );
  }

  #usesOf(expression: Expression, fact: Fact<Uses>): Uses {
    const uses = new Map<string, number>();
    if (hidesNames(expression)) return uses;
    const { op } = expression;
    const repeats = op === "list" || op === "anyOrder" || (op === "repeat" && expression.max > 1);
    const add = (name: string, use: number): void => {
      const isAgain = repeats || (uses.has(name) && !isChoice(expression));
      uses.set(name, (uses.get(name) ?? 0) | use | (isAgain ? REPEATED : 0));
    };
    for (const part of expression.parts) for (const [name, use] of fact(part)) add(name, use);
    if (op !== "name") for (const name of ownNames(expression)) add(name, SINGLE);
    else if (expression.listsAll) add(expression.name, LISTED);
    else
      add(
        expression.name,
        SINGLE | (expression.takes === "first" && !this.#facts.count(expression)?.min ? MAYBE_UNSET : 0),
      );
    return uses;
  }

  #isStatic(scope: Expression): boolean {
    const has = (use: number, both: number): boolean => (use & both) === both;
    // Descant would set a name back to undefined, where pyparsing keeps its earlier value.
    const isUsable = ([name, use]: [string, number]): boolean =>
      IDENTIFIER.test(name) &&
      !GLOBALS_IN_ACTIONS.includes(name) &&
      !has(use, LISTED | SINGLE) &&
      !has(use, MAYBE_UNSET | REPEATED);
    return [...this.#uses(scope)].every(isUsable) && exposedIn(scope).every((each) => this.#hasStaticForm(each));
  }

  #hasStaticForm(expression: Expression): boolean {
    if (expression.op === "dict") return false;
    if (expression.op === "combine")
      return !this.isExposing(expression) || (this.isPlainCombine(expression) && !expression.isNamed);
    if (expression.op !== "name") return true;
    const { max = 0 } = this.#facts.count(bodyOf(expression)) ?? {};
    // pyparsing lets a name that lists all matches stop those inside it from doing so.
    if (expression.listsAll && [...this.#uses(bodyOf(expression)).values()].some((use) => use & LISTED)) return false;
    return expression.takes === "first" ? max <= 1 : expression.takes === "all" && max > 0 && !expression.listsAll;
  }
}

/** A rule that is spread may not hold a call of itself, even in a group. So such a group becomes a rule. */
export function separateRecursiveGroups(grammar: Grammar): void {
  const isExposing = exposingNames();
  for (const loop of components(rulesOf(grammar), ({ body }) => callsIn(body))) {
    const spread = new Set<Rule>(loop.filter(({ body }) => isExposing(body)));
    for (const rule of spread) {
      const separated = (each: Expression): Expression => {
        if (!hidesNames(each)) return { ...each, parts: each.parts.map(separated) };
        const isRecursive = callsIn(each).some((called) => spread.has(called));
        return isRecursive ? callOf(ruleOf(each, { isInToken: rule.isInToken, place: rule.place })) : each;
      };
      rule.body = separated(rule.body);
    }
  }
}
