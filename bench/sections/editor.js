// What `%editor` adds, beside `parse` and Lezer's parsers.
import { readFileSync } from "node:fs";
import { measure } from "../lib/measure.js";
import { printChart } from "../lib/report.js";
import { adapt, buildGrammar, generateInput, workloadFile, writeScratch } from "../lib/setup.js";
import { lacks, standardLibrary } from "../workloads/python/input.js";

export const summary = "parseTree and complete beside parse and Lezer";
export const cases = ["json", "python"];

const ERRORS = 100;

const LANGUAGES = {
  json: {
    grammar: workloadFile("json", "descant.gram"),
    input: async (size, seed) => (await generateInput("json", size, seed)).text,
  },
  python: {
    grammar: new URL("../../examples/python/python.gram", import.meta.url),
    input: (size) => standardLibrary(size * 1e6),
  },
};

/** `text` with commas doubled at even distances, each of which is an error. */
function withErrors(parser, text) {
  const commas = [];
  parser.walk(parser.parseTree(text), {
    enter: ({ kind, start }) => void (kind === "token" && text[start] === "," && commas.push(start)),
  });
  const cuts = Array.from(
    { length: ERRORS },
    (_, index) => commas[Math.floor(((index + 0.5) * commas.length) / ERRORS)],
  );
  const broken = [0, ...cuts].map((from, index) => text.slice(from, cuts[index])).join(",");
  const found = parser.parseTree(broken).errors.length;
  if (found !== ERRORS) throw new Error(`parseTree finds ${found} errors of ${ERRORS}`);
  return broken;
}

export async function run(names, { size, seed, quick }) {
  for (const name of names) {
    if (name === "python" && lacks) {
      console.log(`python: skipped without ${lacks}\n`);
      continue;
    }
    const { grammar, input } = LANGUAGES[name];
    const parse = buildGrammar(
      writeScratch(`${name}-editor.gram`, `%editor;\n${readFileSync(grammar, "utf8")}`),
      `${name}-editor`,
    );
    const text = await input(size, seed);
    const broken = writeScratch(`${name}-broken.txt`, withErrors(await import(parse), text));
    const race = async (title, contenders, input) => {
      const samples = await measure({ label: title, contenders, quick, text: input });
      printChart({ title, unit: "MB/s", samples, baselines: ["parse", "lezer"] });
    };
    await race(
      `${name}, syntax trees`,
      {
        parse,
        lezer: workloadFile(name, "lezer.js"),
        parseTree: adapt(`${name}-tree`, parse, "return subject.parseTree(text);"),
        "with walk": adapt(`${name}-walk`, parse, "return subject.walk(subject.parseTree(text), {}) ?? true;"),
        [`${ERRORS} errors`]: adapt(
          `${name}-errors`,
          parse,
          `globalThis.broken ??= process.getBuiltinModule("fs").readFileSync(new URL("${broken}"), "utf8");
        return subject.parseTree(broken);`,
        ),
      },
      text,
    );
    const complete = adapt(`${name}-complete`, parse, "return subject.complete(text, text.length);");
    await race(`${name}, completion at the end of 100 KB`, { parse, complete }, await input(0.1, seed));
  }
}
