import { readFileSync } from "node:fs";
import { fileURLToPath } from "node:url";
import { brotliDecompressSync } from "node:zlib";

/** The grammars that use all of the runtime, in the order in which `exercise` takes their parsers. */
export const GRAMMARS = ["program", "records", "settings"];

export const fixture = (name) => fileURLToPath(new URL(`../fixtures/format-1/${name}`, import.meta.url));

export const readFixture = (name) => readFileSync(fixture(name), "utf8");

export const OUTCOMES = JSON.parse(readFixture("outcomes.json"));

/** What Descant 0.1 wrote for the grammars, by `RUNTIME-TARGET` and then by file name. */
export const RELEASED = JSON.parse(brotliDecompressSync(readFileSync(fixture("released.json.br"))).toString());

/** An ES module that binds `outcomes`, given the parsers in the files with this extension beside it. */
export function exercising(extension) {
  return `${GRAMMARS.map((name) => `import * as ${name} from "./${name}.${extension}";`).join("\n")}
    ${readFixture("exercise.js")}
    const outcomes = await exercise(${GRAMMARS});`;
}
