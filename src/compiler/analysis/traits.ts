import { type Expression, type Kind, type ResultKind, type UserCode } from "../model/expression.js";
import { children, resultBuildersOf } from "../model/walk.js";
import type { Equations } from "./fixed-point.js";

/** What an expression may do, in called rules too, as a set of bits. */
export type Traits = number;

/** Runs an action that cannot be dropped. */
export const EFFECTS: Traits = 1;
export const CHANGES_CONTEXT: Traits = 2;
export const READS_CONTEXT: Traits = 4;
export const COMMITS: Traits = 8;
export const RECOVERS: Traits = 16;
export const INDENTS: Traits = 32;
export const NESTS: Traits = 64;

/** Whether the code may read something that changes during a parse, or as an action may change it. */
export function usesContext(code: UserCode): boolean {
  return code.hasEffects || code.mentions.has("$context");
}

export function isEffectful(result: ResultKind): boolean {
  return result.kind === "code" && !result.isInert && (usesContext(result.code) || result.code.mayThrow);
}

function traitsOfResult(result: ResultKind): Traits {
  const mayChange = result.kind === "code" && !result.isInert && usesContext(result.code);
  return (isEffectful(result) ? EFFECTS : 0) | (mayChange ? CHANGES_CONTEXT | READS_CONTEXT : 0);
}

const TRAITS_OF_KINDS: Partial<Record<Kind, Traits>> = {
  commit: COMMITS,
  recover: RECOVERS,
  indented: INDENTS,
  aligned: INDENTS,
  nested: NESTS,
};

function ownTraits(node: Expression): Traits {
  if (node.kind === "mark" && node.mark.role === "values" && node.mark.hasEffect)
    return EFFECTS | CHANGES_CONTEXT | READS_CONTEXT;
  if (node.kind === "condition") return usesContext(node.code) ? READS_CONTEXT : 0;
  return resultBuildersOf(node).reduce(
    (traits, { result }) => traits | traitsOfResult(result),
    TRAITS_OF_KINDS[node.kind] ?? 0,
  );
}

export const TRAITS: Equations<Traits> = {
  bottom: 0,
  derive: (node, of, ofRule) =>
    node.kind === "call" ? ofRule(node.rule) : children(node).reduce((all, child) => all | of(child), ownTraits(node)),
};
