// One Peggy rule's expression in Descant's notation.
import { mentionsIn } from "../../compiler/text/typescript.js";
import type { Todo } from "../conversion.js";
import {
  builtin,
  characterClass,
  choice,
  EMPTY,
  NO_MATCH,
  prefixed,
  primary,
  repeated,
  run,
  sequence,
  suffixed,
  unusedName,
  withAction,
  type Piece,
} from "../notation.js";
import { actionText, predicate, type Analyses } from "./actions.js";
import { fixedBounds, fixedRange, variableRange, type Repetition } from "./ranges.js";
import { childrenOf, descendantsOf, elementsOf, isPicked, placeOf, unwrapped, type ast, type Node } from "./read.js";
import { classOf, literalOf } from "./terminals.js";

/** `item`: exactly one item, which is Peggy's value. `value`: the same once it has a name, which makes an array of several. */
export type Want = "nothing" | "item" | "value";

/** What all the rules of one grammar share. */
export interface GrammarFacts extends Analyses {
  readonly file: string;
  readonly rules: ReadonlyMap<string, ast.Rule>;
  readonly codeUnits: boolean;
  readonly endless: ReadonlySet<string>;
  /** The name of the rule that gives `null` for a missing option. */
  readonly orNull: string;
}

function isTest({ type }: Node): boolean {
  return type.startsWith("simple_") || type.startsWith("semantic_");
}

function hasCode(node: Node): boolean {
  return descendantsOf(node).some((each) => "code" in each || (each.type === "repeated" && !fixedBounds(each)));
}

export class RuleWriter {
  readonly todos: Todo[] = [];
  /** The rules whose values this one uses. */
  readonly valuesUsed = new Set<string>();
  usesOrNull = false;
  fillsArray = false;
  readonly #facts: GrammarFacts;
  readonly #names: Set<string>;

  constructor(rule: ast.Rule, facts: GrammarFacts) {
    this.#facts = facts;
    const namesIn = (node: Node): string[] =>
      node.type === "labeled" ? [node.label ?? ""] : "code" in node ? [...mentionsIn(node.code)] : [];
    this.#names = new Set(descendantsOf(rule.expression).flatMap(namesIn));
  }

