// The shipped DOT and SQL grammars beside the usual npm parsers, on the real inputs that both accept.
import { readCorpus } from "../lib/corpora.js";
import { measure } from "../lib/measure.js";
import { printChart } from "../lib/report.js";
import { adapt, buildGrammar, shippedGrammar, writeScratch } from "../lib/setup.js";

const FORMATS = {
  dot: {
    peer: "dotparser",
    module: 'export { default as parse } from "dotparser";',
  },
  sql: {
    peer: "node-sql-parser",
    module: `import sqlite from "node-sql-parser/build/sqlite.js";
      const parser = new sqlite.Parser();
      export const parse = (text) => parser.astify(text, { database: "sqlite" });`,
  },
};

export const summary = "the shipped grammars beside npm parsers, on the corpora in $DESCANT_CORPORA";
export const cases = Object.keys(FORMATS);

function accepts({ parse }, text) {
  try {
    parse(text);
    return true;
  } catch {
    return false;
  }
}

export async function run(formats, { quick }) {
  if (!process.env.DESCANT_CORPORA) return console.log("corpora: skipped, as DESCANT_CORPORA is not set\n");
  for (const format of formats) {
    const { peer, module } = FORMATS[format];
    const urls = { descant: buildGrammar(shippedGrammar(format), format), [peer]: writeScratch(`${peer}.js`, module) };
    const parsers = await Promise.all(Object.values(urls).map((url) => import(url)));
    const inputs = readCorpus(format).filter((text) => parsers.every((parser) => accepts(parser, text)));
    // Each input is made a string of its own, as if read from a file, outside the timed work.
    const body = `globalThis.inputs ??= text.split("\\0").map((each) => Buffer.from(each).toString());
      return inputs.map((each) => subject.parse(each)).length;`;
    const contenders = Object.fromEntries(
      Object.entries(urls).map(([name, url]) => [name, adapt(`${format}-${name}-all`, url, body)]),
    );
    const samples = await measure({
      label: format,
      contenders,
      quick,
      text: inputs.join("\0"),
      expected: inputs.length,
    });
    printChart({ title: `${format}, ${inputs.length} inputs`, unit: "MB/s", samples, baselines: [peer] });
  }
}
