// Real formats, each grammar written the obvious way, beside the fastest hand-written parsers.
import { FORMATS, prepareFormat } from "../lib/formats.js";
import { measure } from "../lib/measure.js";
import { printChart } from "../lib/report.js";
import { buildGrammar, workloadFile } from "../lib/setup.js";
import { lacks, standardLibrary, timeCPython } from "../workloads/python/input.js";

export const summary = "CSV, GraphQL, Lua and Python beside hand-written parsers";
export const cases = [...Object.keys(FORMATS), "python"];

async function racePython(size, quick) {
  if (lacks) return console.log(`python: skipped without ${lacks}\n`);
  const text = standardLibrary(size);
  const descant = buildGrammar(new URL("../../examples/python/python.gram", import.meta.url), "python");
  const samples = await measure({
    label: "python",
    contenders: { descant, lezer: workloadFile("python", "lezer.js") },
    quick,
    text,
  });
  printChart({
    title: "python",
    unit: "MB/s",
    samples: { ...samples, cpython: timeCPython(text) },
    baselines: ["cpython", "lezer"],
  });
}

export async function run(names, { size, seed, quick }) {
  for (const name of names) {
    const format =
      name === "python" ? await racePython(size * 1e6, quick) : await prepareFormat(name, size * 1e6, seed);
    if (!format) continue;
    const samples = await measure({ label: name, ...format, quick });
    printChart({ title: name, unit: "MB/s", samples, baselines: [format.peer] });
  }
}
