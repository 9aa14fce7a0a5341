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
  const inside = primary.kind === "Spread" ? withDescendants(primary.target) : choicesIn(primary).flatMap(primariesIn);
  return [primary, ...inside];
}

/** The expressions directly inside a primary. Those of a spread belong to its call. */
export function choicesIn(primary: Primary): Choice[] {
  switch (primary.kind) {
    case "Literal":
    case "Class":
    case "Regex":
    case "Any":
    case "Bare":
    case "Spread":
      return [];
    case "Parentheses":
      return [primary.body];
    case "Call":
    case "Builtin":
      return primary.arguments;
    case "Infix":
      return [primary.operand, ...primary.levels.map(({ operators }) => operators)];
  }
}
