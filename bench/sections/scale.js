// How time and peak memory grow with ten times the input.
import { fileURLToPath } from "node:url";
import { measure } from "../lib/measure.js";
import { printTable, quantile, showProgress } from "../lib/report.js";
import { buildWorkload, generateInput, runNode, workloadFile, writeScratch } from "../lib/setup.js";

/** Inputs of one long construct, by the size in bytes, and the workload whose grammar reads them. */
const EXTREMES = {
  "left operators": ["expr", (bytes) => `x = 1${"+1".repeat(bytes / 2)};`],
  "right operators": ["expr", (bytes) => `x = 1${"^1".repeat(bytes / 2)};`],
  "prefix operators": ["expr", (bytes) => `x = ${"- ".repeat(bytes / 2)}1;`],
  "list items": ["json", (bytes) => `[1${",1".repeat(bytes / 2)}]`],
  "one string": ["json", (bytes) => `"${"ab".repeat(bytes)}"`],
};

export const summary = "time and peak memory at ten times the size";
export const cases = ["json", "expr", "log", "extremes"];

function parseAlone(url, text) {
  const script = fileURLToPath(new URL("../lib/one-parse.js", import.meta.url));
  return runNode("--expose-gc", script, url, writeScratch("scale.txt", text));
}

function row(label, [small, large]) {
  const cells = (key) => [small[key], large[key], large[key] / small[key]].map((each) => each.toFixed(1));
  return [label, ...cells("ms"), ...cells("megabytes")];
}

/** The two parsers are timed in turns, so that their growths can be compared. */
async function workloadRows(workload, { size, seed, quick }) {
  const contenders = { descant: buildWorkload(workload), hand: workloadFile(workload, "hand.js") };
  const results = { descant: [], hand: [] };
  for (const megabytes of [size, size * 10]) {
    const { text } = await generateInput(workload, megabytes, seed);
    const samples = await measure({ label: `${workload}, ${megabytes} MB`, contenders, quick, text });
    for (const [name, url] of Object.entries(contenders)) {
      results[name].push({ ...parseAlone(url, text), ms: (megabytes * 1000) / quantile(samples[name], 0.5) });
    }
  }
  return Object.entries(results).map(([name, pair]) => row(`${workload}, ${name}`, pair));
}

export async function run(workloads, options) {
  const { size } = options;
  const rows = [["", "ms", "ms at 10×", "growth", "MB", "MB at 10×", "growth"]];
  for (const workload of workloads.filter((each) => each !== "extremes"))
    rows.push(...(await workloadRows(workload, options)));
  for (const [label, [workload, textOf]] of workloads.includes("extremes") ? Object.entries(EXTREMES) : []) {
    const url = buildWorkload(workload);
    showProgress(label);
    rows.push(
      row(
        label,
        [size, size * 10].map((megabytes) => parseAlone(url, textOf(megabytes * 1e6))),
      ),
    );
  }
  printTable(`${size} MB and ${size * 10} MB`, rows);
}
