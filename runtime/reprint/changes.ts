import { isPlainObject } from "../cells/objects.js";
import { isPosition, isSurelyEqual, ownFieldOf, shallowPlainValue, type PrintPositions } from "../writer/values.js";
import { areEqualValues, hashOfValue, ItemMatcher, longestRising } from "./matching.js";
import type { TextOutline } from "./outline.js";
import {
  entriesOfDict,
  innerPartsOf,
  type InnerParts,
  type KeyAndValue,
  type KeyReader,
  type TextPart,
} from "./parts.js";

/** A part of the new value, and what it was. */
export interface ValueChange {
  readonly value: unknown;
  /** Undefined if it is new. */
  readonly old: TextPart | undefined;
  isSame: boolean;
  fields?: Map<string, ValueChange>;
  list?: ListChange;
}

export interface ListChange {
  readonly kind: "array" | "dict" | "dictOfAll";
  readonly olds: readonly TextPart[];
  /** In their new order. */
  readonly items: readonly ValueChange[];
  /** For each, whether it has kept its place among the others. */
  readonly stays: readonly boolean[];
  /** The items that the printer was given for the old value and for the new one, in the order of its text. */
  printedOlds: readonly TextPart[];
  printed: readonly ValueChange[];
}

/** Compares a new value with the one that a text has, from the outside in. It uses no stack. */
export class ValueChanges {
  readonly root: ValueChange;
  readonly #outline: TextOutline;
  readonly #readKey: KeyReader;
  readonly #positions: PrintPositions;
  readonly #noting: PrintPositions;
  /** The parts that have lost their place. One of them may turn up elsewhere. */
  readonly #removed: TextPart[] = [];
  #removedByHash: Map<number, TextPart[]> | undefined;

