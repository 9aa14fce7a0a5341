// The first step of building the package: the files that the compiler needs, as modules, so that it reads no disk.
import { existsSync, readdirSync, readFileSync, writeFileSync } from "node:fs";
import { embeddedRuntime } from "./embed-runtime.js";

const read = (path) => readFileSync(path, "utf8").replaceAll("\r\n", "\n");

/** An unchanged file is left alone, so that `tsc` has nothing to do again. */
function write(name, source) {
  const path = `src/compiler/embedded/${name}.generated.ts`;
  const text = `// Written by scripts/embed.js. Do not edit.\n${source}\n`;
  if (!existsSync(path) || read(path) !== text) writeFileSync(path, text);
}

const grammars = readdirSync("grammars")
  .filter((name) => name.endsWith(".gram"))
  .sort()
  .map((name) => [`descant/grammars/${name}`, read(`grammars/${name}`)]);
write("grammars", `export const SHIPPED_GRAMMARS: ReadonlyMap<string, string> = new Map(${JSON.stringify(grammars)});`);
const runtime = embeddedRuntime(read);
write("runtime", runtime.index);
write("runtime-code", runtime.code);
