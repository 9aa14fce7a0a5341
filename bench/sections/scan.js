// Finding a rare rule that begins with a literal in a large text, beside the regex for it.
import { measure } from "../lib/measure.js";
import { printChart } from "../lib/report.js";
import { adapt, buildGrammar, generateInput, writeScratch } from "../lib/setup.js";

export const summary = "scan for a rare rule beside the equivalent regex, in ten times the usual size";
export const cases = ["ticket"];

export async function run(_cases, { size, seed, quick }) {
  const log = (await generateInput("log", size * 10, seed)).text;
  let count = 0;
  const text = log.replace(/\n/g, (end) => (++count % 1000 === 0 ? ` TICKET-${count}${end}` : end));
  const expected = Array.from({ length: Math.floor(count / 1000) }, (_, index) => String((index + 1) * 1000));
  const grammar = writeScratch("ticket.gram", '@token ticket = "TICKET-" id:[0-9]+ => id ;');
  const contenders = {
    descant: adapt(
      "ticket-scan",
      buildGrammar(grammar, "ticket"),
      "return Array.from(subject.scan(text), (match) => match.value);",
    ),
    regex: writeScratch(
      "ticket-regex.js",
      "export const parse = (text) => Array.from(text.matchAll(/TICKET-([0-9]+)/g), (match) => match[1]);",
    ),
  };
  const samples = await measure({ label: "scan", contenders, quick, text, expected });
  printChart({
    title: `scan, ${size * 10} MB, ${expected.length} matches`,
    unit: "MB/s",
    samples,
    baselines: ["regex"],
  });
}
