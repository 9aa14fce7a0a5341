import type { Expression, Node, TreeOf } from "../model/expression.js";

/** An element of `@anyOrder`: what to match each time, how often, and the names and `~` around it. */
export interface Slot<E = Expression> {
  readonly body: E;
  readonly min: number;
  readonly max: number;
  readonly count?: string | undefined;
  /** Whether a suffix gave the bounds. */
  readonly suffixed: boolean;
  /** Outermost first. */
  readonly wrappers: readonly Node<"bind" | "drop", E>[];
}

export function slotOf<E extends Expression>(element: E): Slot<TreeOf<E>>;
export function slotOf(element: Expression): Slot {
  if (element.kind === "bind" || element.kind === "drop") {
    const slot = slotOf(element.body);
    return { ...slot, wrappers: [element, ...slot.wrappers] };
  }
  if (element.kind === "optional") return { body: element.body, min: 0, max: 1, suffixed: true, wrappers: [] };
  if (element.kind === "repeat") return { ...element, suffixed: true, wrappers: [] };
  return { body: element, min: 1, max: 1, suffixed: false, wrappers: [] };
}
