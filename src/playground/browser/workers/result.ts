import type { SyntaxItem } from "../../../../runtime/editor/tree.js";
import type { Tracer } from "../../../../runtime/trace/trace.js";
import { leftOut, MOST_DEPTH, MOST_ROWS, quoted, type Range, type Row } from "./outline.js";

// A value has no position of its own. The trace tells which match of a rule yielded it, and the tree where names stand.

/** What each match of a rule yielded. */
export class Yields implements Tracer {
  readonly #values = new Map<string, unknown[]>();

  enter(): void {}

  leave(rule: string, _at: number, end: number, value?: unknown): void {
    if (value === undefined || this.#values.size > 20 * MOST_ROWS) return;
    // A tree has the rule's name alone.
    const key = `${end} ${rule.replace(/<.*|~\d+$|^base\./g, "")}`;
    (this.#values.get(key) ?? this.#values.set(key, []).get(key))?.push(value);
  }

  of({ rule, end }: SyntaxItem): readonly unknown[] {
    return this.#values.get(`${end} ${rule}`) ?? [];
  }
}

const childrenOf = (item: SyntaxItem): SyntaxItem[] => (item.kind === "rule" ? item.children : []);

/** `items` and what is in them, in the order of the text. It does not go into those that `isEnd` picks. */
function within(items: readonly SyntaxItem[], isEnd?: (item: SyntaxItem) => boolean): SyntaxItem[] {
  const found: SyntaxItem[] = [];
  const open = items.toReversed();
  for (let item = open.pop(); item; item = open.pop()) {
    if (item.kind === "rule" || item.kind === "token") found.push(item);
    if (!isEnd?.(item)) for (const child of childrenOf(item).toReversed()) open.push(child);
  }
  return found;
}

function spanning(ranges: readonly (Range | undefined)[]): Range | undefined {
  return ranges.reduce(
    (all, each) =>
      all && each ? { start: Math.min(all.start, each.start), end: Math.max(all.end, each.end) } : (all ?? each),
    undefined,
  );
}

/** The members of a value, or undefined if it is shown whole. */
function entriesOf(value: unknown): [string | undefined, unknown][] | undefined {
  if (typeof value !== "object" || value === null || value instanceof Date || value instanceof RegExp) return undefined;
  if (value instanceof Map) return [...value].map(([key, each]) => [String(key), each]);
  const isList = Array.isArray(value) || value instanceof Set;
  return isList
    ? Array.from(value as Iterable<unknown>, (each) => [undefined, each])
    : Object.entries(value).filter(([, each]) => each !== undefined);
}

export class ResultRows {
  readonly #text: string;
  readonly #yields: Yields;
  #left = MOST_ROWS;

  constructor(text: string, yields: Yields) {
    this.#text = text;
    this.#yields = yields;
  }

  /** `items` are the part of the tree that made `value`; none if that is not known. */
  rowOf(given: unknown, items: readonly SyntaxItem[], depth = 0): Row {
    if (this.#left-- <= 0 || depth > MOST_DEPTH) return leftOut();
    // A `ParseResults` is shown as its JSON.
    const { toJSON } = Object(given) as { toJSON?: unknown };
    const value: unknown = typeof toJSON === "function" && !(given instanceof Date) ? toJSON.call(given) : given;
    const entries = entriesOf(value);
    const range = spanning(items.map(({ start, end }) => ({ start, end })));
    if (!entries)
      return {
        kind: value === null ? "null" : typeof value,
        text: typeof value === "string" ? quoted(value, 2000) : String(value),
        range,
      };

    const isList = Array.isArray(value) || value instanceof Set;
    const find = this.#finder(items, isList ? entries.length : undefined);
    const children: Row[] = [];
    for (const [key, each] of entries.slice(0, Math.max(this.#left, 0) + 1)) {
      const row = this.rowOf(each, find(key, each), depth + 1);
      children.push({ ...row, key, range: row.range ?? range });
    }
    return { kind: isList ? "array" : "object", text: isList ? "[]" : "{}", range, children };
  }

  /** Finds the items for each member of what `items` made. The members of a list, which has a `length`, come in order. */
  #finder(
    items: readonly SyntaxItem[],
    length: number | undefined,
  ): (key: string | undefined, value: unknown) => SyntaxItem[] {
    const inside = items.length === 1 && items[0]?.kind === "rule" ? items.flatMap(childrenOf) : items;
    const byName = new Map<unknown, SyntaxItem[]>();
    for (const item of within(inside, ({ name }) => name !== undefined).toReversed()) {
      if (item.name !== undefined) (byName.get(item.name) ?? byName.set(item.name, []).get(item.name))?.push(item);
    }
    // An item that is the whole list has no name of its own, or yielded an array.
    const areMembers =
      items.length > 1 || items.every((each) => each.name !== undefined && !this.#yields.of(each).some(Array.isArray));
    const oneEach = [areMembers ? items : [], inside.filter(({ kind }) => kind === "rule")].find(
      (each) => each.length === length,
    );
    let byValue: Map<unknown, SyntaxItem[]> | undefined;
    let [index, from] = [0, 0];

    const take = (candidates: SyntaxItem[] = []): SyntaxItem[] => {
      while (length !== undefined && (candidates.at(-1)?.start ?? Infinity) < from) candidates.pop();
      const item = candidates.pop();
      from = item?.end ?? from;
      return item ? [item] : [];
    };
    const yielding = (value: unknown): SyntaxItem[] => take((byValue ??= this.#byValue(inside)).get(value));
    // A group that no rule yields lies where its members do.
    const membersOf = (value: unknown, depth: number): SyntaxItem[] =>
      (depth > 3 ? [] : (entriesOf(value) ?? [])).flatMap(([key, member]) => {
        const found = byName.has(key) && !Array.isArray(member) ? take(byName.get(key)) : yielding(member);
        return found.length > 0 ? found : membersOf(member, depth + 1);
      });

    return (key, value) => {
      const named = byName.get(key)?.toReversed();
      if (named && (typeof value === "object" || named.length === 1)) return named;
      const byIndex = oneEach?.slice(index, ++index);
      if (byIndex && oneEach === items) return byIndex;
      const found = yielding(value);
      return found.length > 0 ? found : (named ?? byIndex ?? membersOf(value, 0));
    };
  }

  /** The items that may have yielded each value, last first. Of those that pass one value on, only the innermost. */
  #byValue(items: readonly SyntaxItem[]): Map<unknown, SyntaxItem[]> {
    const table = new Map<unknown, SyntaxItem[]>();
    for (const item of within(items).toReversed()) {
      const yielded = this.#yields.of(item);
      const text = item.kind === "token" && yielded.length === 0 ? [this.#text.slice(item.start, item.end)] : [];
      for (const value of new Set([...yielded, ...text, ...text.map(Number).filter(Number.isFinite)])) {
        const known = table.get(value) ?? [];
        if ((known.at(-1)?.start ?? Infinity) >= item.end) table.set(value, known).get(value)?.push(item);
      }
    }
    return table;
  }
}
