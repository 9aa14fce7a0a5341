// Throughput on the seeded workloads, each grammar written the obvious way.
import { measure } from "../lib/measure.js";
import { printChart } from "../lib/report.js";
import { buildWorkload, generateInput, workloadFile } from "../lib/setup.js";

const EVERYWHERE = ["descant", "peggy", "chevrotain", "hand"];
const CONTENDERS = { json: [...EVERYWHERE, "native"], expr: EVERYWHERE, log: EVERYWHERE };

export const summary = "throughput beside Peggy, Chevrotain, hand-tuned parsers and JSON.parse";
export const cases = Object.keys(CONTENDERS);

export async function run(workloads, { size, seed, only, quick }) {
  const known = new Set(workloads.flatMap((workload) => CONTENDERS[workload]));
  const unknown = only?.find((name) => !known.has(name));
  if (unknown !== undefined)
    throw new Error(`there is no contender "${unknown}"; choose from ${[...known].join(", ")}`);

  for (const workload of workloads) {
    const names = CONTENDERS[workload].filter((name) => !only || only.includes(name));
    if (names.length === 0) continue;
    const moduleOf = (name) => (name === "descant" ? buildWorkload(workload) : workloadFile(workload, `${name}.js`));
    const contenders = Object.fromEntries(names.map((name) => [name, moduleOf(name)]));
    const samples = await measure({
      label: workload,
      contenders,
      quick,
      ...(await generateInput(workload, size, seed)),
    });
    printChart({
      title: `${workload}, ${size} MB`,
      unit: "MB/s",
      samples,
      baselines: ["chevrotain", "hand", "native"],
    });
  }
}
