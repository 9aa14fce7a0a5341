// What the JSON parser adds to a web page that uses only `parse`.
import { fileURLToPath } from "node:url";
import { gzipSync } from "node:zlib";
import { buildSync } from "esbuild";
import { printTable } from "../lib/report.js";
import { buildWorkload } from "../lib/setup.js";

export const summary = "the JSON parser with its runtime, bundled, minified and gzipped";
export const cases = ["json"];

export function run() {
  const contents = `export { parse } from ${JSON.stringify(fileURLToPath(buildWorkload("json")))};`;
  const { outputFiles } = buildSync({
    stdin: { contents, resolveDir: "." },
    bundle: true,
    minify: true,
    format: "esm",
    write: false,
  });
  const bytes = outputFiles[0].contents;
  printTable("json, parse only", [
    ["", "minified", "gzipped"],
    ["bytes", bytes.length, gzipSync(bytes, { level: 9 }).length],
  ]);
}
