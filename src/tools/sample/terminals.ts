import type { AST } from "@eslint-community/regexpp";
import type { CharSet } from "refa";
import { charClass } from "../../compiler/model/char-class.js";
import type { SourceNode } from "../../compiler/model/expression.js";
import { patternOf, setOfElement } from "../../compiler/model/regex.js";
import type { Random } from "./random.js";

const TRIES = 30;
const SURROGATES = { min: 0xd800, max: 0xdfff };

/** Most characters are ones that read well, and some are ones that often expose bugs. */
const POOLS = [
  { weight: 60, set: charClass("[a-z0-9]").set },
  { weight: 34, set: charClass("[ -~]").set },
  { weight: 2, set: charClass("[\\t\\n]").set },
  { weight: 4, set: charClass("[éßøλЖ中한𝒳😀]").set },
];

/** Makes up text for classes, regexes and caseless literals. */
export class Terminals {
  readonly #random: Random;
  readonly #pools = new WeakMap<CharSet, { weight: number; set: CharSet }[]>();
  readonly #sets = new Map<SourceNode<"regex">, Map<AST.Element, CharSet | undefined>>();

  constructor(random: Random) {
    this.#random = random;
  }

  literal({ text, caseless }: SourceNode<"literal">): string {
    if (!caseless) return text;
    // Beyond ASCII, a change of case is not always undone by simple folding.
    const upper = text.replace(/[a-z]/g, (letter) => letter.toUpperCase());
    return this.#random.pick([text, text, upper, text.replace(/[A-Z]/g, (letter) => letter.toLowerCase())]);
  }

  run({ class: { set }, min, max }: SourceNode<"chars">): string {
    return Array.from({ length: this.#length(min, max) }, () => this.#character(set)).join("");
  }

  /** Lookarounds are met by trying again; one that looks beyond the token is left to the parser's check. */
  regex(node: SourceNode<"regex">): { text: string; groups: Record<string, string | undefined> } {
    const regex = new RegExp(node.source, `${node.flags}uy`);
    let text = "";
    for (let tries = 0; tries < TRIES; tries++) {
      text = this.#alternatives(patternOf(node), node, new Map());
      regex.lastIndex = 0;
      const match = regex.exec(text);
      if (match?.[0] === text) return { text, groups: match.groups ?? {} };
    }
    return { text, groups: {} };
  }

  #alternatives(
    group: { alternatives: AST.Alternative[] },
    node: SourceNode<"regex">,
    captured: Map<unknown, string>,
  ): string {
    const sets = this.#sets.get(node) ?? new Map<AST.Element, CharSet | undefined>();
    this.#sets.set(node, sets);
    const write = (element: AST.Element): string => {
      if (element.type === "Character" && !node.flags.includes("i")) return String.fromCodePoint(element.value);
      if (!sets.has(element)) sets.set(element, setOfElement(element, node.flags));
      const set = sets.get(element);
      if (set) return this.#character(set);
      if (element.type === "Backreference") return captured.get(element.resolved) ?? "";
      if (element.type === "Quantifier") {
        const { min, max, element: body } = element;
        const length = "alternatives" in body ? this.#random.count(min, max, 0.5) : this.#length(min, max);
        return Array.from({ length }, () => write(body)).join("");
      }
      if (element.type !== "Group" && element.type !== "CapturingGroup") return "";
      const text = this.#alternatives(element, node, captured);
      captured.set(element, text);
      return text;
    };
    return this.#random.pick(group.alternatives).elements.map(write).join("");
  }

  #length(min: number, max: number): number {
    return max - min < 4 ? min + this.#random.below(max - min + 1) : this.#random.count(min, max, 0.7);
  }

  #character(set: CharSet): string {
    const pools = this.#pools.get(set) ?? poolsOf(set);
    this.#pools.set(set, pools);
    let share = this.#random.fraction() * pools.reduce((sum, { weight }) => sum + weight, 0);
    const pool = pools.find(({ weight }) => (share -= weight) < 0)?.set ?? set;
    let index = this.#random.below(pool.size);
    for (const { min, max } of pool.ranges) {
      if (index <= max - min) return String.fromCodePoint(min + index);
      index -= max - min + 1;
    }
    return "";
  }
}

function poolsOf(set: CharSet): { weight: number; set: CharSet }[] {
  const pools = POOLS.map(({ weight, set: pool }) => ({ weight, set: set.intersect(pool) }));
  const usable = pools.filter((pool) => !pool.set.isEmpty);
  const whole = set.without(SURROGATES);
  // Without ASCII, draw from the whole set: the last pool has too few characters to represent it.
  const hasAscii = pools.slice(0, -1).some((pool) => !pool.set.isEmpty);
  return hasAscii ? usable : [{ weight: 1, set: whole.isEmpty ? set : whole }];
}
