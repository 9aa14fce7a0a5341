// One rule as text.

import type { Todo } from "../conversion.js";
import { builtin, choice, condition, EMPTY, literal, parenthesised, prefixed, primary } from "../notation.js";
import { repeated, sequence, suffixed, textAt, withAction, type Piece } from "../notation.js";
import { bodyOf, nodesOf, type Expression, type Name, type Rule } from "./expression.js";
import type { Facts } from "./facts.js";
import type { HELPER_RULES } from "./helpers.js";
import { HAS_OTHER, hidesNames, type Names } from "./names.js";
import type { Skip } from "./skips.js";

export interface Surroundings {
  readonly facts: Facts;
  readonly names: Names;
  /** That of `%skip`. */
  readonly skip: Skip;
  nameOf(rule: Rule): string;
  skipText(skip: Skip): Piece;
  /** The name of a helper rule, which the grammar then has. */
  helper(name: keyof typeof HELPER_RULES): string;
}

/** Names are Descant's own, travel among the items, or are of no use. */
type Naming = "own" | "travelling" | "none";

/** The skips of its own terminals. A rule's `@skip` does not reach a rule of the standard library. */
export function ownSkipsOf(expression: Expression): Skip[] {
  return nodesOf(expression).flatMap((each) => ("skip" in each && each.skip && !("isCall" in each) ? [each.skip] : []));
}

export class RuleWriter {
  readonly todos: Todo[] = [];
  /** The code of the actions that it has written. */
  readonly actions: string[] = [];
  readonly #around: Surroundings;
  readonly #skip: Skip;

  /** `skip` is that of the rule. */
  constructor(around: Surroundings, skip: Skip) {
    this.#around = around;
    this.#skip = skip;
  }

  /** The body, and the annotation that stands for the built-in around it. */
  rule(body: Expression): [annotation: string, body: Piece] {
    const naming = this.#namingOf(body);
    const inner = bodyOf(body);
    const hasOwnSkip = "skip" in body && body.skip !== undefined && body.skip !== this.#skip;
    const isGroup = body.op === "group" && this.#namingOf(inner) === "own";
    const isCombine = this.#around.names.isPlainCombine(body) && !this.#around.names.isExposing(body);
    if (hasOwnSkip || !(isGroup || isCombine || body.op === "token" || body.op === "text"))
      return ["", this.write(body, naming)];
    return [`@${body.op} `, this.#alternatives(inner, isGroup ? "own" : "none")];
  }

  /** A group or an annotation would leave an alternative's action outside, unless that is in parentheses. */
  #alternatives(expression: Expression, naming: Naming): Piece {
    const pieces = (expression.op === "choice" ? expression.parts : [expression]).map((each) =>
      this.write(each, naming),
    );
    return choice(pieces.map((each) => (each.level === "action" ? parenthesised(each) : each)));
  }

