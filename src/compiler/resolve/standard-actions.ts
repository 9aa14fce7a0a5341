import type { UserCode } from "../model/expression.js";
import { standardLibrary } from "../syntax/load.js";
import type { Site } from "./site.js";

/** What the actions of each rule of the standard library return. A test compares this with what TypeScript infers. */
export const STANDARD_RESULTS: ReadonlyMap<string, UserCode["knownResult"]> = new Map([
  ["fraction", "number"],
  ["_escaped", "string"],
  ["_tagName", "string"],
  ["_attributes", "items"],
  ["_attributeName", "string"],
  ["_numberedEntity", "string"],
] as const);

/** The result of an action at `site`, if that is known without loading TypeScript. */
export function standardResult({ unit, definition, resolver }: Site): UserCode["knownResult"] {
  if (unit.module !== standardLibrary() || resolver.lookup.overridesStandard) return undefined;
  return STANDARD_RESULTS.get(definition?.name.text ?? "");
}
