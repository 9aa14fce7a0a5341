import type { Choice, Element, Primary } from "./descant.js";

/** Every primary in a piece of syntax, at any depth, parents first. */
export function primariesIn({ alternatives }: Choice): Primary[] {
  return alternatives.flatMap(({ elements }) => elements.flatMap(inElement));
}

function inElement(element: Element): Primary[] {
  switch (element.kind) {
    case "Condition":
      return [];
    case "Bind":
    case "Prefix":
      return inElement(element.body);
    case "Suffixed":
      return withDescendants(element.body);
  }
}

function withDescendants(primary: Primary): Primary[] {
  switch (primary.kind) {
    case "Literal":
    case "Class":
    case "Regex":
    case "Any":
    case "Bare":
      return [primary];
    case "Spread":
      return [primary, ...withDescendants(primary.target)];
    case "Parentheses":
      return [primary, ...primariesIn(primary.body)];
    case "Call":
    case "Builtin":
      return [primary, ...primary.arguments.flatMap(primariesIn)];
    case "Infix":
      return [primary, ...[primary.operand, ...primary.levels.map(({ operators }) => operators)].flatMap(primariesIn)];
  }
}