  #namingOf(scope: Expression): Naming {
    return this.#around.names.areTravelling(scope) ? "travelling" : "own";
  }

  #action(body: Piece, code: string): Piece {
    this.actions.push(code);
    return withAction(body, code);
  }

  #helper(name: keyof typeof HELPER_RULES, ...args: readonly Piece[]): Piece {
    return primary(`${this.#around.helper(name)}<${args.map((each) => textAt("sequence", each)).join(", ")}>`);
  }

  #skipping(skip: Skip | undefined, piece: Piece, usual = this.#skip): Piece {
    return skip === undefined || skip === usual ? piece : builtin("skipping", this.#around.skipText(skip), piece);
  }

  write(expression: Expression, outer: Naming): Piece {
    const naming = hidesNames(expression) ? "none" : outer;
    const parts = (): Piece[] => expression.parts.map((each) => this.write(each, naming));
    const body = (): Piece => this.write(bodyOf(expression), naming);
    switch (expression.op) {
      case "terminal": {
        const { groups, skip, isCall } = expression;
        const piece = this.#skipping(
          skip,
          naming !== "none" && groups ? groups.piece : expression.piece,
          isCall ? this.#around.skip : undefined,
        );
        return groups && naming === "travelling" ? builtin("ungroup", this.#action(piece, "addRegexGroups")) : piece;
      }
      case "flush":
        return prefixed("~", this.#skipping(expression.skip, literal("")));
      case "call": {
        const name = primary(this.#around.nameOf(expression.rule));
        return naming === "own" && this.#around.names.isExposing(expression) ? prefixed("...", name) : name;
      }
      case "sequence":
        return sequence(parts().map((each) => (each.level === "sequence" ? parenthesised(each) : each)));
      case "choice":
        return choice(parts());
      case "longest":
        return builtin(
          "longest",
          choice(parts().map((each) => (each.level === "choice" ? parenthesised(each) : each))),
        );
      case "commit":
        return primary("@commit");
      case "and":
      case "not":
      case "drop":
        return prefixed({ and: "&", not: "!", drop: "~" }[expression.op], body());
      case "group": {
        const inside = this.#namingOf(bodyOf(expression));
        return inside === "own"
          ? builtin("group", this.#alternatives(bodyOf(expression), inside))
          : this.#helper("gathered", this.write(bodyOf(expression), inside));
      }
      case "ungroup":
      case "text":
        return builtin(expression.op, body());
      case "dict":
        return naming === "none" ? body() : this.#helper("dict", body());
      case "anyOrder":
        return builtin(
          "anyOrder",
          sequence(expression.parts.map((each, index) => this.#member(each, expression.counts[index] ?? "", naming))),
        );
      case "repeat":
        if (expression.isIndented)
          return expression.min === 0 ? suffixed(builtin("indented", body()), "?") : builtin("indented", body());
        if (expression.times !== undefined) return suffixed(body(), `{${expression.times}}`);
        return expression.min === 0 && expression.max === 1
          ? suffixed(body(), "?")
          : repeated(body(), expression.min, expression.max);
      case "name":
        return this.#named(expression, body(), naming);
      case "tag":
        if (naming === "none") return EMPTY;
        if (naming === "own") return prefixed(`~${expression.name}:`, body());
        return this.#action(parenthesised(body()), `(new Named(${JSON.stringify(expression.name)}, $value))`);
      case "bind":
        return prefixed(`${expression.name}:`, body());
      case "condition":
        return condition(expression.code);
      case "action":
        return this.#action(body(), expression.code);
      case "token":
      case "skipTo":
        return this.#skipping(expression.skip, builtin(expression.op, body()));
      case "combine":
        return this.#combine(expression, naming);
      case "list":
        return builtin("list", ...parts(), ...(expression.mayTrail ? [primary("trailing")] : []));
      case "infix":
        return builtin(
          "infix",
          body(),
          ...expression.parts.slice(1).map((each) => primary(`\nchain ${this.#operators(each).text}`)),
        );
    }
  }

  /** Of a level's alternatives the longest wins, unless they are in parentheses. */
  #operators(operator: Expression): Piece {
    const isOpen = operator.op === "choice" && !this.#around.facts.mayOverlap(operator.parts);
    const pieces = (isOpen ? operator.parts : [operator]).map((each) => this.write(each, "none"));
    return choice(pieces.map((each) => primary(textAt("sequence", each))));
  }

  /** `@anyOrder` lets the rounds of a repetition stand apart, even one in parentheses. */
  #member(member: Expression, count: string, naming: Naming): Piece {
    const piece = this.write(member, naming);
    if (count === "*" || count === "+") return suffixed(piece, count);
    const isOptional = member.op === "repeat" && member.max === 1 && member.min === 0;
    const isRepeated =
      /[*+?}]\)*$/.test(piece.text) && piece.level !== "primary" && piece.level !== "sequence" && !isOptional;
    if (isRepeated && (member.op === "name" ? bodyOf(member) : member).op !== "terminal")
      return primary(`(${textAt("sequence", piece)} @empty)`);
    return piece.level === "sequence" ? parenthesised(piece) : piece === EMPTY ? primary("@empty") : piece;
  }

  #named(expression: Expression & Name, body: Piece, naming: Naming): Piece {
    const { name, takes, listsAll } = expression;
    if (naming === "travelling")
      return this.#helper(
        ({ first: "namedFirst", all: "namedAll", results: "namedResults" } as const)[takes],
        literal(name + (listsAll ? "*" : "")),
        body,
      );
    const { max = 0 } = this.#around.facts.count(bodyOf(expression)) ?? {};
    if (naming === "none" || max === 0) return body;
    return prefixed(`${name}${listsAll ? "[]" : ""}:`, takes === "all" && max === 1 ? repeated(body, 1, 1) : body);
  }

  #combine(expression: Expression & { op: "combine" }, naming: Naming): Piece {
    const { names } = this.#around;
    const { skip, isAdjacent, isNamed, place } = expression;
    const isExposing = names.isExposing(expression);
    const body = this.write(bodyOf(expression), naming);
    // Its text is then of no use either.
    if (naming === "none" && isExposing)
      return isAdjacent ? this.#skipping(skip, builtin("combine", prefixed("~", body))) : body;
    if (names.isPlainCombine(expression) && !(isExposing && naming === "travelling"))
      return this.#skipping(skip, builtin("combine", body));

    if (names.itemKinds(bodyOf(expression)) & HAS_OTHER)
      this.todos.push({
        place,
        message: "this Combine joins values that JavaScript may write otherwise than Python, such as 1.0",
      });
    const group = builtin("group", this.#alternatives(bodyOf(expression), naming));
    const [match, items] = isAdjacent
      ? [this.#skipping(skip, builtin("token", prefixed("items:", group))), "items"]
      : [group, "$value"];
    const separator = JSON.stringify(expression.separator);
    return isExposing
      ? builtin("ungroup", this.#action(match, `(joinKeepingNames(${items}, ${separator}, ${isNamed}))`))
      : this.#action(match, `(joinItems(${items}, ${separator}))`);
  }
}
