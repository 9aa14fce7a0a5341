import { readFileSync } from "node:fs";
import { join } from "node:path";
import { describe } from "vitest";

const folder = process.env["DESCANT_CORPORA"];

/** A suite over a corpus. Without one it is skipped, and its title says why. Read the corpus inside its tests. */
export function describeCorpus(title, suite) {
  if (folder) describe(title, suite);
  else describe.skip(`${title} (skipped: DESCANT_CORPORA is not set)`, suite);
}

/** The text of a file, or `undefined` if its bytes are not valid in that encoding. A byte-order mark is kept. */
function decode(bytes, encoding = "utf-8") {
  if (encoding === "invalid-utf-8") return undefined;
  if (encoding === "latin-1") return bytes.toString("latin1");
  return new TextDecoder(encoding, { fatal: true, ignoreBOM: true }).decode(bytes);
}

/** A test that loops over an empty corpus would pass with nothing compared. */
function nonEmpty(format, entries) {
  if (entries.length === 0) throw new Error(`the corpus ${format} in ${folder} is empty`);
  return entries;
}

/** The files that `expected.json` lists, each as `{ file, bytes, text, valid, ...facts }`. */
export function corpusFiles(format) {
  const expected = JSON.parse(readFileSync(join(folder, format, "expected.json"), "utf8"));
  return nonEmpty(format, Object.entries(expected)).map(([file, facts]) => {
    const bytes = readFileSync(join(folder, format, file));
    return { ...facts, file, bytes, text: decode(bytes, facts.encoding) };
  });
}

/** The lines of `cases.jsonl`, each as `{ input, valid, ...facts }`. */
export function corpusCases(format) {
  const lines = readFileSync(join(folder, format, "cases.jsonl"), "utf8").split("\n");
  return nonEmpty(format, lines.filter(Boolean)).map((line) => JSON.parse(line));
}
