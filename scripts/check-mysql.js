// Holds grammars/sql-mysql.gram to MariaDB: verdicts on mutated queries and on each keyword, and precedence by evaluation.
// It needs Debian's mariadb-server, and runs one of its own in a temporary folder, with no network:
//
//   npm run build && node scripts/check-mysql.js [--list]
//
// It fails on a wrong tree. Verdicts that differ are counted, and listed with --list: MariaDB is not quite MySQL.
import { spawn, spawnSync } from "node:child_process";
import { once } from "node:events";
import { existsSync, mkdtempSync, readFileSync, rmSync } from "node:fs";
import { tmpdir, userInfo } from "node:os";
import { join } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { safeParse } from "../dist/grammars/sql-mysql.js";

const env = { ...process.env, PATH: `${process.env.PATH}:/usr/sbin` };
if (spawnSync("mariadbd", ["--version"], { env }).error) {
  console.log("skipped: mariadbd is not installed");
  process.exit(0);
}

const scratch = mkdtempSync(join(tmpdir(), "descant-mysql-"));
const socket = join(scratch, "socket");

const SYNTAX_ERRORS = [1064, 1149];
// Unknown or ambiguous names and the like, which are found only once the whole text has been parsed.
const LATE_ERRORS = [1051, 1052, 1054, 1096, 1111, 1146, 1176, 1191, 1222, 1241, 1305, 1630, 1747, 4078];

let seed = 1;
function pick(items) {
  seed = (seed * 48271) % 2147483647;
  return items[seed % items.length];
}

/** Runs one statement a line. Gives the rows of them all, and for each its error code or 0. */
function run(lines) {
  const options = ["--no-defaults", `--socket=${socket}`, "--default-character-set=utf8mb4", "--force", "-BN"];
  const input = ["CREATE DATABASE IF NOT EXISTS db; USE db;", ...lines].join("\n");
  const { stdout, stderr, error } = spawnSync("mariadb", options, { input, encoding: "utf8", maxBuffer: 2 ** 28 });
  if (error || /^ERROR 20(02|06|13)/m.test(stderr)) throw new Error(`lost MariaDB: ${error ?? stderr.slice(-500)}`);
  const codes = lines.map(() => 0);
  for (const [, code, line] of stderr.matchAll(/^ERROR (\d+) \(\w+\) at line (\d+)/gm)) codes[line - 2] = Number(code);
  return { rows: stdout.split("\n").filter(Boolean), codes };
}

/** The error code of each text, which is prepared but not run. */
function prepare(texts) {
  const hex = (text) => Buffer.from(text).toString("hex");
  return run(texts.map((text) => `SET @q = _utf8mb4 x'${hex(text)}'; PREPARE s FROM @q;`)).codes;
}

function report(title, groups) {
  const entries = Object.entries(groups);
  const total = entries.reduce((sum, [, texts]) => sum + texts.length, 0);
  console.log(`${title}: ${total}; ${entries.map(([name, texts]) => `${texts.length} ${name}`).join(", ")}`);
  for (const [name, texts] of entries) {
    if (name === "wrong" || (name.startsWith("only") && process.argv.includes("--list"))) {
      for (const text of texts) console.log(`  ${name}: ${text}`);
    }
  }
  if (groups.wrong?.length > 0) process.exitCode = 1;
}

function compareVerdicts(title, texts) {
  const groups = { agree: [], "only the grammar accepts": [], "only MariaDB accepts": [], undecided: [] };
  prepare(texts).forEach((code, index) => {
    const accepted = code === 0 || LATE_ERRORS.includes(code);
    let group = accepted ? "only MariaDB accepts" : "only the grammar accepts";
    if (!accepted && !SYNTAX_ERRORS.includes(code)) group = "undecided";
    else if (accepted === safeParse(texts[index]).ok) group = "agree";
    groups[group].push(texts[index]);
  });
  report(title, groups);
}

function checkMutants() {
  const file = new URL("../test/grammars/sql-mysql-queries.txt", import.meta.url);
  const queries = readFileSync(file, "utf8").trim().split("\n");
  // A token keeps the space after it, and a word its bracket, since `count (` is not `count(`.
  const token = /(?:(?:\b[bnx]|@)?'[^']*'|"[^"]*"|`[^`]*`|[\w@$.]+(?:\(|(?<=\.)\*)?|[<=>!:|&]+|\S) ?/gi;
  const split = queries.map((query) => query.match(token));
  const vocabulary = [...new Set(split.flat().map((each) => ` ${each.trim()} `))];
  const mutants = split.flatMap((tokens) =>
    tokens.flatMap((each, at) =>
      [[" "], [each, " ", each], [pick(vocabulary)], [pick(vocabulary), each], [" ", pick(tokens), " "]].map((edit) =>
        tokens.toSpliced(at, 1, ...edit).join(""),
      ),
    ),
  );
  compareVerdicts("queries", queries);
  compareVerdicts("mutants", [...new Set(mutants)]);
}

