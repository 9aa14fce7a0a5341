import { defineOwnValue, isPlainObject } from "../cells/objects.js";
import { quotingOf } from "../writer/spellings.js";
import type { QuotingGuide } from "../writer/trail.js";
import { ownFieldOf, shallowPlainValue } from "../writer/values.js";
import { OUTLINE_TRAITS } from "./cells.js";
import type { ListChange, ValueChange, ValueChanges } from "./changes.js";
import type { TextOutline } from "./outline.js";
import type { KeyAndValue, TextPart } from "./parts.js";

/** A part whose text is no longer than this is printed whole. Of a longer list, only a few unchanged items are. */
const LONGEST_WHOLE_PART = 2000;
const UNCHANGED_ITEMS_PRINTED = 3;

/** A part of the old value and of the new one, as the printer is to see them. */
type Excerpt = readonly [old: unknown, value: unknown];

/**
 * The old and the new value without most of what has not changed, so that printing them costs little. It also finds the
 * quoting that each changed or new token should have.
 */
export class ValueExcerpts {
  readonly old: unknown;
  readonly value: unknown;
  readonly #outline: TextOutline;
  readonly #changes: ValueChanges;
  readonly #longest: number;
  readonly #quotings = new Map<unknown, Map<string | number, string>>();

  constructor(outline: TextOutline, changes: ValueChanges, mayShorten: boolean) {
    [this.#outline, this.#changes, this.#longest] = [outline, changes, mayShorten ? LONGEST_WHOLE_PART : Infinity];
    // Parents first, and then built from the last to the first.
    const order = [changes.root];
    for (const change of order) for (const inner of this.#choose(change)) order.push(inner);
    const built = new Map<ValueChange, Excerpt>();
    for (const change of order.reverse())
      built.set(
        change,
        this.#build(change, (inner) => built.get(inner)!),
      );
    [this.old, this.value] = built.get(changes.root)!;
    this.#guide(undefined, "", this.value, changes.root);
  }

  readonly guide: QuotingGuide = (holder, key) => this.#quotings.get(holder)?.get(key);

  #lengthOf({ place, items }: TextPart): number {
    return this.#outline.lengthOf(place ?? { first: items?.[0]?.first ?? 0, end: items?.at(-1)?.end ?? 0 });
  }

  /** The parts of `change` that are printed. */
  #choose(change: ValueChange): Iterable<ValueChange> {
    const isLong = !!change.old && this.#lengthOf(change.old) > this.#longest;
    if (change.isSame && isLong && !change.fields && !change.list) this.#changes.open(change);
    const { list, fields } = change;
    if (!list) return fields?.values() ?? [];
    let room = isLong ? UNCHANGED_ITEMS_PRINTED : Infinity;
    list.printed = list.items.filter(({ isSame, old }) => !old?.isShadowed && (!isSame || room-- > 0));
    const isWhole = room >= 0;
    const isKept = new Uint8Array(list.olds.length);
    const isPrinted = new Uint8Array(list.olds.length);
    for (const { old } of list.items) if (old?.place) isKept[old.place.index] = 1;
    for (const { old } of list.printed) if (old?.place) isPrinted[old.place.index] = 1;
    room = UNCHANGED_ITEMS_PRINTED;
    list.printedOlds = list.olds.filter(
      (old, index) => !old.isShadowed && (isWhole || isPrinted[index] || (!isKept[index] && room-- > 0)),
    );
    return list.printed;
  }

