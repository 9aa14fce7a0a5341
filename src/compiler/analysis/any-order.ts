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

export function slotOf(element: Expression): Slot {
  if (element.kind === "bind" || element.kind === "drop") {
    const slot = slotOf(element.body);
    return { ...slot, wrappers: [element, ...slot.wrappers] };
  }
  if (element.kind === "optional") return { body: element.body, min: 0, max: 1, suffixed: true, wrappers: [] };
  if (element.kind === "repeat") return { ...element, suffixed: true, wrappers: [] };
  return { body: element, min: 1, max: 1, suffixed: false, wrappers: [] };
}
