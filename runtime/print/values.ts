import { valueInCells } from "../cells/packing.js";
import { isParseResults, isPlainObject, defineOwnValue } from "../cells/objects.js";

/** The keys and indexes that lead to a part of a value. */
export type PrintPath = readonly (string | number)[];

/** Which positions the grammar puts into its values. They depend on the text, so comparisons pass over them. */
export interface PrintPositions {
  readonly spans?: true;
  readonly located?: true;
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

function keysToCompare(given: object, parsed: object, { spans, located }: PrintPositions): (string | number)[] {
  if (Array.isArray(given) && Array.isArray(parsed)) {
    return given.length === parsed.length
      ? [...given.keys()]
      : [...(given.length < parsed.length ? parsed : given).keys(), "length"];
  }
  const keys = Object.keys(parsed);
  const all = [...keys, ...Object.keys(given).filter((key) => !Object.hasOwn(parsed, key))];
  if (located && String(keys) === "start,end,value") return all.filter((key) => key !== "start" && key !== "end");
  const hasSpan = spans && String(Object.keys(ownFieldOf(parsed, "span") ?? {})) === "start,end";
  return hasSpan ? all.filter((key) => key !== "span") : all;
}

/** The texts that a function such as `Number` might turn into `value`, the most usual first. */
export function spellingsOfValue(value: unknown): string[] {
  if (typeof value !== "number") {
    // An array's own text is as long as all that it holds, and a plain object's says nothing.
    if (Array.isArray(value) || isPlainObject(value) || isParseResults(value)) return [];
    return [String(value)];
  }
  const sign = value < 0 || Object.is(value, -0) ? "-" : "";
  const usual = String(Math.abs(value));
  const [digits = "", exponent] = (usual === "Infinity" ? "1e+999" : usual).split("e");
  const [whole = "", fraction = ""] = digits.split(".");
  const shift = Number(exponent ?? 0);
  const plain =
    shift === 0
      ? digits
      : shift > 0
        ? whole + fraction.padEnd(shift, "0")
        : `0.${"0".repeat(-shift - 1)}${whole}${fraction}`;
  const padded = [1, 2, 3, 4, 5, 6, 7, 8].map((zeros) => "0".repeat(zeros) + plain);
  const decimals = [1, 2, 3, 4, 5, 6].map((zeros) => plain + (plain.includes(".") ? "" : ".") + "0".repeat(zeros));
  const scientific = exponent === undefined ? Math.abs(value).toExponential() : `${digits}e${exponent}`;
  const texts = [usual, scientific.replace("+", ""), plain, ...decimals, ...padded, plain.replace(/^0\./, ".")];
  if (exponent === undefined) texts.push(...texts.splice(1, 1), scientific);
  return [...texts.map((text) => sign + text), ...(sign ? [] : [`+${plain}`])];
}

/** A path as it would be written in code, such as `zones[2].name`. */
export function printPathText(path: PrintPath): string {
  const stepText = (key: string | number): string =>
    typeof key === "string" && /^[A-Za-z_$][\w$]*$/.test(key) ? `.${key}` : `[${JSON.stringify(key)}]`;
  return path.map(stepText).join("").replace(/^\./, "");
}

/** A few words for `original` in a message. */
export function describePrintedValue(original: unknown): string {
  const value = shallowPlainValue(original);
  if (typeof value === "string") return JSON.stringify(value.length > 60 ? `${value.slice(0, 60)}…` : value);
  if (Array.isArray(value)) return `an array of ${value.length} item${value.length === 1 ? "" : "s"}`;
  if (typeof value === "function") return "a function";
  if (typeof value === "bigint") return `${value}n`;
  if (typeof value !== "object" || value === null) return Object.is(value, -0) ? "-0" : String(value);
  if (!isPlainObject(value)) return `an instance of ${value.constructor?.name}`;
  const keys = Object.keys(value).filter((key) => value[key] !== undefined);
  return keys.length === 0 ? "an empty object" : `{ ${keys.slice(0, 8).join(", ")}${keys.length > 8 ? ", …" : ""} }`;
}
