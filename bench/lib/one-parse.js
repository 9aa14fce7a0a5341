// `node --expose-gc one-parse.js module file`: prints the median time of a parse, and how far parsing raised peak memory.
import { readFileSync } from "node:fs";

const { parse } = await import(process.argv[2]);
const text = readFileSync(new URL(process.argv[3]), "utf8");
globalThis.gc();
const before = process.memoryUsage().rss;
parse(text);
const megabytes = (process.resourceUsage().maxRSS * 1024 - before) / 1e6;

const times = [];
for (const deadline = performance.now() + 2000; times.length < 9 || performance.now() < deadline;) {
  const begin = performance.now();
  parse(text);
  times.push(performance.now() - begin);
}
console.log(JSON.stringify({ ms: times.sort((a, b) => a - b)[times.length >> 1], megabytes }));
