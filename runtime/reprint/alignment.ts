import { commonSubsequence, type PartElement } from "./elements.js";
import type { OutlineGroup } from "./outline.js";

/** What becomes of an element of the old text: it stays, and has these counterparts in the printed texts. */
export interface KeptElement {
  readonly base: PartElement | undefined;
  readonly fresh: PartElement | undefined;
}

/** How the elements of the old text become those of the new one. */
export interface ElementEdits {
  /** Undefined for one that is deleted. */
  readonly kept: readonly (KeptElement | undefined)[];
  /** By the index of the old element that they go before. */
  readonly inserted: ReadonlyMap<number, readonly PartElement[]>;
}

function insertAt(inserted: Map<number, PartElement[]>, index: number, element: PartElement): void {
  if (!inserted.get(index)?.push(element)) inserted.set(index, [element]);
}

/** Makes the old elements into the fresh ones, keeping those that the two have in common. */
export function editsToward(
  old: readonly PartElement[],
  base: readonly PartElement[],
  fresh: readonly PartElement[],
): ElementEdits {
  const kept = old.map((): KeptElement | undefined => undefined);
  const inserted = new Map<number, PartElement[]>();
  const parts = new Map(
    base.flatMap((each) => (each.kind === "child" || each.kind === "run" ? [[each.key, each]] : [])),
  );
  let next = 0;
  for (const [index, source] of commonSubsequence(
    old.map(({ key }) => key),
    fresh.map(({ key }) => key),
  ).entries()) {
    if (source < 0) insertAt(inserted, next, fresh[index]!);
    else [kept[source], next] = [{ base: parts.get(old[source]!.key), fresh: fresh[index] }, source + 1];
  }
  return { kept, inserted };
}

/** A token's key also says which optional part it is in. */
function keysInUnits(elements: readonly PartElement[]): string[] {
  const names = new Map<OutlineGroup | undefined, string>();
  for (const { kind, key, unit } of elements)
    if (kind !== "token" && unit?.label.role === "round" && !names.has(unit)) names.set(unit, key);
  return elements.map(({ kind, key, unit }) =>
    kind === "token" ? `${names.get(unit) ?? unit?.label.id ?? ""} ${key}` : key,
  );
}

function isInside(element: PartElement, unit: OutlineGroup): boolean {
  return element.first >= unit.first && element.end <= unit.end;
}

/**
 * Does to the old elements what turns `base`, the printer's text for the old value, into `fresh`, its text for the new
 * one. So what the author wrote and the printer would not, such as needless parentheses or another order, stays.
 * Undefined if the old text is too unlike `base` for that.
 */
export function editsAsPrinted(
  old: readonly PartElement[],
  base: readonly PartElement[],
  fresh: readonly PartElement[],
): ElementEdits | undefined {
  const [oldKeys, baseKeys, freshKeys] = [keysInUnits(old), keysInUnits(base), keysInUnits(fresh)];
  const unclaimed = new Map<string, number[]>();
  for (let index = old.length - 1; index >= 0; index--)
    if (!unclaimed.get(oldKeys[index]!)?.push(index)) unclaimed.set(oldKeys[index]!, [index]);
  const oldOfBase = baseKeys.map((key) => unclaimed.get(key)?.pop() ?? -1);
  const baseOfFresh = commonSubsequence(baseKeys, freshKeys);
  const freshOfBase = new Map(baseOfFresh.map((source, index) => [source, fresh[index]]));

  const kept = old.map((): KeptElement | undefined => ({ base: undefined, fresh: undefined }));
  for (const [index, own] of oldOfBase.entries()) {
    if (own >= 0) kept[own] = freshOfBase.has(index) ? { base: base[index], fresh: freshOfBase.get(index) } : undefined;
    else if (base[index]!.kind !== "token") return undefined;
    else if (!freshOfBase.has(index) && !base[index]!.unit) return undefined;
  }
  // What only the author wrote goes with the optional part that it is in.
  const isGone = new Map<OutlineGroup, boolean>();
  for (const [index, { unit }] of old.entries()) {
    if (!unit || !kept[index] || kept[index].base) continue;
    const others = isGone.has(unit)
      ? []
      : old.flatMap((each, at) =>
          isInside(each, unit) && (each.kind !== "token" || kept[at]?.base) ? [kept[at]] : [],
        );
    if (!isGone.has(unit)) isGone.set(unit, others.length > 0 && others.every((each) => !each));
    if (isGone.get(unit)) kept[index] = undefined;
  }

  const inserted = new Map<number, PartElement[]>();
  let last = -1;
  for (const [index, element] of fresh.entries()) {
    const source = baseOfFresh[index]!;
    // The author may have written it already, as parentheses that were not needed.
    const own = source < 0 ? (unclaimed.get(freshKeys[index]!)?.pop() ?? -1) : oldOfBase[source]!;
    if (own >= 0 && kept[own] && (source >= 0 || element.kind === "token")) {
      if (source < 0) kept[own] = { base: undefined, fresh: element };
      last = Math.max(last, own);
    } else if (source < 0) {
      let at =
        last < 0
          ? Math.max(
              kept.findIndex((each) => !each || each.base),
              0,
            )
          : last + 1;
      // It goes after the whole of the unit before it, unless it is in that itself.
      let unit = old[last]?.unit;
      const isOwn = (each: OutlineGroup): boolean =>
        each.label.role === "loop" || (each.label.role === "unit" && isWithinUnit(element, each));
      for (; unit && !isOwn(unit); unit = unit.parent) while (old[at] && isInside(old[at]!, unit)) at++;
      insertAt(inserted, at, element);
    }
  }
  return { kept, inserted };
}

function isWithinUnit(element: PartElement, { label }: OutlineGroup): boolean {
  let unit = element.unit;
  while (unit && unit.label !== label) unit = unit.parent;
  return !!unit;
}
