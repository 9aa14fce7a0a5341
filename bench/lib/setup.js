// Gets the contenders ready: installs the peers and compiles grammars.
import { spawnSync } from "node:child_process";
import { existsSync, mkdirSync, readFileSync, writeFileSync } from "node:fs";
import { basename, join } from "node:path";
import { fileURLToPath, pathToFileURL } from "node:url";
import { showProgress } from "./report.js";

const BENCH = fileURLToPath(new URL("..", import.meta.url));
export const DESCANT = join(BENCH, "..", "bin", "descant.js");
// "dist" is ignored by git, ESLint and Prettier alike.
const BUILT = join(BENCH, "dist");

const readJson = (path) => JSON.parse(readFileSync(path, "utf8"));

function isInstalled([name, version]) {
  const manifest = join(BENCH, "node_modules", name, "package.json");
  return existsSync(manifest) && readJson(manifest).version === version;
}

/** Installs the peers into bench/node_modules, unless the pinned versions are there. */
export function installPeers() {
  if (Object.entries(readJson(join(BENCH, "package.json")).dependencies).every(isInstalled)) return;
  console.error("Installing the peers into bench/node_modules");
  // On Windows only a shell can start npm.
  const { status } = spawnSync("npm ci --ignore-scripts --no-audit --no-fund", {
    cwd: BENCH,
    shell: true,
    stdio: ["ignore", 2, 2],
  });
  if (status !== 0) throw new Error("could not install the peers: `npm ci` failed in bench/");
}

/** Compiles the grammar at the URL `grammar` into a folder called `name`, and returns the parser's URL. */
export function buildGrammar(grammar, name, flags = []) {
  showProgress(`${name}: compiling`);
  const path = fileURLToPath(grammar);
  const folder = join(BUILT, name);
  mkdirSync(folder, { recursive: true });
  const command = [DESCANT, "build", path, "--target", "js", "-o", folder, ...flags];
  const { status, stderr } = spawnSync(process.execPath, command, { encoding: "utf8" });
  if (status !== 0) throw new Error(`could not compile ${path}:\n${stderr}`);
  return pathToFileURL(join(folder, `${basename(path, ".gram")}.js`));
}

/** Converts a grammar of pyparsing's or Peggy's, and returns the new one's URL. */
export function importGrammar(source, name, flags = []) {
  showProgress(`${name}: importing`);
  const path = join(BUILT, `imported-${name}.gram`);
  const command = [DESCANT, "import", source, "-o", path, "--force", ...flags];
  const { status, stderr } = spawnSync(process.execPath, command, { encoding: "utf8" });
  if (status !== 0) throw new Error(`could not import ${source}:\n${stderr}`);
  return pathToFileURL(path);
}

/** Writes a file among the built ones, and returns its URL. */
export function writeScratch(name, text) {
  mkdirSync(BUILT, { recursive: true });
  writeFileSync(join(BUILT, name), text);
  return pathToFileURL(join(BUILT, name));
}

/** A contender whose `parse(text)` is `body`, with the module at `url` in scope as `subject`. */
export function adapt(name, url, body) {
  return writeScratch(`${name}.js`, `import * as subject from "${url}";\nexport function parse(text) {\n${body}\n}\n`);
}

/** A contender that parses each of several texts, which NUL characters separate. */
export function adaptToMany(name, url) {
  const body = 'texts ??= all.split("\\0");\nlet last;\nfor (const text of texts) last = parseOne(text);\nreturn last;';
  return writeScratch(
    `${name}.js`,
    `import { parse as parseOne } from "${url}";\nlet texts;\nexport function parse(all) {\n${body}\n}\n`,
  );
}

export function workloadFile(workload, name) {
  return new URL(`../workloads/${workload}/${name}`, import.meta.url);
}

export function shippedGrammar(name) {
  return new URL(`../../grammars/${name}.gram`, import.meta.url);
}

/** Compiles a workload's grammar with directives put before it. */
export function buildWorkload(workload, variant = "", directives = "") {
  const text = directives + readFileSync(workloadFile(workload, "descant.gram"), "utf8");
  return buildGrammar(writeScratch(`${workload}${variant}.gram`, text), `${workload}${variant}`);
}

export async function generateInput(workload, megabytes, seed) {
  const { generate } = await import(workloadFile(workload, "input.js"));
  return generate(megabytes * 1e6, seed);
}

/** Runs Node in a process of its own and returns the JSON that it prints. */
export function runNode(...args) {
  const { status, stdout, stderr } = spawnSync(process.execPath, args.map(String), { encoding: "utf8" });
  if (status !== 0) throw new Error(stderr);
  return JSON.parse(stdout);
}

/** The time and the memory of one parse, in a process of its own. */
export function parseAlone(url, text) {
  const script = fileURLToPath(new URL("./one-parse.js", import.meta.url));
  return runNode("--expose-gc", script, url, writeScratch("scale.txt", text));
}
