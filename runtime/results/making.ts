import { Layout, type TokenTemplate } from "../cells/layout.js";
import { valueInCells } from "../cells/packing.js";
import { defineNameAccessor } from "./properties.js";
import { fieldsOf, makeList, ParseResults, type NoNames } from "./results.js";

/** The layout for all records with these names. A parser calls this once for each shape, as it loads. */
export function defineLayout<Result>(
  names: readonly string[],
  template?: TokenTemplate,
  lists?: readonly string[],
): Layout<Result> {
  for (const name of names) defineNameAccessor(ParseResults.prototype, name);
  return new Layout(names, true, template, lists);
}

/** A record, which keeps both arrays. `values` follows the layout's names, with `undefined` for one that did not match. */
export function makeRecord<Result>(layout: Layout<Result>, tokens: unknown[], values: unknown[]): Result {
  return new ParseResults(layout, tokens, values) as Result;
}

/** A record whose layout has a template: from its values, or from an array of them if there are more than three. */
export function packRecord<Result>(layout: Layout<Result>, first?: unknown, second?: unknown, third?: unknown): Result {
  return new ParseResults(layout, first, second, third) as Result;
}

/** A dict, which keeps `entries` as its tokens. The last duplicate wins; with `all`, each key holds a list. */
export function makeDict<Result>(entries: { key: string | number; value?: unknown }[], all: boolean): Result {
  if (all) {
    const lists = new Map<string, ParseResults<unknown, NoNames>>();
    for (const { key, value } of entries) {
      const list = lists.get(String(key));
      if (list) list.append(value);
      else lists.set(String(key), makeList([value]));
    }
    const names = [...lists.keys()];
    return new ParseResults(new Layout(names, false, undefined, names), entries, [...lists.values()]) as Result;
  }
  return new ParseResults(Layout.ofEntries(entries), entries, entries.map(valueOfEntry)) as Result;
}

function valueOfEntry(entry: { value?: unknown }): unknown {
  if (!(entry instanceof ParseResults) || !fieldsOf(entry)._layout.template) return entry.value;
  return valueInCells(fieldsOf(entry), fieldsOf(entry)._layout.names.indexOf("value"));
}
