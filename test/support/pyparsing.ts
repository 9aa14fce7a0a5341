import { spawn, spawnSync } from "node:child_process";
import { createInterface } from "node:readline";
import { fileURLToPath } from "node:url";
import { isDeepStrictEqual } from "node:util";
import { isConverted } from "../../src/import/pyparsing/actions.js";
import { convertPyparsing } from "../../src/import/pyparsing/convert.js";
import { Elements } from "../../src/import/pyparsing/elements.js";

const ORACLE = fileURLToPath(new URL("pyparsing_oracle.py", import.meta.url));

/** The version of pyparsing that an interpreter has, if it also has `module`. */
export function versionIn(python, module = "pyparsing") {
  const code = `import pyparsing, ${module}; print(pyparsing.__version__)`;
  const { status, stdout } = spawnSync(python, ["-B", "-c", code], { encoding: "utf8" });
  return status === 0 && parseInt(stdout) >= 3 ? stdout.trim() : undefined;
}

/** An interpreter for each version of pyparsing on this machine. Debian's packages are only seen by its own. */
export const PYTHONS = [
  ...new Map(["/usr/bin/python3", "python3"].map((python) => [versionIn(python), python])),
].flatMap(([version, python]) => (version ? [{ version, python }] : []));

/** A Python process that has pyparsing. Close it after use. */
export function oracle(python, cwd?) {
  const child = spawn(python, ["-B", "-W", "ignore", ORACLE], { cwd, stdio: ["pipe", "pipe", "ignore"] });
  const lines = createInterface({ input: child.stdout })[Symbol.asyncIterator]();
  const ask = async (...question) => {
    child.stdin.write(`${JSON.stringify(question)}\n`);
    const { value, error } = JSON.parse((await lines.next()).value);
    if (error) throw new Error(error);
    return value;
  };
  return {
    close: () => void child.stdin.end(),
    /** What a program parses when it is run. */
    textsOf: (file) => ask("texts", file),
    /** The conversion, with what pyparsing makes of some texts once the actions that were left out are cleared. */
    async convert(source, expression) {
      const graph = await ask("graph", source, expression);
      const elements = new Elements(graph);
      const leftOut = graph.elements.flatMap(({ actions }, id) =>
        actions.flatMap((_, index) => (isConverted(elements.at(id), index, elements) ? [] : [[id, index]])),
      );
      const outcomesOf = (texts, seconds = 60) => ask("parse", source, expression, leftOut, texts, seconds);
      return { ...convertPyparsing(graph, source), outcomesOf, version: graph.version };
    },
  };
}

/** Whether the TODOs are only about actions, so that the grammar must agree with pyparsing without those. */
export function isExact({ todos }) {
  return todos.every(({ message }) => /^the (?:parse action|condition)/.test(message));
}

export function plain(value) {
  if (typeof value === "number") return Number.isFinite(value) ? value + 0 : { number: String(value) };
  if (typeof value !== "object" || value === null) return value;
  if (Array.isArray(value)) return value.map(plain);
  const entries = (pairs) => Object.fromEntries(pairs.map(([name, each]) => [name, plain(each)]));
  if (typeof value.asList !== "function") return { object: entries(Object.entries(value)) };
  return { items: [...value].map(plain), names: entries(value.entries()) };
}

/** Where two plain values differ, if they do. */
function differenceOf(ours, theirs, isOld, path = "") {
  if (ours === theirs) return undefined;
  const here = `${path}: ${JSON.stringify(ours)?.slice(0, 300)}, but pyparsing has ${JSON.stringify(theirs)?.slice(0, 300)}`;
  if (!ours || !theirs || typeof ours !== "object" || typeof theirs !== "object") return here;
  if (Array.isArray(ours) !== Array.isArray(theirs) || ours.length !== theirs.length) return here;
  for (const key of new Set([...Object.keys(ours), ...Object.keys(theirs)])) {
    const [own, other] = [ours[key], theirs[key]];
    if (/\.(?:names|object)$/.test(path)) {
      // A regex group that did not match; a list name with no matches; and "", to which pyparsing 3.0 sets no name.
      if (own === undefined && other === null) continue;
      const isEmpty = isDeepStrictEqual(own, { items: [], names: {} }) || isDeepStrictEqual(own, []);
      if (other === undefined && (isEmpty || (isOld && own === ""))) continue;
    }
    const difference = differenceOf(own, other, isOld, `${path}.${key}`);
    if (difference) return difference;
  }
  return undefined;
}

/** The first text on which a parser does not do as pyparsing did, and how many it accepted as pyparsing did. */
export function compare(parser, texts, outcomes, version) {
  let accepted = 0;
  for (const [index, text] of texts.entries()) {
    const expected = outcomes[index];
    if (!expected) continue;
    const { ok, value, error } = parser.safeParse(text);
    let problem;
    if (ok !== expected.ok) problem = ok ? "accepted, but not by pyparsing" : `refused: ${error.message}`;
    else if (ok) problem = differenceOf(plain(value), expected.value, version.startsWith("3.0."));
    if (problem) return { accepted, difference: { text, problem } };
    if (ok) accepted++;
  }
  return { accepted };
}
