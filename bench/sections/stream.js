// A large log through `parseStream` under a small heap, beside `parse` of the grammar without `%stream`.
import { fileURLToPath } from "node:url";
import { printChart, showProgress } from "../lib/report.js";
import { buildWorkload, generateInput, runNode, writeScratch } from "../lib/setup.js";

export const summary = "1 GB of UTF-8 through parseStream under a 128 MB heap";
export const cases = ["log"];

export async function run(_cases, { seed, quick }) {
  const times = quick ? 50 : 1000;
  const file = writeScratch("stream.txt", (await generateInput("log", 1, seed)).text);
  const parsers = [buildWorkload("log", "-stream", "%stream;\n"), buildWorkload("log")];
  showProgress(`streaming ${times} MB`);
  const script = fileURLToPath(new URL("../lib/one-stream.js", import.meta.url));
  const { parseStream, parse } = runNode("--max-old-space-size=128", script, ...parsers, file, times);
  const samples = { parseStream: [parseStream], parse: [parse] };
  printChart({ title: `log, ${times} MB in 64 KiB chunks`, unit: "MB/s", samples, baselines: ["parse"] });
}
