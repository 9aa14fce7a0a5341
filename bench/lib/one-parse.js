// `node --expose-gc one-parse.js module file`: prints the median time of a parse, and how far parsing raised peak memory.
import { readFileSync } from "node:fs";

const { parse } = await import(process.argv[2]);
const text = readFileSync(new URL(process.argv[3]), "utf8");
globalThis.gc();
const before = process.memoryUsage().rss;
parse(text);
// Node gives no memory back this soon. Its own figure for the peak would count that of the parent process.
const megabytes = (process.memoryUsage().rss - before) / 1e6;

const times = [];
for (const deadline = performance.now() + 1000; times.length < 5 || performance.now() < deadline;) {
  const begin = performance.now();
  parse(text);
  times.push(performance.now() - begin);
}
console.log(JSON.stringify({ ms: times.sort((a, b) => a - b)[times.length >> 1], megabytes }));
