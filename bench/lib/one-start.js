// Prints the milliseconds from importing a parser to the end of its first parse.
import { readFileSync } from "node:fs";

const [url, file] = process.argv.slice(2);
const text = readFileSync(new URL(file), "utf8");
const start = performance.now();
(await import(url)).parse(text);
console.log(performance.now() - start);
