// The flag --context.
import { resolve } from "node:path";
import { pathToFileURL } from "node:url";
import { InvalidArgumentError, Option } from "commander";
import type { LoadedParser } from "../node/load-parser.js";
import { Failure, Status } from "./failure.js";
import { readText } from "./files.js";
import { describeThrown } from "./report.js";

export type ContextFlag = { readonly value: unknown } | { readonly module: string };

export function contextOption(): Option {
  const help = "the value of $context: JSON, or a module with it as its default export";
  return new Option("--context <json|module>", help).argParser((text): ContextFlag => {
    try {
      return { value: JSON.parse(text) };
    } catch {
      if (/\.(?:[cm]?js|m?ts)$/.test(text)) return { module: text };
      throw new InvalidArgumentError("It must be JSON, or the path of a .js, .mjs, .cjs or .ts file.");
    }
  });
}

/** What makes a context for each parse: actions may change it, and one input must not see what another left there. */
export async function contextMaker(flag: ContextFlag | undefined): Promise<() => unknown> {
  if (flag === undefined || "value" in flag) return () => structuredClone(flag?.value);
  const value = await defaultExportOf(flag.module);
  return typeof value === "function" ? () => value() : () => copyOf(value, new Map());
}

async function defaultExportOf(path: string): Promise<unknown> {
  await readText(path, { fix: "save it as UTF-8" });
  const { importModule } = await import("../node/loader/import-module.js");
  const code = `export * as module from ${JSON.stringify(pathToFileURL(resolve(path)).href)};`;
  const loaded = await importModule(code, path).catch((error: unknown) => {
    const reason = describeThrown((error as Error).cause ?? error);
    throw new Failure(`cannot load the context: ${reason}`, Status.unusable, path);
  });
  const { module } = loaded as { module: { default?: unknown } };
  if ("default" in module) return module.default;
  throw new Failure("it has no default export; write `export default` before the context", Status.unusable, path);
}

/** Copies plain objects, arrays, maps and sets. Unlike `structuredClone`, it keeps functions and instances of classes. */
function copyOf(value: unknown, copies: Map<unknown, unknown>): unknown {
  if (typeof value !== "object" || value === null) return value;
  if (copies.has(value)) return copies.get(value);
  const noted = <T>(copy: T): T => (copies.set(value, copy), copy);
  const prototype: unknown = Object.getPrototypeOf(value);
  if (value instanceof Map && prototype === Map.prototype) {
    const map = noted(new Map<unknown, unknown>());
    for (const [key, each] of value) map.set(copyOf(key, copies), copyOf(each, copies));
    return map;
  }
  if (value instanceof Set && prototype === Set.prototype) {
    const set = noted(new Set<unknown>());
    for (const each of value) set.add(copyOf(each, copies));
    return set;
  }
  if (prototype !== null && prototype !== Object.prototype && prototype !== Array.prototype) return value;
  const copy = noted<object>(Array.isArray(value) ? [] : Object.create(prototype));
  for (const [key, property] of Object.entries(Object.getOwnPropertyDescriptors(value))) {
    Object.defineProperty(
      copy,
      key,
      "value" in property ? { ...property, value: copyOf(property.value, copies) } : property,
    );
  }
  return copy;
}

/** What to say of a grammar with `%context` that is run without one. */
export function lackOfContext({ $contextType }: LoadedParser, flag: ContextFlag | undefined): string | undefined {
  if ($contextType === undefined || flag !== undefined) return undefined;
  const type = $contextType.replace(/\s+/g, " ");
  return `the grammar needs a context of type \`${type}\`; give it with --context, as JSON or as a module's default export`;
}

/** The error to report in place of `thrown`, if that comes of using a context that was not given. */
export function missingContext(
  thrown: unknown,
  parser: LoadedParser,
  flag: ContextFlag | undefined,
): Failure | undefined {
  const lack = lackOfContext(parser, flag);
  const isSymptom = thrown instanceof TypeError && /undefined|\$context/.test(thrown.message);
  return lack !== undefined && isSymptom ? new Failure(lack, Status.rejected) : undefined;
}
