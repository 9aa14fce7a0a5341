// Other people's Peggy grammars, from npm, each with real files.
import { existsSync, readdirSync, readFileSync } from "node:fs";
import { fileURLToPath } from "node:url";
import { readCorpus } from "../../lib/corpora.js";

const inPackages = (path) => fileURLToPath(new URL(`../../../node_modules/${path}`, import.meta.url));

function textsIn(folder, suffix) {
  const path = inPackages(folder);
  const names = readdirSync(path, { recursive: true }).filter((name) => name.endsWith(suffix));
  return names.sort().map((name) => readFileSync(`${path}/${name}`, "utf8"));
}

/** Each rule of a style sheet by itself, since the grammar is of CSS 2.1 and few whole sheets are. */
const styleRules = () =>
  textsIn("playwright-core/lib", ".css").flatMap((text) => text.match(/[^{}]+\{[^{}]*\}/g) ?? []);

const typesInComments = () =>
  textsIn("eslint/lib", ".js").flatMap((text) =>
    Array.from(text.matchAll(/@(?:param|returns|type|property) \{(.*)\}/g), ([, type]) => type),
  );

/** `inputs` gives texts, some of them invalid; none if they are not to be had. With `needsCache`, Peggy takes exponential time without its option `cache`. */
export const PEGGY_GRAMMARS = {
  javascript: {
    grammar: inPackages("pegjs/examples/javascript.pegjs"),
    needsCache: true,
    inputs: () => textsIn("pegjs/lib", ".js"),
  },
  css: { grammar: inPackages("pegjs/examples/css.pegjs"), inputs: () => [...new Set(styleRules())] },
  json: { grammar: inPackages("pegjs/examples/json.pegjs"), inputs: () => textsIn("webpack/schemas", ".json") },
  dotparser: {
    grammar: inPackages("dotparser/grammar/dot.pegjs"),
    inputs: () => (process.env.DESCANT_CORPORA && existsSync(process.env.DESCANT_CORPORA) ? readCorpus("dot") : []),
  },
  xcode: { grammar: inPackages("xcode/lib/parser/pbxproj.pegjs"), inputs: () => textsIn("lottie-ios", ".pbxproj") },
  jsdoctypeparser: {
    grammar: inPackages("jsdoctypeparser/peg_src/jsdoctype.pegjs"),
    needsCache: true,
    inputs: () => [...new Set(typesInComments())],
  },
};
