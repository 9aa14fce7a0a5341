import { readdirSync } from "node:fs";

export function embeddedRuntime(read) {
  const files = readdirSync("runtime")
    .sort()
    .filter((name) => name !== "index.ts")
    .map((name) => [name, read(`runtime/${name}`)]);
  return `export const RUNTIME_SOURCES: ReadonlyMap<string, string> = new Map(${JSON.stringify(files)});`;
}
