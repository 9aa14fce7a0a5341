// Peggy grammars that other people wrote, imported with no editing, beside Peggy's parsers for them.
import { deepStrictEqual } from "node:assert";
import { readFileSync } from "node:fs";
import peggy from "peggy";
import { measure } from "../lib/measure.js";
import { printTable, quantile } from "../lib/report.js";
import { adaptToMany, buildGrammar, importGrammar, writeScratch } from "../lib/setup.js";
import { PEGGY_GRAMMARS } from "../workloads/imported/peggy.js";

export const summary = "imported Peggy grammars beside Peggy";
export const cases = Object.keys(PEGGY_GRAMMARS);

function buildWithPeggy(grammar, name, cache) {
  const code = peggy.generate(readFileSync(grammar, "utf8"), { output: "source", format: "es", cache });
  const head = `import { createRequire } from "node:module";\nconst require = createRequire(${JSON.stringify(grammar)});\n`;
  return writeScratch(`peggy-${name}.js`, head + code);
}

function valueOf(parser, text) {
  try {
    return parser.parse(text);
  } catch {
    return undefined;
  }
}

export async function run(names, { quick }) {
  const rows = [];
  for (const name of names) {
    const { grammar, inputs, needsCache = false } = PEGGY_GRAMMARS[name];
    const urls = {
      descant: buildGrammar(importGrammar(grammar, name), `imported-${name}`),
      peggy: buildWithPeggy(grammar, name, needsCache),
    };
    const [ours, theirs] = await Promise.all(Object.values(urls).map((url) => import(url)));
    const valid = inputs().filter((text) => {
      const expected = valueOf(theirs, text);
      deepStrictEqual(valueOf(ours, text), expected);
      return expected !== undefined;
    });
    if (valid.length === 0) {
      console.log(`${name}: skipped without DESCANT_CORPORA\n`);
      continue;
    }
    const contenders = Object.fromEntries(
      Object.entries(urls).map(([tool, url]) => [tool, adaptToMany(`${tool}-${name}-many`, url)]),
    );
    const samples = await measure({ label: name, contenders, text: valid.join("\0"), quick });
    const [fast, slow] = [samples.descant, samples.peggy].map((each) => quantile(each, 0.5));
    rows.push([name, valid.length, fast.toFixed(2), slow.toFixed(2), (fast / slow).toFixed(1)]);
  }
  printTable("imported from Peggy", [["", "texts", "MB/s", "Peggy's", "× Peggy"], ...rows]);
}
