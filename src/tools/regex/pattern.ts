import type { CharSet } from "refa";
import { classOfSet } from "../../compiler/model/char-class.js";

/**
 * A regex as a tree. It has PEG semantics (no backtracking into a match) until `preventBacktracking` has rewritten it.
 */
export type Pattern =
  | { readonly kind: "set"; readonly set: CharSet; readonly source: string }
  | { readonly kind: "all"; readonly parts: readonly Pattern[] }
  | { readonly kind: "any"; readonly parts: readonly Pattern[] }
  | {
      readonly kind: "loop";
      readonly body: Pattern;
      readonly min: number;
      readonly max: number;
      readonly lazy?: boolean;
    }
  | { readonly kind: "look"; readonly body: Pattern; readonly negative: boolean; readonly behind?: boolean }
  | { readonly kind: "edge"; readonly source: "^" | "$" | "\\b" | "\\B" }
  /** A regex from the grammar: it backtracks inside, but its first match is final. */
  | { readonly kind: "regex"; readonly body: Pattern }
  | { readonly kind: "atomic"; readonly body: Pattern }
  /** A reference has the `key` of its capture. */
  | { readonly kind: "capture"; readonly key: unknown; readonly body: Pattern }
  | { readonly kind: "reference"; readonly key: unknown };

/** Says why an expression cannot be written as a regex. */
export class NoRegex extends Error {}

export const EMPTY: Pattern = { kind: "all", parts: [] };
export const END: Pattern = { kind: "edge", source: "$" };

export function oneOf(set: CharSet, source?: string): Pattern {
  return { kind: "set", set, source: source ?? sourceOf(set) };
}

function sourceOf(set: CharSet): string {
  const { source } = classOfSet(set);
  if (set.size !== 1) return source;
  const character = source.slice(1, -1);
  return character === "\\-" ? "-" : character.replace(/^[$.*+?(){}|]$/, "\\$&");
}

export function all(...patterns: Pattern[]): Pattern {
  const parts = patterns.flatMap(partsOf);
  return parts.length === 1 && parts[0] ? parts[0] : { kind: "all", parts };
}

export function any(...patterns: Pattern[]): Pattern {
  const parts = patterns.flatMap((part) => (part.kind === "any" ? part.parts : [part]));
  return parts.length === 1 && parts[0] ? parts[0] : { kind: "any", parts };
}

export function not(body: Pattern, behind = false): Pattern {
  return { kind: "look", body, negative: true, behind };
}

export function partsOf(pattern: Pattern): readonly Pattern[] {
  return pattern.kind === "all" ? pattern.parts : [pattern];
}

export function canBeEmpty(pattern: Pattern): boolean {
  switch (pattern.kind) {
    case "set":
      return false;
    case "all":
      return pattern.parts.every(canBeEmpty);
    case "any":
      return pattern.parts.some(canBeEmpty);
    case "loop":
      return pattern.min === 0 || canBeEmpty(pattern.body);
    case "look":
    case "edge":
    case "reference":
      return true;
    case "regex":
    case "atomic":
    case "capture":
      return canBeEmpty(pattern.body);
  }
}

export function alwaysMatches(pattern: Pattern): boolean {
  switch (pattern.kind) {
    case "all":
      return pattern.parts.every(alwaysMatches);
    case "any":
      return pattern.parts.some(alwaysMatches);
    case "loop":
      return pattern.min === 0 || alwaysMatches(pattern.body);
    case "regex":
      return alwaysMatches(pattern.body);
    case "set":
    case "look":
    case "edge":
    case "atomic":
    case "capture":
    case "reference":
      return false;
  }
}