  /** With `opensAll`, even the parts that are the same count as changed. */
  constructor(
    outline: TextOutline,
    old: unknown,
    value: unknown,
    positions: PrintPositions,
    readKey: KeyReader,
    opensAll: boolean,
  ) {
    const { differing = new Map(), ...plain } = positions;
    [this.#outline, this.#readKey, this.#positions, this.#noting] = [outline, readKey, plain, { ...plain, differing }];
    this.root = { value, old: { value: old, place: outline.root }, isSame: false };
    for (const changes = [this.root]; changes.length > 0;) {
      const change = changes.pop()!;
      this.open(change);
      for (const inner of change.fields?.values() ?? change.list?.items ?? []) {
        if (opensAll && !inner.old?.isShadowed) inner.isSame = false;
        if (inner.old && !inner.isSame) changes.push(inner);
      }
    }
  }

  get hasRemoved(): boolean {
    return this.#removed.length > 0;
  }

  partsOf(part: TextPart): InnerParts {
    return innerPartsOf(this.#outline, part, this.#readKey);
  }

  /** Finds what has become of each part of `change`. */
  open(change: ValueChange): void {
    const { old } = change;
    const value = shallowPlainValue(change.value);
    const parts = old && this.partsOf(old);
    if (!old || !parts) return void (change.isSame ||= !!old && areEqualValues(value, old.value, this.#positions));
    const isReplaced = !change.isSame && this.#isNestedAnew(old, parts, value);
    if (parts.kind === "record" && isPlainObject(value) && !isReplaced)
      change.fields = this.#fieldsOf(change, parts.fields, value);
    else if (parts.kind === "array" && Array.isArray(value) && !isReplaced)
      change.list = this.#itemsOf(change, parts.items, value);
    else if ((parts.kind === "dict" || parts.kind === "dictOfAll") && !isReplaced) {
      const entries = entriesOfDict(value, parts.kind);
      if (entries) change.list = this.#entriesOf(parts.kind, parts.items, entries);
    }
    if (change.fields || change.list) return;
    this.#removed.push(old);
    for (const inner of this.#inside(parts)) this.#removed.push(inner);
  }

  /** Takes a removed part that is equal to `value`, which is new where it stands. One without parts must be an item. */
  takeRemoved(value: unknown, isItem: boolean): TextPart | undefined {
    return this.#removedLike(value, isItem)?.pop();
  }

  /** Whether `takeRemoved` would find `value`, or a part not far inside it. */
  holdsRemoved(value: unknown, isItem: boolean, depth = 0): boolean {
    if (this.#removedLike(value, isItem)) return true;
    const plain = shallowPlainValue(value);
    if (typeof plain !== "object" || plain === null || depth > 4) return false;
    return Object.values(plain).some((part) => this.holdsRemoved(part, Array.isArray(plain), depth + 1));
  }

  #removedLike(value: unknown, isItem: boolean): TextPart[] | undefined {
    if (!this.hasRemoved || (typeof value !== "object" && !isItem)) return undefined;
    if (!this.#removedByHash) {
      this.#removedByHash = new Map();
      for (const part of this.#removed.reverse()) {
        const { place } = part;
        if (
          !place ||
          place.first === place.end ||
          part.isShadowed ||
          (typeof part.value !== "object" && place.index < 0)
        )
          continue;
        const hash = hashOfValue(part.value, this.#positions);
        if (!this.#removedByHash.get(hash)?.push(part)) this.#removedByHash.set(hash, [part]);
      }
    }
    const equals = this.#removedByHash.get(hashOfValue(value, this.#positions));
    return equals?.[0] && areEqualValues(value, equals.at(-1)?.value, this.#positions) ? equals : undefined;
  }

  /** The parts in `parts`, with the items of a list in place of it. */
  #inside(parts: NonNullable<InnerParts>): readonly TextPart[] {
    if (parts.kind !== "record") return parts.items;
    return [...parts.fields.values()].flatMap((field) => {
      const inner = Array.isArray(shallowPlainValue(field.value)) ? this.partsOf(field) : undefined;
      return inner?.kind === "array" ? inner.items : [field];
    });
  }

  /** Whether the old part has been put inside a new one, or replaced by one of its own parts. */
  #isNestedAnew(old: TextPart, parts: NonNullable<InnerParts>, value: unknown): boolean {
    if (
      typeof value !== "object" ||
      value === null ||
      !old.place ||
      (parts.kind !== "record" && parts.items.length === 0)
    )
      return false;
    const near = (whole: unknown): unknown[] => {
      const fields = Object.values(shallowPlainValue(whole) as object);
      return fields.length > 16
        ? []
        : fields.flatMap((each) => (Array.isArray(each) && each.length <= 16 ? [each, ...each] : [each]));
    };
    const isEqual = (given: unknown, parsed: unknown): boolean => isSurelyEqual(given, parsed, this.#positions, 900);
    return near(value).some((each) => isEqual(each, old.value)) || near(old.value).some((each) => isEqual(value, each));
  }

  #isSame(value: unknown, old: unknown): boolean {
    const isKnownToDiffer = value !== undefined && this.#noting.differing?.get(old) === value;
    return !isKnownToDiffer && isSurelyEqual(value, old, this.#noting, 0);
  }

  #fieldsOf(
    change: ValueChange,
    olds: ReadonlyMap<string, TextPart>,
    record: Record<string, unknown>,
  ): Map<string, ValueChange> {
    const parsed = shallowPlainValue(change.old?.value) as object;
    const fields = new Map<string, ValueChange>();
    for (const name of new Set([...olds.keys(), ...Object.keys(record)])) {
      const [value, before] = [ownFieldOf(record, name), olds.get(name)];
      const isSame = change.isSame || isPosition(parsed, name, this.#positions) || this.#isSame(value, before?.value);
      const isSwapped =
        !isSame &&
        typeof value === "object" &&
        [...olds].some(
          ([other, part]) =>
            other !== name &&
            !!part.place &&
            !this.#isSame(ownFieldOf(record, other), part.value) &&
            isSurelyEqual(value, part.value, this.#positions, 900),
        );
      const isKept = isSame || (value !== undefined && before?.value !== undefined && !isSwapped);
      if (!isKept && before?.place) this.#removed.push(before);
      fields.set(name, { value, old: isKept ? before : undefined, isSame });
    }
    return fields;
  }

  #itemsOf(change: ValueChange, olds: readonly TextPart[], values: readonly unknown[]): ListChange {
    const matcher = new ItemMatcher(
      olds.map(({ value }) => value),
      Array.from(values),
      this.#noting,
    );
    if (change.isSame) olds.forEach((_old, index) => matcher.pair(index, index, true));
    else {
      matcher.pairInPlace();
      matcher.pairEqual();
      matcher.pairSimilar();
      matcher.pairByPosition();
    }
    const items = matcher.sources.map((source, index) => ({
      value: values[index],
      old: olds[source],
      isSame: matcher.isSame[index]!,
    }));
    return this.#listOf("array", olds, items);
  }

  /** Entries keep the order of the text, which is no part of a dict's value. A new one follows the key before it. */
  #entriesOf(kind: "dict" | "dictOfAll", olds: readonly TextPart[], entries: readonly KeyAndValue[]): ListChange {
    const keyOf = (index: number): string => (olds[index]?.value as KeyAndValue).key;
    const matcher = new ItemMatcher(
      olds.map(({ value }) => value),
      entries,
      this.#noting,
    );
    const byKey = new Map<string, number[]>();
    for (let index = olds.length - 1; index >= 0; index--)
      if (!olds[index]?.isShadowed && !byKey.get(keyOf(index))?.push(index)) byKey.set(keyOf(index), [index]);
    for (let from = 0, to = 1; from < entries.length; from = to++) {
      while (entries[to]?.key === entries[from]?.key) to++;
      const sources = byKey.get(entries[from]!.key)?.reverse() ?? [];
      const own =
        sources.length > 1 || to > from + 1
          ? new ItemMatcher(
              sources.map((each) => olds[each]?.value),
              entries.slice(from, to),
              this.#noting,
            )
          : undefined;
      own?.pairInPlace();
      own?.pairEqual();
      own?.pairByPosition();
      const stays = own && longestRising(own.sources);
      for (let index = from; index < to; index++) {
        const source = own ? (stays?.[index - from] ? sources[own.sources[index - from]!] : undefined) : sources[0];
        if (source !== undefined)
          matcher.pair(index, source, this.#isSame(entries[index]?.value, (olds[source]?.value as KeyAndValue).value));
      }
    }
    // A key that has been renamed has the value, or else the place, of one that is gone.
    const keys = new Set(entries.map(({ key }) => key));
    const isGone = (source: number): boolean => !keys.has(keyOf(source)) && !olds[source]?.isShadowed;
    if (kind === "dict" && matcher.sources.includes(-1)) {
      olds.forEach((_old, source) => isGone(source) || matcher.reserve(source));
      matcher.pairSimilar();
      matcher.pairByPosition();
    }

    const after = new Map<number, ValueChange[]>();
    const kept = new Map<number, ValueChange>();
    let anchor = -1;
    for (const [index, value] of entries.entries()) {
      const source = matcher.sources[index]!;
      const change = { value, old: olds[source], isSame: matcher.isSame[index]! };
      // An object lists keys such as "1" first, wherever they were added.
      const isIndex = kind === "dict" && /^\d+$/.test(value.key);
      if (source >= 0) kept.set(source, change);
      else if (!after.get(isIndex ? olds.length - 1 : anchor)?.push(change))
        after.set(isIndex ? olds.length - 1 : anchor, [change]);
      if (source >= 0 && !isIndex)
        anchor =
          index === entries.length - 1 || entries[index + 1]?.key === value.key ? source : Math.max(anchor, source);
    }
    const items = after.get(-1) ?? [];
    for (const [source, old] of olds.entries()) {
      const change =
        old.isShadowed && keys.has(keyOf(source)) ? { value: old.value, old, isSame: true } : kept.get(source);
      if (change) items.push(change);
      for (const each of after.get(source) ?? []) items.push(each);
    }
    return this.#listOf(kind, olds, items);
  }

  #listOf(kind: ListChange["kind"], olds: readonly TextPart[], items: readonly ValueChange[]): ListChange {
    const sources = items.map(({ old }) => old?.place?.index ?? -1);
    const isKept = new Uint8Array(olds.length);
    for (const source of sources) if (source >= 0) isKept[source] = 1;
    olds.forEach((old, index) => isKept[index] || this.#removed.push(old));
    return { kind, olds, items, stays: longestRising(sources), printedOlds: olds, printed: items };
  }
}
