import { reachable } from "../../compiler/model/graph.js";
import type { Action, Element, Graph, Kind } from "./graph.js";
import { representatives } from "./partition.js";

const REFERENCES = new Set(["children", "ignores", "stop", "over", "item"]);

const TEXT_TOKENS: readonly Kind[] = ["Literal", "Keyword", "Word", "Regex", "CharsNotIn", "White", "Combine"];

const WITHOUT_TOKENS: readonly Kind[] = [
  ...(["Empty", "Tag", "ErrorStop", "Suppress", "FollowedBy", "OperatorLookahead", "PrecededBy", "NotAny"] as const),
  ...(["LineStart", "StringStart", "StringEnd", "WordStart", "WordEnd"] as const),
];

/** Exactly one string; no token; or any number of strings. */
export type Texts = "one" | "none" | "any";

function referencesOf({ children, ignores, stop, over = [], actions }: Element): number[] {
  const items = actions.flatMap((action) => (action.kind === "count" ? [action.item] : []));
  return [...children, ...ignores, ...(stop === undefined ? [] : [stop]), ...over, ...items];
}

/** The elements of a graph, of which all the equal copies are one, and what follows from their structure. */
export class Elements {
  readonly root: Element;
  readonly all: readonly Element[];
  readonly #byId: readonly Element[];
  readonly #texts = new Map<Element, Texts | undefined>();

  constructor({ elements }: Graph) {
    const label = (element: Element): string =>
      JSON.stringify({ ...element, place: undefined }, (key, value: unknown) =>
        REFERENCES.has(key) ? [value].flat().length : value,
      );
    const merged = representatives(elements, label, (each) => referencesOf(each).flatMap((id) => elements[id] ?? []));
    this.#byId = elements.map((each) => merged.get(each) ?? each);
    this.root = this.at(0);
    this.all = [...reachable([this.root], (each) => this.#references(each))];
  }

  at(id: number): Element {
    const element = this.#byId[id];
    if (!element) throw new RangeError(`no element ${id}`);
    return element;
  }

  childrenOf({ children }: Element): Element[] {
    return children.map((id) => this.at(id));
  }

  #references(element: Element): Element[] {
    return referencesOf(element).map((id) => this.at(id));
  }

  usesOf(element: Element): number {
    return this.all.flatMap((each) => this.#references(each)).filter((each) => each === element).length;
  }

  /** It and what it is made of, without looking into those that `isClosed`. */
  within(element: Element, isClosed: (each: Element) => boolean = () => false): Element[] {
    return [...reachable([element], (each) => (isClosed(each) ? [] : this.childrenOf(each)))];
  }

  /** Whether it can raise the exception of `a - b`. */
  mayCommit(element: Element): boolean {
    const catches = ({ kind }: Element): boolean => kind === "NotAny" || kind === "OperatorLookahead";
    return this.within(element, catches).some(({ kind }) => kind === "ErrorStop");
  }

  /** Whether it looks ahead for something with a converted condition, which pyparsing may not test then. */
  looksForCondition(element: Element): boolean {
    const targets = ["SkipTo", "NotAny"].includes(element.kind) ? this.childrenOf(element) : [];
    return [...targets, ...(element.stop === undefined ? [] : [this.at(element.stop)])]
      .flatMap((each) => this.within(each))
      .some(({ actions }) => actions.some(({ kind }) => kind === "shortIpv6"));
  }

  /** Whether its results have names outside any Group. */
  hasNames(element: Element): boolean {
    const hides = ({ kind }: Element): boolean => ["Group", "Suppress", "NotAny", "OperatorLookahead"].includes(kind);
    return this.within(element, hides).some(
      ({ kind, resultsName, pattern }) =>
        resultsName !== undefined || ["Tag", "Dict", "Located"].includes(kind) || pattern?.includes("(?P<"),
    );
  }

  /** What it yields before its action number `index`, or undefined if that may be anything but strings. */
  textsBefore(element: Element, index: number): Texts | undefined {
    return element.actions.slice(0, index).reduce(textsAfter, this.#textsOfMatch(element));
  }

  #textsOf(element: Element): Texts | undefined {
    if (!this.#texts.has(element)) {
      this.#texts.set(element, undefined);
      this.#texts.set(element, this.textsBefore(element, Infinity));
    }
    return this.#texts.get(element);
  }

  #textsOfMatch(element: Element): Texts | undefined {
    const { kind } = element;
    if (
      kind === "Combine" &&
      element.resultsName !== undefined &&
      this.childrenOf(element).some((each) => this.hasNames(each))
    )
      return undefined;
    if (TEXT_TOKENS.includes(kind) || kind === "NoMatch" || (kind === "SkipTo" && !element.includesTarget))
      return "one";
    if (WITHOUT_TOKENS.includes(kind)) return "none";
    if (kind === "Group" || kind === "Dict" || kind === "Located" || element.isGrouped) return undefined;
    const parts = this.childrenOf(element).map((each) => this.#textsOf(each));
    if (element.hasDefault) parts.push(typeof element.constant?.value === "string" ? "one" : undefined);
    if (parts.includes(undefined)) return undefined;
    const yielding = parts.filter((each) => each !== "none");
    if (kind === "And" || kind === "Each") return yielding.length > 1 ? "any" : (yielding[0] ?? "none");
    const isChoice = ["MatchFirst", "Or", "Forward", "AtLineStart", "AtStringStart"].includes(kind);
    return (isChoice || element.hasDefault) && parts.every((each) => each === "one") ? "one" : "any";
  }
}

/** Whether a standard action means what its conversion does, if it is given `texts`. */
export function fitsTexts(action: Action, texts: Texts | undefined): boolean {
  return "returns" in action && (texts === "one" || (texts === "any" && action.returns === "each"));
}

function textsAfter(texts: Texts | undefined, action: Action): Texts | undefined {
  switch (action.kind) {
    case "other":
    case "implied":
    case "nameResults":
    case "shortIpv6":
    case "unquote":
    case "lower":
    case "upper":
    case "trim":
      return texts;
    case "integer":
    case "float":
      return fitsTexts(action, texts) ? undefined : texts;
    case "constant":
      return typeof action.value === "string" ? "one" : undefined;
    case "originalText":
      return "one";
    case "count":
    case "isSlash":
    case "position":
    case "quotient":
    case "sum":
    case "ungroup":
      return undefined;
  }
}
