// pyparsing lets each element skip for itself, and lets a parent skip for its first child. Descant skips only before a
// terminal. So what a parent skips is handed down, as a list, until it reaches one.

import { bitsOfSet, NO_CHARS, setOfCode, type CharBits } from "../../compiler/model/char-bits.js";
import type { Elements } from "./elements.js";
import type { Element } from "./graph.js";

/** Any run of these characters and elements. */
export interface Skip {
  readonly id: number;
  readonly white: string;
  readonly ignores: readonly Element[];
}

export const NO_SKIP: Skip = { id: 0, white: "", ignores: [] };

function hasAll(characters: string, wanted: string): boolean {
  return [...wanted].every((each) => characters.includes(each));
}

export function bitsOfCharacters(characters: string): CharBits {
  return [...characters].reduce((bits, each) => bits | bitsOfSet(setOfCode(each.codePointAt(0) ?? 0)), NO_CHARS);
}

/** Whether `inner` adds nothing, directly before or after `outer`. */
export function covers(outer: Skip, inner: Skip): boolean {
  return hasAll(outer.white, inner.white) && inner.ignores.every((each) => outer.ignores.includes(each));
}

/** The skips of `first` and then those of `second`, without those that add nothing. */
export function followedBy(first: readonly Skip[], second: readonly Skip[]): Skip[] {
  const all = [...first];
  for (const skip of second) {
    if (covers(all.at(-1) ?? NO_SKIP, skip)) continue;
    while (all.length > 0 && covers(skip, all.at(-1) ?? NO_SKIP)) all.pop();
    all.push(skip);
  }
  return all;
}

/** Makes each skip once, so that they can be compared as objects. */
export class Skips {
  readonly all: Skip[] = [NO_SKIP];
  readonly #elements: Elements;

  constructor(elements: Elements) {
    this.#elements = elements;
  }

  of(white: string, ignores: readonly Element[] = []): Skip {
    const skip = { id: this.all.length, white, ignores: [...new Set(ignores)] };
    return this.all.find((each) => covers(each, skip) && covers(skip, each)) ?? (this.all.push(skip), skip);
  }

  /** What `preParse` does: the ignored elements as often as they match, and then white space. */
  before({ white, ignores: ids }: Pick<Element, "white" | "ignores">): Skip[] {
    const ignores = ids.map((id) => this.#elements.at(id));
    const isOneRun = ignores.every((each) => this.#beginsBySkipping(each, white, new Set()));
    return followedBy([], isOneRun ? [this.of(white, ignores)] : [this.of("", ignores), this.of(white)]);
  }

  #beginsBySkipping(element: Element, white: string, seen: Set<Element>, isAsked = true): boolean {
    if (white === "" || (isAsked && element.callsPreParse && hasAll(element.white, white))) return true;
    if (seen.has(element)) return false;
    const children = this.#elements.childrenOf(element);
    const begins = (child: Element | undefined, asks: boolean): boolean =>
      child !== undefined && this.#beginsBySkipping(child, white, new Set([...seen, element]), asks);
    if (element.kind === "MatchFirst" || element.kind === "Or") return children.every((each) => begins(each, true));
    return ["And", "Suppress", "Group", "Forward"].includes(element.kind) && begins(children[0], false);
  }
}
