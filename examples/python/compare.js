// node compare.js <parser.js> [folder]
// Holds a build of python.gram to CPython's `ast.parse`, on a folder or else on the standard library of `python3`.
import { spawn } from "node:child_process";
import { once } from "node:events";
import { createInterface } from "node:readline";
import { fileURLToPath, pathToFileURL } from "node:url";

// What `ast` has in another form: operators as classes, and tokens decoded.
const LEFT_OUT = new Set(["op", "ops", "level", "is_async", "parts"]);
const TOKENS = new Set(["Constant", "MatchSingleton"]);

/** Each field as a list, since `ast` has `[]`, `None` or a list of one where the grammar may have another of them. */
const listOf = (value) => [value ?? []].flat();

/** The path to the first difference between two trees, if there is one. */
function differenceOf(ours, theirs) {
  if (typeof ours !== "object" || typeof theirs !== "object") {
    // `ast` normalises identifiers.
    return typeof ours === "string" && ours.normalize("NFKC") === theirs ? undefined : `: ${ours}, not ${theirs}`;
  }
  if (ours.type !== theirs.type) return `: ${ours.type}, not ${theirs.type}`;
  const names = TOKENS.has(ours.type) ? [] : new Set([...Object.keys(ours), ...Object.keys(theirs)]);
  for (const name of names) {
    const [a, b] = [ours[name], theirs[name]].map((each) => (LEFT_OUT.has(name) ? [] : listOf(each)));
    if (a.length !== b.length) return `.${name}: ${a.length} items, not ${b.length}`;
    for (const [index, item] of a.entries()) {
      const difference = differenceOf(item, b[index]);
      if (difference) return `.${name}[${index}]${difference}`;
    }
  }
  return undefined;
}

const [parserPath, ...folder] = process.argv.slice(2);
const { safeParse } = await import(pathToFileURL(parserPath));
const script = fileURLToPath(new URL("dump_ast.py", import.meta.url));
const python = spawn("python3", [script, ...folder], { stdio: ["ignore", "pipe", "inherit"] });
const exit = once(python, "close");

const counts = { accepted: 0, rejected: 0, different: 0 };
for await (const line of createInterface({ input: python.stdout })) {
  const { path, text, tree, error } = JSON.parse(line);
  const result = safeParse(text);
  const difference = !result.ok
    ? tree && `rejected: ${result.error.message}`
    : tree
      ? differenceOf(result.value, tree)
      : `accepted, but: ${error}`;
  if (difference) console.log(`${path} ${difference}`);
  counts[difference ? "different" : tree ? "accepted" : "rejected"]++;
}
console.log(
  `${counts.accepted} files have the same tree, ${counts.rejected} are rejected by both, ${counts.different} differ`,
);
const [status] = await exit;
process.exitCode = status !== 0 || counts.different > 0 ? 1 : 0;
