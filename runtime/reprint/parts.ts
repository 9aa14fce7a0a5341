import { isPlainObject } from "../cells/objects.js";
import { ownFieldOf, shallowPlainValue } from "../writer/values.js";
import type { OutlinePlace, TextOutline } from "./outline.js";

/** A part of a value, and where it stands in the text. */
export interface TextPart {
  readonly value: unknown;
  /** Undefined if it has no tokens of its own. */
  readonly place: OutlinePlace | undefined;
  /** Set for a list whose items stand directly in its record. */
  readonly items?: readonly OutlinePlace[] | undefined;
  /** The part that it is an item of, or whose list it is one of. */
  readonly holder?: OutlinePlace | undefined;
  /** It is an entry of a dict, and a later one has the same key. */
  readonly isShadowed?: boolean;
}

/** A member of a dict as a record. */
export interface KeyAndValue {
  readonly key: string;
  readonly value: unknown;
}

/** The items of an array, or the entries of a dict, or the fields of a record. None for a value that is one whole. */
export type InnerParts =
  | { readonly kind: "array" | "dict" | "dictOfAll"; readonly items: readonly TextPart[] }
  | { readonly kind: "record"; readonly fields: ReadonlyMap<string, TextPart> }
  | undefined;

/** Gives the key that stands at a place. */
export type KeyReader = (outline: TextOutline, key: OutlinePlace) => unknown;

/** Undefined if `dict` is not one of that kind. */
export function entriesOfDict(dict: unknown, kind: "dict" | "dictOfAll"): KeyAndValue[] | undefined {
  if (!isPlainObject(dict)) return undefined;
  const entries: KeyAndValue[] = [];
  for (const key of Object.keys(dict)) {
    const values = kind === "dict" ? [dict[key]] : shallowPlainValue(dict[key]);
    if (!Array.isArray(values)) return undefined;
    for (const value of values) entries.push({ key, value });
  }
  return entries;
}

export function innerPartsOf(outline: TextOutline, part: TextPart, readKey: KeyReader): InnerParts {
  const value = shallowPlainValue(part.value);
  const { place } = part;
  const contents = place && outline.contentsOf(place);
  const places = part.items ?? contents?.lists.get("") ?? [];
  const holder = place ?? part.holder;
  if (Array.isArray(value)) {
    if (places.length !== value.length) return undefined;
    return { kind: "array", items: places.map((each, index) => ({ value: value[index], place: each, holder })) };
  }
  if (!contents || !isPlainObject(value)) return undefined;
  if (contents.dict) {
    const items = entryParts(outline, value, contents.dict, places, holder, readKey);
    return items && { kind: contents.dict, items };
  }
  const fieldOf = (name: string): TextPart => {
    const own = contents.fields.get(name);
    const field = ownFieldOf(value, name);
    const isList = !own && Array.isArray(shallowPlainValue(field));
    return { value: field, place: own, items: isList ? (contents.lists.get(name) ?? []) : undefined, holder: place };
  };
  return { kind: "record", fields: new Map(Object.keys(value).map((name) => [name, fieldOf(name)])) };
}

/** The entries in the order of the text. An object has them so, unless keys repeat or look like indexes. */
function entryParts(
  outline: TextOutline,
  dict: Record<string, unknown>,
  kind: "dict" | "dictOfAll",
  places: readonly OutlinePlace[],
  holder: OutlinePlace | undefined,
  readKey: KeyReader,
): TextPart[] | undefined {
  const entries = entriesOfDict(dict, kind) ?? [];
  const isPlain = entries.length === places.length && entries.length === Object.keys(dict).length;
  if (isPlain && !/^\d+$/.test(entries[0]?.key ?? ""))
    return places.map((place, index) => ({ value: entries[index], place, holder }));

  const keys = places.map((place) => {
    const key = outline.contentsOf(place).fields.get("key");
    return key?.label?.read && String(readKey(outline, key));
  });
  if (keys.some((key) => key === undefined || !Object.hasOwn(dict, key))) return undefined;
  const last = new Map(keys.map((key, index) => [key, index]));
  const counts = new Map<string, number>();
  return places.map((place, index) => {
    const key = keys[index] ?? "";
    const count = counts.get(key) ?? 0;
    counts.set(key, count + 1);
    const value = kind === "dict" ? dict[key] : (shallowPlainValue(dict[key]) as unknown[])[count];
    return { value: { key, value }, place, holder, isShadowed: kind === "dict" && last.get(key) !== index };
  });
}
