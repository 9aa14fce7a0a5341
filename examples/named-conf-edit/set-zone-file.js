// Prints a named.conf with one zone's `file` changed, and every other byte as it was.
// Usage: node set-zone-file.js named.conf zone path [view]
import { readFileSync } from "node:fs";
import { reprint, safeParse } from "descant/grammars/named-conf";

function fail(message) {
  console.error(message);
  process.exit(1);
}

// Latin-1 is a character a byte, so comments in any encoding come through unchanged.
const [source, ...rest] = process.argv.slice(2);
const [name, path, view] = rest.map((argument) => Buffer.from(argument).toString("latin1"));
if (path === undefined) fail("usage: node set-zone-file.js named.conf zone path [view]");

const text = readFileSync(source, "latin1");
const result = safeParse(text, { source });
if (!result.ok) fail(result.error.message);

const zones = result.value
  .filter((each) => view === undefined || (each.type === "View" && each.name === view))
  .flatMap((each) => (each.type === "View" ? each.clauses : [each]))
  .filter((each) => each.type === "Zone" && each.name.toLowerCase() === name.toLowerCase());
if (zones.length !== 1) fail(`found ${zones.length} zones named ${name}, not 1`);

const clause = zones[0].clauses.find((each) => each.type === "Setting" && each.name === "file");
if (!clause) fail(`zone ${name} has no file`);

clause.value = path;
process.stdout.write(reprint(text, result.value), "latin1");
