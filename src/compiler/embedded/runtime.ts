import { RUNTIME_FEATURES, RUNTIME_INDEX } from "./runtime.generated.js";

export { RUNTIME_FEATURES };

/** The name of a folder of runtime/. */
export type RuntimeFeature = (typeof RUNTIME_FEATURES)[number];

/** One top-level declaration of the runtime. Its text is in runtime-code.ts, which only some stages need. */
export interface RuntimeDeclaration {
  readonly name: string;
  readonly feature: RuntimeFeature;
  readonly isType: boolean;
  readonly exported: boolean;
}

const DECLARATIONS = new Map(RUNTIME_INDEX.map((each) => [each.name, each]));

/** By name, in an order in which classes and constants follow those that they use as they load. */
export function runtimeDeclarations(): ReadonlyMap<string, RuntimeDeclaration> {
  return DECLARATIONS;
}

export function runtimeDeclaration(name: string): RuntimeDeclaration {
  const declaration = DECLARATIONS.get(name);
  if (!declaration) throw new Error(`internal error: the runtime has no ${name}`);
  return declaration;
}
