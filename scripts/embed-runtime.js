import { readdirSync } from "node:fs";

export function embeddedRuntime(read) {
  const files = readdirSync("runtime", { recursive: true })
    .sort()
    .filter((name) => name.endsWith(".ts") && name !== "index.ts")
    .map((name) => [name, read(`runtime/${name}`)]);
  return `export const RUNTIME_SOURCES: ReadonlyMap<string, string> = new Map(${JSON.stringify(files)});`;
}
