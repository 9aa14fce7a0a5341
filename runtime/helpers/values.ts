import type { ParserState } from "../core/state.js";

/** Unlike `push(...items)`, this takes any number. */
export function pushAll<Item>(target: Item[], items: readonly Item[]): void {
  for (const item of items) target.push(item);
}

/** `items` and then `item`. Engines reserve room for 16 more at the first `push`, and for none in a literal. */
export function append<Item>(items: Item[], item: Item): Item[] {
  const { length } = items;
  if (length === 0) return [item];
  if (length === 1) return [items[0] as Item, item];
  if (length === 2) return [items[0] as Item, items[1] as Item, item];
  items.push(item);
  return items;
}

/** `items` and then `more`, either of which it may return. */
export function appendAll<Item>(items: Item[], more: Item[]): Item[] {
  if (items.length === 0) return more;
  pushAll(items, more);
  return items;
}

/** Sets an own property, whatever its name. */
export function putEntry<Value>(dict: { [key: string]: Value }, key: string | number, value: Value): void {
  if (key !== "__proto__") dict[key] = value;
  else Object.defineProperty(dict, key, { value, writable: true, enumerable: true, configurable: true });
}

export function addEntry<Value>(dict: { [key: string]: Value[] }, key: string | number, value: Value): void {
  if (Object.hasOwn(dict, key)) dict[key]?.push(value);
  else putEntry(dict, key, [value]);
}

/** Notes that the first token after `from` begins at `to`, for grammars in which only matching can tell. */
export function markToken(state: ParserState, from: number, to: number): void {
  ((state.tables[0] ??= new Int32Array(state.text.length + 1)) as Int32Array)[from] = to;
}

/** Where the first token of the match from `from` to `end` begins. */
export function markedToken(state: ParserState, from: number, end: number): number {
  return Math.min(Math.max((state.tables[0] as Int32Array | undefined)?.[from] ?? 0, from), end);
}

export type ItemOf<Items> = Items extends Iterable<infer Item> ? Item : object extends Items ? unknown : never;

/** An item of a tree that a parser writes as numbers: the index of its first cell. */
export type SyntaxIndex = number;
