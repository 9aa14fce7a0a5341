// Tells which versions of BIND have all the options of a named.conf, and what the others object to first.
// Usage: node which-versions.js named.conf [version ...]
import { readFileSync } from "node:fs";
import { safeParse } from "descant/grammars/named-conf";

const SERIES = ["9.6", "9.7", "9.8", "9.9", "9.10", "9.11", "9.12", "9.14", "9.16", "9.18", "9.20"];

const [file, ...asked] = process.argv.slice(2);
if (!file) {
  console.error("usage: node which-versions.js named.conf [version ...]");
  process.exit(2);
}

const text = readFileSync(file, "utf8");
const verdicts = new Map();
for (const version of asked.length > 0 ? asked : SERIES) {
  const result = safeParse(text, { context: { version } });
  const verdict = result.ok ? "accepted" : result.error.message;
  verdicts.set(verdict, [...(verdicts.get(verdict) ?? []), version]);
}

for (const [verdict, versions] of verdicts) console.log(`${versions.join(", ")}: ${verdict}`);
process.exitCode = verdicts.has("accepted") ? 0 : 1;
