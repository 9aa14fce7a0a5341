// What a short-lived program pays: a new process imports a bundled parser and parses 10 KB.
import { fileURLToPath } from "node:url";
import { buildSync } from "esbuild";
import { prepareFormat } from "../lib/formats.js";
import { printTable, quantile } from "../lib/report.js";
import { runNode, writeScratch } from "../lib/setup.js";

export const summary = "import and first parse of 10 KB, bundled";
export const cases = ["csv-quoted", "graphql-schema", "lua"];

function bundle(name, url) {
  const stdin = { contents: `export { parse } from ${JSON.stringify(fileURLToPath(url))};`, resolveDir: "." };
  return writeScratch(
    `${name}.js`,
    buildSync({ stdin, bundle: true, minify: true, format: "esm", write: false }).outputFiles[0].text,
  );
}

export async function run(names, { seed, quick }) {
  const rows = [["", "descant, ms", "peer, ms", "× peer"]];
  const script = fileURLToPath(new URL("../lib/one-start.js", import.meta.url));
  for (const name of names) {
    const format = await prepareFormat(name, 10_000, seed);
    if (!format) continue;
    const input = writeScratch(`${name}-10k.txt`, format.text);
    const bundles = Object.entries(format.contenders).map(([who, url]) => bundle(`${name}-${who}-bundle`, url));
    const rounds = Array.from({ length: quick ? 3 : 15 }, () => bundles.map((url) => runNode(script, url, input)));
    const [ours, theirs] = bundles.map((_url, at) =>
      quantile(
        rounds.map((round) => round[at]),
        0.5,
      ),
    );
    rows.push([`${name}, ${format.peer}`, ours.toFixed(1), theirs.toFixed(1), (ours / theirs).toFixed(2)]);
  }
  printTable("cold start", rows);
}
