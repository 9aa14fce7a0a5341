import { valueInCells } from "../cells/packing.js";
import { isParseResults, isPlainObject, defineOwnValue } from "../cells/objects.js";

/** The keys and indexes that lead to a part of a value. */
export type PrintPath = readonly (string | number)[];

/** Which positions the grammar puts into its values. They depend on the text, so comparisons pass over them. */
export interface PrintPositions {
  readonly spans?: true;
  readonly located?: true;
  /** If set, it gets each parsed object that `isSurelyEqual` finds to differ, with its counterpart. */
  readonly differing?: Map<unknown, unknown>;
}

/** `value`, or the array or record that it stands for if it is a ParseResults. */
export function shallowPlainValue(value: unknown): unknown {
  if (!isParseResults(value)) return value;
  if (value._layout.isList) return value._tokens;
  const plain = {};
  for (const [name, slot] of value._layout.slots) defineOwnValue(plain, name, valueInCells(value, slot));
  return plain;
}

export function ownFieldOf(record: object, name: string | number): unknown {
  return Object.hasOwn(record, name) ? (record as Record<string | number, unknown>)[name] : undefined;
}

/** A quick comparison of plain data. Where it says no, `firstPrintDifference` has the last word. */
export function isSurelyEqual(given: unknown, parsed: unknown, positions: PrintPositions, depth: number): boolean {
  if (typeof parsed !== "object" || parsed === null || typeof given !== "object" || given === null)
    return Object.is(given, parsed);
  if (depth < 1000 && haveEqualParts(given, parsed, positions, depth)) return true;
  positions.differing?.set(parsed, given);
  return false;
}

function haveEqualParts(given: object, parsed: object, positions: PrintPositions, depth: number): boolean {
  if (Array.isArray(parsed) && Array.isArray(given)) {
    if (given.length !== parsed.length) return false;
    for (let index = 0; index < parsed.length; index++)
      if (!isSurelyEqual(given[index], parsed[index], positions, depth + 1)) return false;
    return true;
  }
  if (Object.getPrototypeOf(parsed) !== Object.prototype || Object.getPrototypeOf(given) !== Object.prototype) {
    if (!isParseResults(parsed) && !isParseResults(given)) return false;
    return isSurelyEqual(shallowPlainValue(given), shallowPlainValue(parsed), positions, depth + 1);
  }
  const ours = given as Record<string, unknown>;
  const theirs = parsed as Record<string, unknown>;
  // The fields that `given` defines, less those that have been compared.
  let others = 0;
  for (const key in ours) if (ours[key] !== undefined) others++;
  for (const key in theirs) {
    const part = theirs[key];
    const own = ours[key];
    if (own !== undefined) others--;
    if (typeof part === "string" ? own === part : isSurelyEqual(own, part, positions, depth + 1)) continue;
    if (!isPosition(theirs, key, positions)) return false;
  }
  return others === 0;
}

/** Whether the field `key` of a parsed record holds offsets into the text. */
export function isPosition(parsed: object, key: string, { spans, located }: PrintPositions): boolean {
  if (located && (key === "start" || key === "end")) return String(Object.keys(parsed)) === "start,end,value";
  if (!spans || key !== "span") return false;
  const keys = Object.keys(ownFieldOf(parsed, "span") ?? {});
  return keys.length === 2 && keys[0] === "start" && keys[1] === "end";
}

/** Where `parsed` first differs from `given`, and the two parts there. It uses no stack. */
export function firstPrintDifference(
  given: unknown,
  parsed: unknown,
  positions: PrintPositions,
): { path: PrintPath; given: unknown; parsed: unknown } | undefined {
  type Pair = { given: unknown; parsed: unknown; key?: string | number; parent?: Pair };
  const pairs: Pair[] = [{ given, parsed }];
  // Actions can make cycles.
  const met = new Map<unknown, unknown>();
  for (let pair = pairs.pop(); pair; pair = pairs.pop()) {
    if (Object.is(pair.given, pair.parsed) || (met.has(pair.parsed) && met.get(pair.parsed) === pair.given)) continue;
    met.set(pair.parsed, pair.given);
    const [ours, theirs] = [comparableValue(pair.given), comparableValue(pair.parsed)];
    if (!ours || !theirs || ours.sort !== theirs.sort) {
      const path: (string | number)[] = [];
      for (let step: Pair | undefined = pair; step?.key !== undefined; step = step.parent) path.push(step.key);
      return { path: path.reverse(), given: pair.given, parsed: pair.parsed };
    }
    for (const key of keysToCompare(ours.parts, theirs.parts, positions).reverse()) {
      pairs.push({ given: ownFieldOf(ours.parts, key), parsed: ownFieldOf(theirs.parts, key), key, parent: pair });
    }
  }
  return undefined;
}

/** Two objects are equal if their sorts are the same and their parts are equal. */
function comparableValue(original: unknown): { sort: string; parts: object } | undefined {
  const value = shallowPlainValue(original);
  if (typeof value !== "object" || value === null) return undefined;
  if (Array.isArray(value)) return { sort: "array", parts: value };
  if (isPlainObject(value)) return { sort: "[object Object]", parts: value };
  if (value instanceof Date) return { sort: `date ${value.getTime()}`, parts: {} };
  if (value instanceof Map || value instanceof Set) return { sort: String(value), parts: [...value] };
  return { sort: typeof value.toString === "function" ? String(value) : "", parts: value };
}

function keysToCompare(given: object, parsed: object, positions: PrintPositions): (string | number)[] {
  if (Array.isArray(given) && Array.isArray(parsed)) {
    return given.length === parsed.length
      ? [...given.keys()]
      : [...(given.length < parsed.length ? parsed : given).keys(), "length"];
  }
  const keys = Object.keys(parsed);
  const all = [...keys, ...Object.keys(given).filter((key) => !Object.hasOwn(parsed, key))];
  return all.filter((key) => !isPosition(parsed, key, positions));
}

/** The path to the outermost part of `value` that holds itself, if there is one. It uses no stack. */
export function pathOfCycle(value: unknown): PrintPath | undefined {
  const open: { part: unknown; key: string | number; rest: [string, unknown][] }[] = [];
  const isOpen = new Map<unknown, boolean>();
  const enter = (part: unknown, key: string | number): void => {
    if (typeof part !== "object" || part === null || isOpen.has(part)) return;
    isOpen.set(part, true);
    open.push({ part, key, rest: Object.entries(shallowPlainValue(part) as object).reverse() });
  };
  enter(value, "");
  for (let top = open.at(-1); top; top = open.at(-1)) {
    const next = top.rest.pop();
    if (!next) {
      isOpen.set(open.pop()?.part, false);
      continue;
    }
    const key = Array.isArray(shallowPlainValue(top.part)) ? Number(next[0]) : next[0];
    if (isOpen.get(next[1])) return [...open.slice(1).map((each) => each.key), key];
    enter(next[1], key);
  }
  return undefined;
}
