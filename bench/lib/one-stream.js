// `node one-stream.js streaming plain file times`: streams the file that many times over, and parses it whole in between.
import { readFileSync } from "node:fs";

const [streaming, plain, file, times] = process.argv.slice(2);
const [{ parseStream }, { parse }] = await Promise.all([import(streaming), import(plain)]);
const bytes = readFileSync(new URL(file));
const CHUNK = 1 << 16;

const whole = { ms: 0, bytes: 0, items: 0 };
function parseWhole() {
  const begin = performance.now();
  whole.items = parse(bytes.toString()).length;
  whole.ms += performance.now() - begin;
  whole.bytes += bytes.length;
}

async function* chunks() {
  for (let round = 0; round < Number(times); round++) {
    if (round % 5 === 0) parseWhole();
    for (let at = 0; at < bytes.length; at += CHUNK) yield bytes.subarray(at, at + CHUNK);
  }
}

for (let round = 0; round < 10; round++) parse(bytes.toString());
const begin = performance.now();
let items = 0;
for await (const item of parseStream(chunks())) if (item.date) items++;
const ms = performance.now() - begin - whole.ms;
if (items !== whole.items * times) throw new Error(`streamed ${items} items, not ${whole.items * times}`);
console.log(JSON.stringify({ parseStream: (bytes.length * times) / ms / 1000, parse: whole.bytes / whole.ms / 1000 }));
