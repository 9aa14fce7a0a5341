// How long `descant check`, `descant build` and the user's `tsc` take, each from the start of its process.
import { spawnSync } from "node:child_process";
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { createRequire } from "node:module";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { printTable, showProgress } from "../lib/report.js";
import { DESCANT, shippedGrammar } from "../lib/setup.js";

/** A grammar in which all rules reach one another, with keywords, tags, lists and actions. */
function largeGrammar(count) {
  const rule = (index) => {
    const [next, near, far] = [index + 1, index * 7 + 3, index * 13 + 5].map((each) => `r${each % count}`);
    return [
      `\`k${index}\` name:word "{" body:${near}* "}" #T${index} | ${next}`,
      `\`k${index}\` first:${near} ("," second:${far})? | ${next}`,
      `\`k${index}\` n:[0-9]+ => (n.length) | \`j${index}\` @group(@list(${next}, ","))`,
    ][index % 3];
  };
  return `${Array.from({ length: count }, (_, index) => `r${index} = ${rule(index)} ;`).join("\n")}\nword = [a-z]+ ;\n`;
}

const copyOf = (name) => [readFileSync(shippedGrammar(name))];
const small = (index) => `s = (k:/[a-z]+/ "=${index}" v:/\\d+/ => ([k, v]))* ;`;

const numbered = (count, write) => Array.from({ length: count }, (_, index) => write(index));
const WORD = "word = [a-z]+ ;\n";

/** One large rule each. The time of `tsc` should grow in line with `count`. */
const LARGE_RULES = {
  alternatives: (count) => `s = ${numbered(count, (n) => `\`k${n}\` f${n}:word #T${n}`).join("\n  | ")} ;\n${WORD}`,
  fields: (count) => `s = ${numbered(count, (n) => `(\`k${n}\` f${n}:word)?`).join("\n  ")} ;\n${WORD}`,
};

function readmeGrammar() {
  const readme = readFileSync(new URL("../../README.md", import.meta.url), "utf8");
  return /^```descant.*\n([^]*?)^```/m.exec(readme)[1];
}

const GRAMMARS = {
  readme: () => [readmeGrammar()],
  json: () => copyOf("json"),
  sql: () => copyOf("sql"),
  "60-small": () => numbered(60, small),
  "2400-rules": () => [largeGrammar(2400)],
  ...Object.fromEntries(
    Object.entries(LARGE_RULES).flatMap(([shape, write]) =>
      [150, 300, 600].map((count) => [`${count}-${shape}`, () => [write(count)]]),
    ),
  ),
};

export const summary = "the time of `descant check`, of `descant build`, and of type-checking its output";
export const cases = Object.keys(GRAMMARS);

function seconds(...args) {
  const begin = performance.now();
  const { status, stdout, stderr } = spawnSync(process.execPath, args, { encoding: "utf8", maxBuffer: 1 << 28 });
  if (status !== 0) throw new Error(stdout + stderr);
  return ((performance.now() - begin) / 1000).toFixed(2);
}

export function run(names) {
  const tsc = [
    createRequire(import.meta.url).resolve("typescript/bin/tsc"),
    "--ignoreConfig",
    "--noEmit",
    "--strict",
    "--lib",
    "es2022",
  ];
  const rows = names.map((name) => {
    showProgress(`building ${name}`);
    // Outside the project, so that its Prettier settings do not apply.
    const folder = mkdtempSync(join(tmpdir(), "descant-bench-"));
    const paths = GRAMMARS[name]().map((text, index) => {
      writeFileSync(join(folder, `grammar${index}.gram`), text);
      return join(folder, `grammar${index}.gram`);
    });
    const row = [
      name,
      seconds(DESCANT, "check", ...paths),
      seconds(DESCANT, "build", ...paths),
      seconds(...tsc, ...paths.map((path) => path.replace(/gram$/, "ts"))),
    ];
    rmSync(folder, { recursive: true });
    return row;
  });
  printTable("seconds", [["", "descant check", "descant build", "tsc"], ...rows]);
}