function checkKeywords() {
  const words = run([
    "SELECT word FROM information_schema.keywords WHERE word RLIKE '^[A-Z]';",
    "SELECT CONCAT('_', character_set_name) FROM information_schema.character_sets;",
  ]).rows;
  const fill = (forms) => words.flatMap((word) => forms.map((form) => ({ word, text: form.replace("#", word) })));
  const places = fill(["SELECT (#) FROM t", "SELECT a # FROM t", "SELECT a FROM t #"]);
  compareVerdicts(
    "keywords as names",
    places.map(({ text }) => text),
  );

  // No column is named after a keyword, so where the tree has such a column, MariaDB must fail.
  const probes = fill(
    ["#", "# a", "# '2020-01-01'", "a IS #", "TIMESTAMPADD(#, 1, a)", "CONVERT(a, #)"].map(
      (each) => `SELECT ${each} FROM t`,
    ),
  ).filter(({ word, text }) => JSON.stringify(safeParse(text).value)?.includes(`"type":"Column","name":"${word}"`));
  const groups = { agree: [], "only MariaDB's own keyword": [], wrong: [] };
  prepare(probes.map(({ text }) => text)).forEach((code, index) => {
    const { word, text } = probes[index];
    const own = word === "CURRENT_ROLE";
    groups[code !== 0 ? "agree" : own ? "only MariaDB's own keyword" : "wrong"].push(text);
  });
  report("keywords read as columns", groups);
}

/** The text of a tree, with brackets round each operator. */
function bracketed(node) {
  const { type, op, left, low, right, operand, pattern } = node;
  if (type === "Column") return node.name;
  if (type === "Number") return node.text;
  if (type === "Boolean") return String(node.value);
  if (type === "Null" || type === "Unknown") return type;
  if (type === "Interval") return `INTERVAL ${bracketed(node.amount)} ${node.unit}`;
  if (type === "Quantified") return `${node.quantifier} (SELECT 1)`;
  const not = node.negated && "NOT";
  const parts = {
    Assign: [node.variable, ":=", node.value],
    Unary: [op, operand],
    Binary: [left, op, right],
    Between: [left, not, "BETWEEN", low, "AND", right],
    Like: [operand, not, op, pattern],
    SoundsLike: [operand, op, pattern],
    In: [operand, not, "IN (0, 2)"],
  }[type].filter(Boolean);
  return `(${parts.map((part) => (typeof part === "string" ? part : bracketed(part))).join(" ")})`;
}

function checkPrecedence() {
  const binary = [
    ..."OR || XOR AND && = <=> <> < >= LIKE REGEXP | & << >> + - * / % DIV MOD ^".split(" "),
    ...["NOT LIKE", "SOUNDS LIKE", "BETWEEN 1 AND", "NOT BETWEEN 1 AND"],
  ];
  const postfix = [
    "IS NULL",
    "IS NOT TRUE",
    "IS UNKNOWN",
    "IN (0, 2)",
    "NOT IN (0, 2)",
    "> ANY (SELECT 1)",
    "+ INTERVAL 1 DAY",
  ];
  const prefix = ["NOT", "!", "-", "~", "BINARY", "@v :=", "INTERVAL 1 DAY +"];
  // Each step adds an operator after the last operand, `#`, or just before it.
  const steps = [
    ...binary.map((op) => (text) => `${text} ${op} #`),
    ...postfix.map((op) => (text) => `${text} ${op}`),
    ...prefix.map((op) => (text) => text.replace(/#(?=[^#]*$)/, `${op} #`)),
  ];
  const pairs = steps.flatMap((first) => steps.map((second) => second(first("#"))));
  const longer = Array.from({ length: 4000 }, () => pick(steps)(pick(pairs)));
  const texts = [...new Set([...pairs, ...longer])].map((text) => {
    const names = [..."abcd"];
    return text.replace(/#/g, () => names.shift());
  });
  compareVerdicts(
    "operator verdicts",
    texts.map((text) => `SELECT ${text} FROM t`),
  );

  const parsed = texts.map((text) => ({ text, ...safeParse(text, { start: "expression" }) })).filter(({ ok }) => ok);
  const digest = (text) => `MD5(GROUP_CONCAT(IFNULL(HEX(CONCAT(${text})), 'null')))`;
  const { rows } = run([
    "SET sql_mode = 'NO_UNSIGNED_SUBTRACTION';",
    ...parsed.map(({ text, value }, index) => `SELECT ${index}, ${digest(text)} = ${digest(bracketed(value))} FROM t;`),
  ]);
  const results = new Map(rows.map((row) => row.split("\t").map(Number)));
  const groups = { agree: [], wrong: [], "cannot be evaluated": [] };
  parsed.forEach(({ text, value }, index) => {
    const group = !results.has(index) ? "cannot be evaluated" : results.get(index) ? "agree" : "wrong";
    groups[group].push(`${text} as ${bracketed(value)}`);
  });
  report("groupings", groups);
}

const server = spawn(
  "mariadbd",
  [
    ...[
      "--no-defaults",
      "--skip-networking",
      "--skip-grant-tables",
      "--skip-innodb",
      "--default-storage-engine=MyISAM",
    ],
    ...[`--datadir=${scratch}`, `--socket=${socket}`, `--secure-file-priv=${scratch}`, `--user=${userInfo().username}`],
  ],
  { env, stdio: "ignore" },
);
const stopped = once(server, "exit");
try {
  for (let tries = 0; !existsSync(socket); tries++) {
    if (tries > 600 || server.exitCode !== null) throw new Error("MariaDB did not start");
    await sleep(100);
  }
  const row = () => `(${[..."abcd"].map(() => pick(["NULL", 0, 0, 1, 1, 2, 3, 5, 101]))})`;
  const { rows } = run([
    "CREATE TABLE t (a INT, b INT, c INT, d INT, KEY i (a)); CREATE TABLE u (e INT, KEY i (e));",
    `INSERT INTO t VALUES ${Array.from({ length: 300 }, row)};`,
    "SELECT VERSION();",
  ]);
  console.log(rows[0]);
  checkMutants();
  checkKeywords();
  checkPrecedence();
} finally {
  server.kill();
  await stopped;
  rmSync(scratch, { recursive: true });
}