  #build({ value, old, fields, list }: ValueChange, excerptOf: (inner: ValueChange) => Excerpt): Excerpt {
    if (list) return this.#buildList(list, excerptOf);
    if (!fields) return [old?.value, value];
    const [before, after] = [{}, {}];
    const parsed = shallowPlainValue(old?.value) as object;
    for (const [name, field] of fields) {
      const [was, is] = excerptOf(field);
      defineOwnValue(before, name, field.old ? was : ownFieldOf(parsed, name));
      defineOwnValue(after, name, is);
      this.#guide(after, name, is, field);
    }
    return [before, after];
  }

  #buildList(list: ListChange, excerptOf: (inner: ValueChange) => Excerpt): Excerpt {
    const was = new Map(list.printed.map((each) => [each.old, excerptOf(each)[0]]));
    const olds = list.printedOlds.map((each) => (was.has(each) ? was.get(each) : each.value));
    const values = list.printed.map((each) => excerptOf(each)[1]);
    const { kind, printed } = list;
    let model = list.olds[0];
    if (kind === "array") {
      for (const [index, change] of printed.entries())
        this.#guide(values, index, values[index], change, (model = change.old ?? model));
      return [olds, values];
    }
    const [before, after] = [dictOfEntries(olds, kind), dictOfEntries(values, kind)];
    for (const [index, change] of printed.entries()) {
      const entry = values[index] as KeyAndValue;
      this.#guideEntry(
        after.dict,
        entry,
        after.counts[index]!,
        change.isSame ? undefined : (model = change.old ?? model),
        0,
      );
    }
    list.printedOlds = before.order.map((index) => list.printedOlds[index]!);
    list.printed = after.order.map((index) => printed[index]!);
    return [before.dict, after.dict];
  }

  /** A changed token keeps its quoting, and a new item takes that of its `model`. */
  #guide(holder: unknown, key: string | number, value: unknown, change: ValueChange, model?: TextPart): void {
    if (!change.isSame && !change.fields && !change.list) this.#quoteLike(holder, key, value, change.old ?? model, 0);
  }

  #guideEntry(dict: object, entry: KeyAndValue, count: number, model: TextPart | undefined, depth: number): void {
    const parts = model && this.#changes.partsOf(model);
    for (const name of ["key", "value"] as const)
      if (parts?.kind === "record")
        this.#quoteLike(dict, `${name} ${count} ${entry.key}`, entry[name], parts.fields.get(name), depth);
  }

  #quoteLike(
    holder: unknown,
    key: string | number,
    original: unknown,
    model: TextPart | undefined,
    depth: number,
  ): void {
    const value = shallowPlainValue(original);
    if (!model || depth > 8) return;
    if (typeof value !== "object") {
      const { first = 0, end = 0 } = model.place ?? {};
      const token = this.#outline.traits.subarray(first, end).findIndex((traits) => !!(traits & OUTLINE_TRAITS.value));
      if (token < 0 || typeof value !== typeof model.value) return;
      if (!this.#quotings.has(holder)) this.#quotings.set(holder, new Map());
      return void this.#quotings.get(holder)?.set(key, quotingOf(this.#outline.token(first + token)));
    }
    const parts = this.#changes.partsOf(model);
    if (parts?.kind === "array" && Array.isArray(value))
      value.forEach((item, index) =>
        this.#quoteLike(value, index, item, parts.items[index] ?? parts.items.at(-1), depth + 1),
      );
    if (!parts || !isPlainObject(value) || this.#quotings.has(value)) return;
    for (const [name, field] of Object.entries(value)) {
      if (parts.kind === "record") this.#quoteLike(value, name, field, parts.fields.get(name), depth + 1);
      else if (parts.kind === "dict")
        this.#guideEntry(value, { key: name, value: field }, 0, parts.items[0], depth + 1);
    }
  }
}

/** `order` has the indexes of the entries as a printer meets them, and `counts` how many with its key came before each. */
function dictOfEntries(
  entries: readonly unknown[],
  kind: "dict" | "dictOfAll",
): { dict: object; order: number[]; counts: number[] } {
  const [dict, indexes] = [{}, new Map<string, number[]>()];
  const counts = (entries as readonly KeyAndValue[]).map(({ key, value }, index) => {
    if (!indexes.has(key)) {
      indexes.set(key, []);
      defineOwnValue(dict, key, kind === "dict" ? value : []);
    }
    if (kind === "dictOfAll") (ownFieldOf(dict, key) as unknown[]).push(value);
    return indexes.get(key)!.push(index) - 1;
  });
  return { dict, order: Object.keys(dict).flatMap((key) => indexes.get(key) ?? []), counts };
}
