import { RUNTIME_FEATURES, type RuntimeFeature } from "../embedded/runtime.js";
import type { RuntimeLayout } from "../emit/marker.js";
import type { ImportExtension, Target } from "../options.js";

const NEVER_IN_CORE: readonly RuntimeFeature[] = ["editor", "writer", "reprint"];

/** The file that holds a feature for the parsers of one folder, without its extension. */
export function sharedName(feature: RuntimeFeature, layout: RuntimeLayout): string {
  if (feature === "print") return "descant-printing";
  // With the dot, no grammar is likely to have the name, and a pattern `descant-runtime.*` covers it.
  return feature === "core" || (layout === "whole" && !NEVER_IN_CORE.includes(feature))
    ? "descant-runtime"
    : `descant-runtime.${feature}`;
}

/** Whether a file with this name and any extension could be part of the runtime, on a disk that ignores case too. */
export function isSharedName(name: string): boolean {
  const stem = name.toLowerCase().replace(/\.d$/, "");
  return RUNTIME_FEATURES.some((feature) => sharedName(feature, "split") === stem);
}

/** Only TypeScript can import a `.ts` file, and `require` finds no `.cjs` file without its extension. */
export function sharedSpecifier(name: string, target: Target, extension: ImportExtension): string {
  if (target === "cjs") return `./${name}.cjs`;
  return extension === "none" ? `./${name}` : `./${name}.${target === "ts" ? extension : "js"}`;
}
