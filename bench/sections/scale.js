// How time and peak memory grow with ten times the input.
import { fileURLToPath } from "node:url";
import { printTable, showProgress } from "../lib/report.js";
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

async function growth(label, url, textOf) {
  const results = [];
  for (const factor of [1, 10]) {
    showProgress(`${label}: ${factor}×`);
    const file = writeScratch("scale.txt", await textOf(factor));
    results.push(runNode("--expose-gc", fileURLToPath(new URL("../lib/one-parse.js", import.meta.url)), url, file));
  }
  const [small, large] = results;
  const cells = (key) => [small[key].toFixed(1), large[key].toFixed(1), (large[key] / small[key]).toFixed(1)];
  return [label, ...cells("ms"), ...cells("megabytes")];
}

export async function run(workloads, { size, seed }) {
  const rows = [["", "ms", "ms at 10×", "growth", "MB", "MB at 10×", "growth"]];
  for (const workload of workloads.filter((each) => each !== "extremes")) {
    const textOf = async (factor) => (await generateInput(workload, size * factor, seed)).text;
    rows.push(await growth(`${workload}, descant`, buildWorkload(workload), textOf));
    rows.push(await growth(`${workload}, hand`, workloadFile(workload, "hand.js"), textOf));
  }
  for (const [label, [workload, textOf]] of workloads.includes("extremes") ? Object.entries(EXTREMES) : []) {
    rows.push(await growth(label, buildWorkload(workload), (factor) => textOf(size * 1e6 * factor)));
  }
  printTable(`${size} MB and ${size * 10} MB`, rows);
}
