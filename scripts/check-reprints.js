// Asks Graphviz, SQLite and BIND whether they accept the reprint of each corpus file that they accept.
// It needs Debian's graphviz, sqlite3 and bind9-utils, and only has them check syntax:
//
//   npm run build && DESCANT_CORPORA=folder node scripts/check-reprints.js [dot] [sql] [named-conf]
import { spawnSync } from "node:child_process";
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { loadParser } from "../dist/src/node/load-parser.js";

const corpora = process.env.DESCANT_CORPORA;
if (!corpora) throw new Error("set DESCANT_CORPORA to the folder of the corpora");
const scratch = mkdtempSync(join(tmpdir(), "descant-reprints-"));
process.on("exit", () => rmSync(scratch, { recursive: true }));

function write(name, text, encoding) {
  writeFileSync(join(scratch, name), text, encoding);
  return name;
}

function succeeds(program, args) {
  const { status, error } = spawnSync(program, args, { cwd: scratch, stdio: "ignore" });
  if (error) throw new Error(`cannot run ${program}: ${error.message}`);
  return status === 0;
}

/** A configuration that refers to nothing outside the scratch folder. */
function selfContained(text) {
  return text
    .replace(/(?<![\w-])include\s*"[^"\n]*"/g, `include "${write("empty.conf", "")}"`)
    .replace(/(?<![\w-])directory\s*"[^"\n]*"/g, 'directory "."');
}

function files(format) {
  const expected = JSON.parse(readFileSync(join(corpora, format, "expected.json"), "utf8"));
  return Object.entries(expected).map(([name, facts]) => {
    const encoding = facts.encoding === "latin-1" ? "latin1" : "utf8";
    return { name, encoding, text: readFileSync(join(corpora, format, name), encoding) };
  });
}

function lines(format) {
  const cases = readFileSync(join(corpora, format, "cases.jsonl"), "utf8").split("\n");
  return cases.filter(Boolean).map((line, index) => ({ name: `line ${index + 1}`, text: JSON.parse(line).input }));
}

const FORMATS = {
  dot: { read: files, accepts: (text, encoding) => succeeds("nop", ["-p", write("graph.dot", text, encoding)]) },
  // The body of a view is parsed, but neither resolved nor run.
  sql: { read: lines, accepts: (text) => succeeds("sqlite3", ["-safe", ":memory:", `CREATE VIEW v AS ${text}`]) },
  "named-conf": {
    read: files,
    accepts: (text) => succeeds("named-checkconf", [write("named.conf", selfContained(text))]),
  },
};

for (const format of process.argv.length > 2 ? process.argv.slice(2) : Object.keys(FORMATS)) {
  if (!Object.hasOwn(FORMATS, format)) throw new Error(`there is no format ${format}`);
  const { read, accepts } = FORMATS[format];
  const file = fileURLToPath(new URL(`../grammars/${format}.gram`, import.meta.url));
  const { parser } = await loadParser({ file, text: readFileSync(file, "utf8") });
  const inputs = read(format).filter(({ text }) => parser.safeParse(text).ok);
  const accepted = inputs.filter(({ text, encoding }) => accepts(text, encoding));
  const refused = accepted.filter(({ text, encoding }) => !accepts(parser.print(parser.parse(text)), encoding));
  for (const { name } of refused) console.log(`${format}: the reprint of ${name} is refused`);
  console.log(
    `${format}: ${inputs.length} inputs, ${accepted.length} accepted, and ${accepted.length - refused.length} of their reprints`,
  );
  if (refused.length > 0 || accepted.length === 0) process.exitCode = 1;
}
