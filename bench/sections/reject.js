// Rejecting an input at its very end, with the whole error built, beside accepting it.
import { measure } from "../lib/measure.js";
import { printChart } from "../lib/report.js";
import { adapt, buildWorkload, generateInput } from "../lib/setup.js";

export const summary = "rejecting an input at its end beside accepting it";
export const cases = ["json", "expr", "log"];

export async function run(workloads, { size, seed, quick }) {
  for (const workload of workloads) {
    const url = buildWorkload(workload);
    const contenders = {
      accept: adapt(`${workload}-accept`, url, "return subject.safeParse(text).ok;"),
      reject: adapt(
        `${workload}-reject`,
        url,
        `globalThis.broken ??= Buffer.from(text + "?").toString();
        return subject.safeParse(broken).error.offset === text.length;`,
      ),
    };
    const { text } = await generateInput(workload, size, seed);
    const samples = await measure({ label: workload, contenders, quick, text, expected: true });
    printChart({ title: `${workload}, rejected at its end`, unit: "MB/s", samples, baselines: ["accept"] });
  }
}
