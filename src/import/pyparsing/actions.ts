// pyparsing's standard parse actions as Descant's.

import type { Todo } from "../conversion.js";
import { literal } from "../notation.js";
import { fitsTexts, type Elements } from "./elements.js";
import { actionOf, grouped, inSequence, node, type Expression, type ItemKind } from "./expression.js";
import type { Action, Constant, Element } from "./graph.js";

export function constantOf(body: Expression, value: Constant): Expression {
  if (typeof value === "string") return actionOf(body, literal(value).text, "string");
  const code = JSON.stringify(value);
  return actionOf(body, /^[\w.]+$/.test(code) ? code : `(${code})`, Number.isInteger(value) ? "integer" : "other");
}

/** The number that `counted_array` reads first. */
function isCount(element: Element, index: number, elements: Elements): boolean {
  const before = element.actions[index - 1];
  return before?.kind === "integer" && elements.textsBefore(element, index - 1) === "one";
}

/** Whether the action number `index` of an element is carried over. */
export function isConverted(element: Element, index: number, elements: Elements): boolean {
  const action = element.actions[index];
  if (!action || action.kind === "other") return false;
  if (action.kind === "count") return isCount(element, index, elements);
  const texts = elements.textsBefore(element, index);
  if (action.kind === "ungroup") return index === 0;
  // pyparsing gives the name only the first of a new list's tokens, and in a way of its own.
  return !("returns" in action) || (fitsTexts(action, texts) && (texts === "one" || element.resultsName === undefined));
}

/** Those that make tokens out of the element's tokens, and forget its names. */
export function replacesTokens({ kind }: Action): boolean {
  return !["other", "implied", "shortIpv6", "count", "nameResults"].includes(kind);
}

/** Whether a results name on the element then stands for a list. */
export function returnsList(action: Action): boolean {
  return action.kind === "constant" || ("returns" in action && action.returns !== "value");
}

/** `Number` reads neither `1_000` nor `inf`. */
function mayMatchWords(element: Element, elements: Elements): boolean {
  return elements
    .within(element)
    .some(({ text = "", rest = "", pattern = "" }) => /_|inf|nan|\\w|a-z/i.test(text + rest + pattern));
}

const METHODS = { unquote: "slice(1, -1)", trim: "trim()", upper: "toUpperCase()", lower: "toLowerCase()" };

type TextAction = Extract<Action, { returns: unknown }>;

/** The code of an action on one string, which is called `argument`. */
function conversionOf(action: TextAction, argument: string, mayBeWord: boolean): [code: string, yields: ItemKind] {
  if (action.kind === "integer") {
    const digits = mayBeWord ? `${argument}.replace(/_/g, "")` : argument;
    return [action.base === 10 ? `Number(${digits})` : `parseInt(${digits}, ${action.base})`, "integer"];
  }
  if (action.kind === "float") return [`${mayBeWord ? "parsePythonFloat" : "Number"}(${argument})`, "other"];
  return [`${argument}.${METHODS[action.kind]}`, "string"];
}

function textConversion(
  body: Expression,
  element: Element,
  index: number,
  action: TextAction,
  elements: Elements,
): Expression {
  const mayBeWord = mayMatchWords(element, elements);
  if (elements.textsBefore(element, index) === "one") {
    const [code, yields] = conversionOf(action, "$value", mayBeWord);
    return actionOf(body, /^(\w+)\(\$value\)$/.exec(code)?.[1] ?? `(${code})`, yields);
  }
  const [code, yields] = conversionOf(action, "text", mayBeWord);
  return node({ op: "ungroup" }, actionOf(grouped(body), `([...$value].map((text) => ${code}))`, yields));
}

/** `body` with the action number `index` of `element`, which `isConverted`. */
export function withConverted(body: Expression, element: Element, index: number, elements: Elements): Expression {
  const action = element.actions[index];
  switch (action?.kind) {
    case "integer":
    case "float":
    case "unquote":
    case "lower":
    case "upper":
    case "trim":
      return textConversion(body, element, index, action, elements);
    case "constant":
      return constantOf(body, action.value);
    case "nameResults":
      return node({ op: "name", name: action.resultsName, takes: "results", listsAll: false }, body);
    case "isSlash":
      return actionOf(body, '($value === "/")');
    case "quotient":
      return actionOf(grouped(body), "(Number($value.at(0)) / Number($value.at(-1)))");
    case "sum":
      return actionOf(grouped(body), "([...$value].reduce<number>((sum, each) => sum + Number(each), 0))");
    case "shortIpv6": {
      const code = '[...parts].filter((each) => !each.startsWith(":")).length < 8';
      const checked = inSequence(node({ op: "bind", name: "parts" }, grouped(body)), node({ op: "condition", code }));
      return node({ op: "ungroup" }, actionOf(checked, "parts", "string"));
    }
    case "count":
    case "implied":
    case "originalText":
    case "other":
    case "position":
    case "ungroup":
    case undefined:
      return body;
  }
}

export function todoOfAction(action: Action, element: Element): Todo {
  const name = action.name === undefined ? "" : ` ${action.name}`;
  const message = action.isCondition
    ? `the condition${name} is left out, so the rule matches whatever it would refuse`
    : `the parse action${name} is left out, so the rule yields its tokens`;
  return { place: action.place ?? element.place, message, quoted: action.quoted };
}
