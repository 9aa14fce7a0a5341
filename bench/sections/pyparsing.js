// pyparsing grammars that other people wrote, imported with no editing, beside pyparsing.
import { spawnSync } from "node:child_process";
import { existsSync } from "node:fs";
import { fileURLToPath } from "node:url";
import { readCorpus } from "../lib/corpora.js";
import { measure } from "../lib/measure.js";
import { printTable, quantile, showProgress } from "../lib/report.js";
import { adaptToMany, buildGrammar, generateInput, importGrammar, workloadFile } from "../lib/setup.js";

const EXAMPLES = "/usr/share/doc/python-pyparsing-doc/examples";
const corpus = (format) => (process.env.DESCANT_CORPORA ? readCorpus(format) : []);
const times = (count, make) => Array.from({ length: count }, (_, index) => make(index));

/** From Debian's python-pyparsing-doc and python3-pydot. The texts that pyparsing refuses are left out. */
const GRAMMARS = {
  dot: ["dot_parser", "graph_definition", () => corpus("dot").filter(({ length }) => length < 5000)],
  select: [`${EXAMPLES}/select_parser.py`, "select_stmt", () => corpus("sql").slice(0, 300)],
  json: [
    `${EXAMPLES}/jsonParser.py`,
    "jsonObject",
    async () => [`{"a":${(await generateInput("json", 0.1, 1)).text}}`],
  ],
  arithmetic: [`${EXAMPLES}/simpleArith.py`, "expr", () => times(200, (n) => `${n} + x * (y - ${n % 7})^2 / -z!`)],
  log: [
    `${EXAMPLES}/httpServerLogParser.py`,
    "getLogLineBNF",
    () =>
      times(
        500,
        (n) =>
          `192.0.2.${n % 256} - - [20/Jan/2003:08:55:36 -0800] "GET /page${n}.html HTTP/1.0" 200 ${n * 31} "-" "curl/8.0"`,
      ),
  ],
  protobuf: [
    `${EXAMPLES}/protobuf_parser.py`,
    "parser",
    () => [
      times(300, (n) => `message M${n} {\n  required int32 id = 1;\n  optional string name${n} = 2;\n}\n`).join(""),
    ],
  ],
};

export const summary = "imported pyparsing grammars beside pyparsing";
export const cases = Object.keys(GRAMMARS);

function pythonFor(source) {
  const code = `import pyparsing${source.endsWith(".py") ? "" : `, ${source}`}`;
  const has = (python) => spawnSync(python, ["-B", "-c", code]).status === 0;
  return source.endsWith(".py") && !existsSync(source) ? undefined : ["python3", "/usr/bin/python3"].find(has);
}

export async function run(names, { quick }) {
  const rows = [];
  for (const name of names) {
    const [source, expression, inputs] = GRAMMARS[name];
    const [python, texts] = [pythonFor(source), await inputs()];
    if (!python || texts.length === 0) {
      console.log(`${name}: skipped without ${python ? "DESCANT_CORPORA" : source}\n`);
      continue;
    }
    const url = buildGrammar(
      importGrammar(`${source}:${expression}`, `py-${name}`, ["--python", python]),
      `py-${name}`,
    );
    showProgress(`${name}: pyparsing`);
    const script = fileURLToPath(workloadFile("imported", "time_pyparsing.py"));
    const options = { input: JSON.stringify(texts), encoding: "utf8", maxBuffer: Infinity };
    const { status, stdout, stderr } = spawnSync(python, ["-B", script, source, expression], options);
    if (status !== 0) throw new Error(stderr);
    const { accepted, speed, version } = JSON.parse(stdout);
    const contenders = { descant: adaptToMany(`py-${name}-many`, url) };
    const fast = quantile((await measure({ label: name, contenders, text: accepted.join("\0"), quick })).descant, 0.5);
    rows.push([name, accepted.length, version, fast.toFixed(1), speed.toFixed(3), (fast / speed).toFixed(0)]);
  }
  printTable("imported from pyparsing", [["", "texts", "version", "MB/s", "pyparsing's", "× pyparsing"], ...rows]);
}
