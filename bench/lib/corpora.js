// The real files in $DESCANT_CORPORA.
import { readFileSync } from "node:fs";
import { join } from "node:path";

/** The texts of one format, valid or not. */
export function readCorpus(format) {
  const read = (file, encoding) =>
    readFileSync(join(process.env.DESCANT_CORPORA, format, file), encoding ? "latin1" : "utf8");
  if (format !== "sql")
    return Object.entries(JSON.parse(read("expected.json"))).map(([file, { encoding }]) => read(file, encoding));
  return read("cases.jsonl")
    .split("\n")
    .filter(Boolean)
    .map((line) => JSON.parse(line).input);
}
