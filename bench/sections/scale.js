// How time and peak memory grow with ten times the input.
import { measure } from "../lib/measure.js";
import { SHAPES } from "../lib/rereading.js";
import { printTable, quantile, showProgress } from "../lib/report.js";
import { buildGrammar, buildWorkload, generateInput, parseAlone, workloadFile, writeScratch } from "../lib/setup.js";

/** Inputs of one long construct, by the size in bytes, and the workload whose grammar reads them. */
const EXTREMES = {
  "left operators": ["expr", (bytes) => `x = 1${"+1".repeat(bytes / 2)};`],
  "right operators": ["expr", (bytes) => `x = 1${"^1".repeat(bytes / 2)};`],
  "prefix operators": ["expr", (bytes) => `x = ${"- ".repeat(bytes / 2)}1;`],
  "list items": ["json", (bytes) => `[1${",1".repeat(bytes / 2)}]`],
  "one string": ["json", (bytes) => `"${"ab".repeat(bytes)}"`],
};

export const summary = "time and peak memory at ten times the size";
export const cases = ["json", "expr", "log", "extremes", "rereading"];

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

/** Linear time grows tenfold, and quadratic time a hundredfold. */
async function printRereading({ size }) {
  const rows = [["", "ms", "ms at 10×", "growth"]];
  for (const [label, [grammar, use, piece]] of Object.entries(SHAPES)) {
    showProgress(label);
    const parser = await import(buildGrammar(writeScratch("rereading.gram", grammar), `rereading-${rows.length}`));
    const call = { scan: (text) => [...parser.scan(text)], transform: parser.transform, parse: parser.safeParse }[use];
    const time = (length) => {
      const text = piece.repeat(length / piece.length);
      const start = performance.now();
      call(text);
      return performance.now() - start;
    };
    const [small, large] = [size * 1e5, size * 1e6].map((length) => Math.min(time(length), time(length)));
    rows.push([label, ...[small, large, large / small].map((each) => each.toFixed(1))]);
  }
  printTable(`text that is read in vain, ${size / 10} MB and ${size} MB`, rows);
}

export async function run(workloads, options) {
  const { size } = options;
  const rows = [["", "ms", "ms at 10×", "growth", "MB", "MB at 10×", "growth"]];
  for (const workload of workloads.filter((each) => each !== "extremes" && each !== "rereading"))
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
  if (rows.length > 1) printTable(`${size} MB and ${size * 10} MB`, rows);
  if (workloads.includes("rereading")) await printRereading(options);
}
