import { defineOwnValue, isParseResults, isPlainObject, type ResultsFields } from "../cells/objects.js";
import { valueInCells } from "../cells/packing.js";

/** Makes the copy of one ParseResults, with the original's children still in it, and lists the containers of those. */
export type ResultsRebuilder = (results: ResultsFields) => [copy: object, ...containers: object[]];

/**
 * A deep copy of `root`, through arrays and plain objects, with each ParseResults rebuilt by `rebuild`.
 * It uses no stack, as a run of operators nests without limit, and copies what is held twice only once.
 */
export function rebuildDeeply(root: unknown, rebuild: ResultsRebuilder): unknown {
  const copies = new Map<unknown, object>();
  const unfinished: object[] = [];
  const copyOf = (value: unknown): unknown => {
    if (typeof value !== "object") return value;
    let copy = copies.get(value);
    if (copy) return copy;
    if (isParseResults(value)) {
      const [rebuilt, ...containers] = rebuild(value);
      copy = rebuilt;
      unfinished.push(...containers);
    } else if (Array.isArray(value)) {
      unfinished.push((copy = value.slice()));
    } else if (isPlainObject(value)) {
      unfinished.push((copy = Object.setPrototypeOf({ ...value }, Object.getPrototypeOf(value)) as object));
    } else {
      return value;
    }
    copies.set(value, copy);
    return copy;
  };
  const result = copyOf(root);
  for (let next = unfinished.pop(); next; next = unfinished.pop()) {
    const container = next as Record<string | number, unknown>;
    for (const key of Array.isArray(next) ? next.keys() : Object.keys(next)) container[key] = copyOf(container[key]);
  }
  return result;
}

/** The plain result of `root`; `unmatched` says whether names that did not match stay as keys. */
export function plainResultOf(root: unknown, unmatched: boolean): unknown {
  return rebuildDeeply(root, (results) => {
    const plain = results._layout.isList ? results._tokens.slice() : {};
    for (const [name, slot] of results._layout.slots) {
      const value = valueInCells(results, slot);
      if (unmatched || value !== undefined) defineOwnValue(plain, name, value);
    }
    return [plain, plain];
  });
}

/** The tokens of `results`, with each ParseResults among them replaced by an array of its tokens, at any depth. */
export function nestedTokenLists(results: ResultsFields): unknown[] {
  const result = results._tokens.slice();
  // Iterating a Map visits what is added meanwhile.
  const lists = new Map<unknown, unknown[]>([[results, result]]);
  for (const list of lists.values()) {
    list.forEach((token, index) => {
      if (!isParseResults(token)) return;
      if (!lists.has(token)) lists.set(token, token._tokens.slice());
      list[index] = lists.get(token);
    });
  }
  return result;
}