  write(node: Node, want: Want): Piece {
    const isWanted = want !== "nothing";
    switch (node.type) {
      case "named":
      case "group":
      case "labeled":
        return this.write(node.expression, want);
      case "literal":
        return literalOf(node, isWanted);
      case "class":
        return classOf(node, this.#facts.codeUnits);
      case "any":
        return characterClass("", true);
      case "rule_ref":
        if (isWanted) this.valuesUsed.add(node.name);
        return primary(node.name);
      case "library_ref":
        this.#todo(
          node,
          `the rule ${node.name ?? node.library} is in another parser, and never matches here. Import that grammar too, and bring it in with %import.`,
        );
        return NO_MATCH;
      case "choice":
        return choice(node.alternatives.map((each) => this.write(each, isWanted ? "item" : want)));
      case "action":
        return withAction(
          sequence(
            node.expression.type === "group"
              ? [this.write(node.expression, "nothing")]
              : elementsOf(node.expression).map((each) => this.#element(each)),
          ),
          actionText(node, this.#facts),
        );
      case "sequence":
        return this.#sequence(node.elements, want);
      case "text":
        return isWanted ? this.#text(node.expression) : this.write(node.expression, want);
      case "simple_and":
      case "simple_not": {
        const test = prefixed(node.type === "simple_and" ? "&" : "!", this.write(node.expression, "nothing"));
        return isWanted ? withAction(test, "undefined") : test;
      }
      case "semantic_and":
      case "semantic_not": {
        const { test, bindsName } = predicate(node, this.#facts);
        return isWanted || bindsName ? withAction(test, "undefined") : test;
      }
      case "optional":
        return this.#optional(node.expression, isWanted);
      case "zero_or_more":
      case "one_or_more": {
        const item = this.write(node.expression, isWanted ? "item" : want);
        const loop = (item.isClass && !isWanted ? run : repeated)(item, node.type === "one_or_more" ? 1 : 0, Infinity);
        return want === "item" ? builtin("group", loop) : loop;
      }
      case "repeated":
        return this.#range(node, want);
    }
  }

  #todo(node: Node, message: string): void {
    this.todos.push({ place: placeOf(this.#facts.file, node.location), message });
  }

  #newName(wanted: string): string {
    const name = unusedName(wanted, (each) => this.#names.has(each));
    this.#names.add(name);
    return name;
  }

  /** The label of `node`, if any code reads it. */
  #labelOf(node: Node): string | undefined {
    const { script } = this.#facts;
    return node.type === "labeled" && node.label && (script.usesOf(node).length > 0 || script.isBound(node))
      ? node.label
      : undefined;
  }

  #element(node: Node, name = this.#labelOf(node)): Piece {
    if (name === undefined) return this.write(node, "nothing");
    const joined = node.type === "labeled" ? this.#facts.strings.joined(node) : undefined;
    const body = joined === "text" ? this.#text(node) : this.write(node, "value");
    return prefixed(`${name}:`, joined === "string" ? builtin("combine", body) : body);
  }

  #text(node: Node): Piece {
    const body = this.write(node, "nothing");
    const inner = unwrapped(node);
    const isRun =
      /_or_more$/.test(inner.type) && childrenOf(inner).every((each) => this.write(each, "nothing").isClass);
    return body.isClass || isRun ? body : builtin("text", body);
  }

  #sequence(elements: readonly Node[], want: Want): Piece {
    const picked = elements.filter(isPicked);
    const kept = want === "nothing" ? [] : picked.length > 0 ? picked : elements;
    const hasLabels = elements.some((each) => this.#labelOf(each) !== undefined);
    if (hasLabels) {
      // Without an action the labels would make a record, or leak into the sequence around this one.
      const names = new Map(kept.map((each) => [each, this.#labelOf(each) ?? this.#newName("part")]));
      const list = [...names.values()].join(", ");
      const result = kept.length === 0 ? "null" : picked.length === 1 ? list : `([${list}])`;
      return withAction(sequence(elements.map((each) => this.#element(each, names.get(each)))), result);
    }
    if (want === "nothing") return sequence(elements.map((each) => this.write(each, want)));
    const dropped = (node: Node): Piece =>
      isTest(node) && !hasCode(node) ? this.write(node, "nothing") : prefixed("~", this.write(node, "nothing"));
    const body = sequence(elements.map((each) => (kept.includes(each) ? this.write(each, "item") : dropped(each))));
    return picked.length === 1 || want === "value" ? body : builtin("group", body);
  }

  #optional(node: Node, isWanted: boolean): Piece {
    if (!isWanted) return suffixed(this.write(node, "nothing"), "?");
    const body = this.write(node, "item");
    // Code in an argument would not see the labels around it.
    if (hasCode(node)) return choice([body, withAction(EMPTY, "null")]);
    this.usesOrNull = true;
    return primary(`${this.#facts.orNull}<${body.text}>`);
  }

  #range(node: ast.Repeated, want: Want): Piece {
    const bounds = fixedBounds(node);
    const repetition: Repetition = {
      item: this.write(node.expression, want === "nothing" && bounds ? want : "item"),
      delimiter: node.delimiter ? this.write(node.delimiter, "nothing") : undefined,
      mayBeEmpty: this.#mayBeEmpty(node.expression),
    };
    if (bounds) {
      const { item, delimiter } = repetition;
      if (want === "nothing" && item.isClass && !delimiter) return run(item, bounds.min, bounds.max);
      const loop = fixedRange(repetition, bounds.min, bounds.max);
      return want === "item" || (want === "value" && (repetition.mayBeEmpty || bounds.max === 1))
        ? builtin("group", loop)
        : loop;
    }
    if (childrenOf(node).every((each) => this.#mayBeEmpty(each)))
      this.#todo(node, "a round that matches nothing ends this repetition, where Peggy goes on to its bound.");
    this.fillsArray = true;
    const before: Piece[] = [];
    const textOf = (bound: ast.RepeatedBoundary, wanted: string): string => {
      if (bound.type !== "function") return String(bound.value);
      const name = this.#newName(wanted);
      before.push(prefixed(`${name}:`, withAction(EMPTY, actionText(bound, this.#facts))));
      return name;
    };
    const min = node.min ? textOf(node.min, "min") : undefined;
    const max = (node.max.value as unknown) === null ? undefined : textOf(node.max, node.min ? "max" : "count");
    return variableRange(repetition, { min: min ?? max ?? "0", max, before }, (wanted) => this.#newName(wanted));
  }

  /** Peggy allows no left recursion, so this ends. */
  #mayBeEmpty(node: Node): boolean {
    if (node.type === "literal") return node.value === "";
    if (node.type === "class" || node.type === "any" || node.type === "library_ref") return false;
    if (node.type === "choice") return node.alternatives.some((each) => this.#mayBeEmpty(each));
    if (node.type === "repeated") return (fixedBounds(node)?.min ?? 0) === 0 || this.#mayBeEmpty(node.expression);
    if (isTest(node) || node.type === "optional" || node.type === "zero_or_more") return true;
    const inner = node.type === "rule_ref" ? this.#facts.rules.get(node.name)?.expression : undefined;
    return (inner ? [inner] : childrenOf(node)).every((each) => this.#mayBeEmpty(each));
  }
}
