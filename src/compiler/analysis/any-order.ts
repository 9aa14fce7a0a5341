import type { Expression, Node } from "../model/expression.js";

/** An item of `@anyOrder`: what to match each time, how often, and the names and `~` around it. */
export interface Slot {
  readonly body: Expression;
  readonly min: number;
  readonly max: number;
  readonly count?: string | undefined;
  /** Whether a suffix gave the bounds. */
  readonly suffixed: boolean;
  /** Outermost first. */
  readonly wrappers: readonly Node<"bind" | "drop">[];
}

export function slotOf(item: Expression): Slot {
  if (item.kind === "bind" || item.kind === "drop") {
    const slot = slotOf(item.body);
    return { ...slot, wrappers: [item, ...slot.wrappers] };
  }
  if (item.kind === "optional") return { body: item.body, min: 0, max: 1, suffixed: true, wrappers: [] };
  if (item.kind === "repeat") return { ...item, suffixed: true, wrappers: [] };
  return { body: item, min: 1, max: 1, suffixed: false, wrappers: [] };
}
