import type { Expression, Node } from "../model/expression.js";
import { hidesNames, isWrapper } from "../model/kinds.js";
import { bindsNames, nameChildren } from "../model/walk.js";
import { NEVER } from "./counts.js";
import type { Facts } from "./facts.js";
import { NOTHING, STRING, union, UNDEFINED, type Field, type Type } from "./type.js";

export interface NameInfo {
  /** For a list name, the type of its items. */
  readonly type: Type;
  readonly list: boolean;
  /** Whether it has surely been given a value other than "no item". */
  readonly definite: boolean;
  readonly full: boolean;
}

export type Names = ReadonlyMap<string, NameInfo>;

export const NO_NAMES: Names = new Map();

/** What binding names needs to know of the types of expressions. */
export interface Typer {
  readonly facts: Facts;
  item(node: Expression): Type;
  value(node: Expression, full: boolean): Type;
}

export function typeOfName({ type, list, definite, full }: NameInfo): Type {
  if (list) return { kind: "array", item: type, full };
  return definite ? type : union([type, UNDEFINED]);
}

export function fieldsOf(names: Names): Field[] {
  return [...names].map(([name, info]) => ({ name, type: typeOfName(info), optional: !info.list && !info.definite }));
}

/** The names of one scope once `node` has matched, given those from before it. */
export function namesAfter(node: Expression, before: Names, typer: Typer): Names {
  if (!bindsNames(node)) return before;
  const through = (nodes: readonly Expression[]): Names =>
    nodes.reduce((names, child) => namesAfter(child, names, typer), before);
  if (node.kind === "bind") return bind(node, through([node.body]), typer);
  if (node.kind === "regex") {
    const info = (optional: boolean): NameInfo => ({ type: STRING, list: false, definite: !optional, full: false });
    return new Map([...before, ...node.groups.map(({ name, optional }) => [name, info(optional)] as const)]);
  }
  if (hidesNames(node) || isWrapper(node)) return through(nameChildren(node));
  switch (node.kind) {
    case "choice":
    case "longest": {
      const outcomes = node.alternatives.map((alternative) => namesAfter(alternative, before, typer));
      const possible = outcomes.filter(
        (_names, index) => typer.facts.count(node.alternatives[index] ?? node) !== NEVER,
      );
      return either(outcomes, possible);
    }
    case "optional":
    case "recover":
      return either([before, through([node.body])]);
    case "repeat":
      return node.min === 0 ? either([before, through([node.body])]) : through([node.body]);
    case "list":
      return either([through([node.body]), through([node.body, node.separator])]);
    case "anyOrder": {
      // Any of the items that bind one name may come last.
      const inOrder = through(node.elements);
      return either([inOrder, ...node.elements.map((element) => namesAfter(element, inOrder, typer))]);
    }
    case "sequence":
    case "indented":
    case "share":
    case "grow":
      return through(nameChildren(node));
  }
}

function bind({ name, list, body, style: { full } }: Node<"bind">, names: Names, typer: Typer): Names {
  const earlier = names.get(name);
  const shape = typer.facts.shape(body);
  const type = list
    ? union([earlier?.list ? earlier.type : NOTHING, typer.item(body)])
    : shape === "optional"
      ? typer.item(body)
      : typer.value(body, full);
  return new Map(names).set(name, { type, list, definite: list || shape !== "optional", full });
}

function either(outcomes: readonly Names[], possible = outcomes): Names {
  const merged = new Map<string, NameInfo>();
  for (const names of outcomes) {
    for (const [name, info] of names) {
      const known = merged.get(name);
      if (known) merged.set(name, { ...known, type: union([known.type, info.type]) });
      else merged.set(name, { ...info, definite: info.list || possible.every((each) => each.get(name)?.definite) });
    }
  }
  return merged;
}

/** The names that `node` binds in the scope around it, in order, each with whether it is a list. */
export function boundNames(node: Expression): Map<string, boolean> {
  const names = new Map<string, boolean>();
  const visit = (each: Expression): void => {
    nameChildren(each).forEach(visit);
    if (each.kind === "bind") names.set(each.name, each.list);
    if (each.kind === "regex") for (const { name } of each.groups) names.set(name, false);
  };
  visit(node);
  return names;
}
