import type { ResultsCells } from "./packing.js";

/** What the runtime's own walks see of a ParseResults. */
export interface ResultsFields extends ResultsCells {
  readonly _tokens: readonly unknown[];
  entries(): [string, unknown][];
}

/** Whether `value` is a ParseResults, from this copy of the runtime or from another parser's. */
export function isParseResults(value: unknown): value is ResultsFields {
  return typeof value === "object" && value !== null && Symbol.for("descant.ParseResults") in value;
}

/** Whether `value` is an object such as a literal makes, and no instance of a class. */
export function isPlainObject(value: unknown): value is Record<string, unknown> {
  if (typeof value !== "object" || value === null) return false;
  const prototype: unknown = Object.getPrototypeOf(value);
  return prototype === null || prototype === Object.prototype;
}

/** Gives `target` an own property, even one named `__proto__`. */
export function defineOwnValue(target: object, key: string, value: unknown): void {
  if (key in target)
    Object.defineProperty(target, key, { value, writable: true, enumerable: true, configurable: true });
  else (target as Record<string, unknown>)[key] = value;
}
