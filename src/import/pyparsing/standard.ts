// Elements that a rule of the standard library matches exactly, with the same value.

import { primary } from "../notation.js";
import type { Elements } from "./elements.js";
import type { Expression, ItemKind } from "./expression.js";
import type { Element } from "./graph.js";
import { matchOfTerminal, terminal } from "./terminals.js";

/** By the conversion, and the regex of what is converted. */
const NUMBERS = new Map([
  ["10 [0-9]+", "integer"],
  ["10 [+\\-]?[0-9]+", "signedInteger"],
  ["16 [0-9A-Fa-f]+", "hexInteger"],
  ["float [+\\-]?(?:[0-9]+\\.[0-9]*|\\.[0-9]+)", "real"],
]);

function standardRule(name: string, source: string, yields: ItemKind): Expression {
  return terminal(primary(`std.${name}`), source, { yields, isCall: true });
}

/** The element with its first action. */
export function standardNumber(element: Element): Expression | undefined {
  const [action] = element.actions;
  if (!["Word", "Regex"].includes(element.kind) || (action?.kind !== "integer" && action?.kind !== "float")) return;
  if (element.kind === "Regex" && !/^(?:[^(]|\(\?:)*$/.test(element.pattern ?? "")) return;
  const match = matchOfTerminal(element, { wordMembers: undefined, hasAsciiDigits: true, keepsNames: false });
  if (match?.op !== "terminal") return;
  const name = NUMBERS.get(`${action.kind === "integer" ? action.base : "float"} ${match.regex.source}`);
  return name ? standardRule(name, match.regex.source, action.kind === "float" ? "other" : "integer") : undefined;
}

/** The element without its actions, and the part of it that skips as all the others do. */
export function standardMatch(element: Element, elements: Elements): [Expression, Element | undefined] | undefined {
  const parts = elements.within(element).slice(1);
  if (
    element.libraryName === "c_style_comment" &&
    parts.every((each) => each.ignores.length + each.actions.length === 0)
  )
    return [standardRule("cComment", "\\/\\*[^]*?\\*\\/", "string"), undefined];
  const [first] = parts;
  const isUnchanged = ({ white, ignores, actions }: Element, index: number): boolean =>
    `${white} ${ignores.join()}` === `${first?.white} ${first?.ignores.join()}` &&
    actions.map(({ kind }) => kind).join() === (index === 2 ? "integer" : "float");
  if (element.libraryName === "number" && parts.length === 3 && parts.every(isUnchanged))
    return [standardRule("number", "[+\\-.0-9]+", "other"), first];
  return undefined;
}
