// What `%results full` costs, and how it compares with pyparsing, which builds the same kind of result.
import { spawnSync } from "node:child_process";
import { fileURLToPath } from "node:url";
import { measure } from "../lib/measure.js";
import { printChart, showProgress } from "../lib/report.js";
import { adapt, buildWorkload, generateInput, workloadFile } from "../lib/setup.js";

export const summary = "%results full beside plain results and pyparsing";
export const cases = ["json", "expr", "log"];

/** pyparsing gets a tenth of the input, as it needs seconds for that. */
async function racePyparsing(workload, size, seed) {
  showProgress(`${workload}: pyparsing`);
  const input = JSON.stringify(await generateInput(workload, size / 10, seed));
  const script = fileURLToPath(workloadFile("lib", "race_pyparsing.py"));
  const { status, stdout, stderr } = spawnSync("python3", [script, workload], { input, encoding: "utf8" });
  if (status === 0) return { pyparsing: JSON.parse(stdout) };
  if (stderr && !stderr.includes("No module named")) throw new Error(stderr);
  console.log("pyparsing: skipped, as python3 cannot import it");
  return {};
}

export async function run(workloads, { size, seed, quick }) {
  for (const workload of workloads) {
    const { text, expected } = await generateInput(workload, size, seed);
    const full = buildWorkload(workload, "-full", "%results full;\n");
    const asPlain = adapt(`${workload}-full-plain`, full, "return subject.parse(text).toJSON();");
    await measure({ label: workload, contenders: { full: asPlain }, quick: true, text, expected });
    const samples = await measure({
      label: workload,
      contenders: { plain: buildWorkload(workload), full },
      quick,
      text,
    });
    Object.assign(samples, await racePyparsing(workload, size, seed));
    printChart({ title: `${workload}, %results full`, unit: "MB/s", samples, baselines: ["plain", "pyparsing"] });
  }
}
