import { createRequire } from "node:module";
import type * as TsMorph from "ts-morph";

export type { SourceFile, ts as TypeScript } from "ts-morph";
export type Project = TsMorph.Project;

// Importing a large CommonJS module takes half as long again, as Node first scans it for its exports.
export const { Project, ts }: Pick<typeof TsMorph, "Project" | "ts"> = createRequire(import.meta.url)(
  "ts-morph",
) as typeof TsMorph;
