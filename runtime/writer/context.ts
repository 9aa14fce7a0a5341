import { defineOwnValue, isPlainObject } from "../cells/objects.js";

// Where actions change the context, a parse that is only a trial must be given a copy of it.

/** Whether `value` is made of nothing but primitives, plain objects, arrays, maps and sets, and does not hold itself. */
export function isCopyableData(value: unknown, depth = 0): boolean {
  if (typeof value !== "object" || value === null) return typeof value !== "function";
  const prototype: unknown = Object.getPrototypeOf(value);
  const isCollection = [Array, Map, Set].some((kind) => kind.prototype === prototype);
  const parts = isCollection
    ? [...(value as Iterable<unknown>)]
    : isPlainObject(value)
      ? Object.values(value)
      : undefined;
  return depth < 20 && !!parts && parts.every((part) => isCopyableData(part, depth + 1));
}

function copyOfData(value: unknown): unknown {
  if (Array.isArray(value)) return value.map(copyOfData);
  if (value instanceof Map) return new Map([...value].map(([key, part]) => [key, copyOfData(part)]));
  if (value instanceof Set) return new Set(value);
  if (!isPlainObject(value)) return value;
  const copy = Object.create(Object.getPrototypeOf(value) as object | null) as object;
  for (const [key, part] of Object.entries(value)) defineOwnValue(copy, key, copyOfData(part));
  return copy;
}

export function withContextCopy<Options extends { readonly context?: unknown }>(options: Options): Options {
  return isCopyableData(options.context) ? { ...options, context: copyOfData(options.context) } : options;
}
