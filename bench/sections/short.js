// Many short inputs, one a call, where the cost of starting a parse counts.
import { measure } from "../lib/measure.js";
import { printChart } from "../lib/report.js";
import { adapt, buildGrammar, buildWorkload, generateInput, shippedGrammar, workloadFile } from "../lib/setup.js";

const WORKLOADS = { log: () => buildWorkload("log"), dbus: () => buildGrammar(shippedGrammar("dbus"), "dbus") };

export const summary = "one log line or D-Bus signature a call, beside Peggy";
export const cases = Object.keys(WORKLOADS);

export async function run(workloads, { size, seed, quick }) {
  for (const workload of workloads) {
    const { text, expected } = await generateInput(workload, size / 10, seed);
    const cut = workload === "log" ? "/(?<=\\n)/" : '"\\n"';
    const body = `globalThis.lines ??= text.split(${cut}).map((line) => Buffer.from(line).toString());
      return lines.map((line) => subject.parse(line));`;
    const urls = { descant: WORKLOADS[workload](), peggy: workloadFile(workload, "peggy.js") };
    const contenders = Object.fromEntries(
      Object.entries(urls).map(([name, url]) => [name, adapt(`${workload}-${name}-lines`, url, body)]),
    );
    const each = workload === "log" ? expected.map((entry) => [entry]) : expected;
    const samples = await measure({ label: workload, contenders, quick, text, expected: each });
    printChart({ title: `${workload}, ${each.length} calls`, unit: "MB/s", samples, baselines: ["peggy"] });
  }
}
