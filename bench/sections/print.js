// What `%printer` adds, beside `parse` of the same texts.
import { readFileSync } from "node:fs";
import { readCorpus } from "../lib/corpora.js";
import { measure } from "../lib/measure.js";
import { printTable, quantile } from "../lib/report.js";
import {
  adapt,
  buildGrammar,
  buildWorkload,
  generateInput,
  parseAlone,
  shippedGrammar,
  writeScratch,
} from "../lib/setup.js";

export const summary = "the time of print and reprint against parse; dot, sql and named-conf need $DESCANT_CORPORA";
export const cases = ["json", "expr", "dot", "sql", "named-conf"];

const INPUTS = 'globalThis.inputs ??= text.split("\\0").map((each) => Buffer.from(each).toString());';
const VALUES = `${INPUTS} globalThis.values ??= inputs.map((each) => subject.parse(each));`;

/** Changes the last string or number in the middle of the value. */
const EDITED = `globalThis.edited ??= ((value) => {
  let [holder, key] = [undefined, undefined];
  for (let part = value; typeof part === "object"; part = holder[key]) {
    const isFull = (each) => (typeof each === "object" ? Object.keys(each ?? {}).length > 0 : typeof each !== "boolean" && each !== undefined);
    const keys = Object.keys(part).filter((each) => isFull(part[each]) && !["type", "op"].includes(each));
    [holder, key] = [part, keys[keys.length >> 1]];
  }
  holder[key] += 1;
  return value;
})(subject.parse(text));`;

const SQLIFY = `import sqlite from "node-sql-parser/build/sqlite.js";
  const parser = new sqlite.Parser();
  export const parse = (text) => parser.astify(text, { database: "sqlite" });
  export const print = (value) => parser.sqlify(value, { database: "sqlite" });`;

async function textsOf(name, modules, { size, seed }) {
  if (name === "json" || name === "expr") return [(await generateInput(name, size, seed)).text];
  const parsers = await Promise.all(modules.map((url) => import(url)));
  const prints = ({ parse, print }, text) => {
    try {
      return print(parse(text)) !== undefined;
    } catch {
      return false;
    }
  };
  return readCorpus(name).filter((text) => parsers.every((parser) => prints(parser, text)));
}

/** One long text of the language. Queries cannot be joined, so a long one is their sample many times over. */
function longText(name, texts, megabytes) {
  if (texts.length === 1) return texts[0];
  const sample =
    name === "sql"
      ? `(${readFileSync(new URL("../../grammars/samples/report.sql", import.meta.url), "utf8").replace(/;\s*$/, "")}\n)`
      : texts.join("\n");
  const copies = Array(Math.ceil((megabytes * 1e6) / sample.length)).fill(sample);
  return name === "sql" ? `SELECT ${copies.join(",\n")}` : copies.join("\n");
}

export async function run(names, options) {
  const rows = [["", "inputs", "print ÷ parse", "print ÷ sqlify", "reprint ÷ parse", "MB for parse", "MB with print"]];
  for (const name of names) {
    if (!["json", "expr"].includes(name) && !process.env.DESCANT_CORPORA) continue;
    const module =
      name === "expr"
        ? buildWorkload(name, "-printer", "%printer;\n")
        : buildGrammar(shippedGrammar(name), `${name}-printer`);
    const peer = name === "sql" ? writeScratch("sqlify.js", SQLIFY) : undefined;
    const texts = await textsOf(name, [module, ...(peer ? [peer] : [])], options);
    const printing = (label, url) =>
      adapt(label, url, `${VALUES} return values.map((each) => subject.print(each)).length;`);
    const time = async (contenders, text) => {
      const samples = await measure({ label: name, contenders, quick: options.quick, text });
      return (of, against) =>
        samples[of] && samples[against]
          ? (quantile(samples[against], 0.5) / quantile(samples[of], 0.5)).toFixed(2)
          : "";
    };
    const parse = adapt(
      `${name}-parse-all`,
      module,
      `${INPUTS} return inputs.map((each) => subject.parse(each)).length;`,
    );
    const print = await time(
      { parse, print: printing(`${name}-print`, module), ...(peer && { sqlify: printing("sqlify-all", peer) }) },
      texts.join("\0"),
    );
    const long = longText(name, texts, options.size);
    const reprint = await time(
      { parse: module, reprint: adapt(`${name}-reprint`, module, `${EDITED} return subject.reprint(text, edited);`) },
      long,
    );
    const memory = [module, adapt(`${name}-both`, module, "return subject.print(subject.parse(text));")].map((url) =>
      parseAlone(url, long).megabytes.toFixed(0),
    );
    rows.push([
      name,
      texts.length,
      print("print", "parse"),
      print("print", "sqlify"),
      reprint("reprint", "parse"),
      ...memory,
    ]);
  }
  printTable("Printing, as factors of time", rows);
}
