import type { Analysis } from "../../analysis/analysis.js";
import { partsOf, type Type } from "../../analysis/type.js";
import { components } from "../../model/graph.js";

function referencesOf(type: Type): (string | number)[] {
  return type.kind === "alias" ? [type.key] : type.kind === "action" ? [type.id] : partsOf(type).flatMap(referencesOf);
}

/** When the result of each action can be inferred. */
export interface Schedule {
  /** Action ids, in rounds; each round needs only the results of those before it. */
  readonly rounds: readonly (readonly number[])[];
  /** The actions that are given values built from their own results. */
  readonly cyclic: ReadonlySet<number>;
}

/**
 * TypeScript follows one action's result into the next by itself, so a round ends only after a cycle, or where a
 * chain grows so long that following it could exhaust the stack.
 */
export function scheduleActions({ types }: Analysis): Schedule {
  const edges = (node: string | number): (string | number)[] => {
    if (typeof node === "string")
      return referencesOf(types.aliases.get(node)?.definition ?? { kind: "union", members: [] });
    return types.signatures.get(node)?.parameters.flatMap(({ type }) => referencesOf(type)) ?? [];
  };
  const inferred = [...types.signatures]
    .filter(([, { role, returns }]) => role === "action" && !returns)
    .map(([id]) => id);
  const depths = new Map<string | number, number>();
  const cyclic = new Set<number>();
  const rounds: number[][] = [];
  for (const component of components<string | number>(inferred, edges)) {
    const actions = component.filter((node) => typeof node === "number");
    const isCycle = component.length > 1 && actions.length > 0;
    const depth = component.flatMap(edges).reduce((most: number, node) => Math.max(most, depths.get(node) ?? 0), 0);
    const round = Math.floor(depth / LONGEST_CHAIN);
    (rounds[round] ??= []).push(...actions);
    for (const id of isCycle ? actions : []) cyclic.add(id);
    for (const node of component)
      depths.set(node, isCycle ? (round + 1) * LONGEST_CHAIN : depth + Math.min(actions.length, 1));
  }
  return { rounds: rounds.filter((round) => round.length > 0), cyclic };
}

const LONGEST_CHAIN = 40;
