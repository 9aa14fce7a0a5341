// `npm run bench -- [section] [arguments]`: runs one section, or all of them.
import { parseArgs } from "node:util";
import { clearProgress } from "./lib/report.js";
import { installPeers } from "./lib/setup.js";
import * as build from "./sections/build.js";
import * as cold from "./sections/cold.js";
import * as corpora from "./sections/corpora.js";
import * as editor from "./sections/editor.js";
import * as formats from "./sections/formats.js";
import * as full from "./sections/full.js";
import * as lsp from "./sections/lsp.js";
import * as peggy from "./sections/peggy.js";
import * as print from "./sections/print.js";
import * as pyparsing from "./sections/pyparsing.js";
import * as race from "./sections/race.js";
import * as reject from "./sections/reject.js";
import * as scale from "./sections/scale.js";
import * as scan from "./sections/scan.js";
import * as short from "./sections/short.js";
import * as size from "./sections/size.js";
import * as stream from "./sections/stream.js";

/** Each section exports `summary`, the names of its `cases`, and `run(cases, options)`. */
const SECTIONS = new Map(
  Object.entries({
    race,
    formats,
    peggy,
    pyparsing,
    cold,
    editor,
    print,
    corpora,
    full,
    short,
    reject,
    scan,
    scale,
    stream,
    size,
    build,
    lsp,
  }),
);

const USAGE = `usage: npm run bench -- [section [case…]] [options]

${[...SECTIONS].map(([name, { summary, cases }]) => `  ${name} [${cases.join("|")}]  ${summary}`).join("\n")}

  --only a,b  run only these contenders
  --size MB   the size of generated inputs (default 1)
  --seed N    the seed of generated inputs (default 1)
  --quick     one process and a few rounds: enough to check outputs, too little to quote`;

function readCommandLine() {
  const text = { type: "string" };
  const flag = { type: "boolean" };
  const { values, positionals } = parseArgs({
    allowPositionals: true,
    options: { only: text, size: text, seed: text, quick: flag, help: flag },
  });
  const [name, ...cases] = positionals;
  if (name !== undefined && !SECTIONS.has(name)) throw new Error(`there is no section "${name}"`);
  const sections = name === undefined ? [...SECTIONS.values()] : [SECTIONS.get(name)];
  const unknown = cases.find((each) => !sections[0].cases.includes(each));
  if (unknown !== undefined) throw new Error(`${name} has no case "${unknown}"`);
  const size = Number(values.size ?? 1);
  const seed = Number(values.seed ?? 1);
  if (!(size > 0 && size < Infinity)) throw new Error("--size takes a positive number");
  if (!Number.isInteger(seed)) throw new Error("--seed takes a whole number");
  const options = { size, seed, only: values.only?.split(","), quick: values.quick };
  return { help: values.help, sections, cases, options };
}

async function main() {
  let command;
  try {
    command = readCommandLine();
  } catch (error) {
    console.error(`${error.message}\n\n${USAGE}`);
    return 2;
  }
  const { help, sections, cases, options } = command;
  if (help) {
    console.log(USAGE);
    return 0;
  }
  try {
    installPeers();
    for (const section of sections) await section.run(cases.length > 0 ? cases : section.cases, options);
    return 0;
  } catch (error) {
    clearProgress();
    console.error(error.message);
    return 1;
  }
}

process.exitCode = await main();
