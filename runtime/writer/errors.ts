import { isPlainObject } from "../cells/objects.js";
import { shallowPlainValue, type PrintPath } from "./values.js";

/** A value that the grammar has no text for. */
export class PrintError extends Error {
  override name = "PrintError";
  /** The keys and indexes that lead to the part that cannot be printed. */
  readonly path: PrintPath;

  constructor(path: PrintPath, reason: string, cause?: unknown) {
    const steps =
      path.length > 40
        ? `${printPathText(path.slice(0, 20))} … ${printPathText(path.slice(-20))}`
        : printPathText(path);
    super(`cannot print ${steps || "the value"}: ${reason}`, cause === undefined ? {} : { cause });
    this.path = path;
  }
}

/** The error for the part at `path`, which no rule could write. `thrown` is what a `@print` function threw for it. */
export function inexpressible(path: PrintPath, value: unknown, isKey: boolean, thrown: unknown): PrintError {
  if (value === undefined && path.length > 0) return new PrintError(path, "it is missing");
  const what = `${isKey ? "the key " : ""}${describePrintedValue(value)}`;
  const aside = thrown instanceof Error ? ` (@print threw: ${thrown.message})` : "";
  return new PrintError(path, `the grammar cannot express ${what} there${aside}`, thrown);
}

export function nestsTooDeeply(cause: unknown): PrintError {
  return new PrintError([], "it nests too deeply to be parsed back; raise maxDepth", cause);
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
