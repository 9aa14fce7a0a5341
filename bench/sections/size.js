// What the JSON parser adds to a web page that uses only `parse`.
import { basename } from "node:path";
import { fileURLToPath } from "node:url";
import { gzipSync } from "node:zlib";
import { buildSync } from "esbuild";
import { printTable } from "../lib/report.js";
import { buildGrammar, buildWorkload, workloadFile } from "../lib/setup.js";

export const summary = "the JSON parser with its runtime, bundled, minified and gzipped";
export const cases = ["json"];

function bundle(url) {
  return buildSync({
    stdin: { contents: `export { parse } from ${JSON.stringify(fileURLToPath(url))};`, resolveDir: "." },
    alias: { "descant/runtime": fileURLToPath(new URL("../../dist/runtime/index.js", import.meta.url)) },
    bundle: true,
    minify: true,
    format: "esm",
    metafile: true,
    write: false,
  });
}

export function run() {
  const bytes = bundle(buildWorkload("json")).outputFiles[0].contents;
  printTable("json, parse only", [
    ["", "minified", "gzipped"],
    ["bytes", bytes.length, gzipSync(bytes, { level: 9 }).length],
  ]);

  // The package's runtime is in several files, so it shows where the bytes go.
  const { metafile } = bundle(
    buildGrammar(workloadFile("json", "descant.gram"), "json-parts", ["--runtime", "package"]),
  );
  const parts = Object.entries(Object.values(metafile.outputs)[0].inputs)
    .map(([path, { bytesInOutput }]) => [basename(path), bytesInOutput])
    .filter(([, size]) => size > 0);
  printTable("its parts", [["", "minified"], ...parts.sort(([, a], [, b]) => b - a)]);
}
