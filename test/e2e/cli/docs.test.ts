import { readFileSync } from "node:fs";
import { expect, test } from "vitest";
import { project } from "../../support/project.js";

test.each([
  ["README.md", 3],
  ["docs/cli.md", 6],
  ["docs/peggy.md", 3],
  ["docs/tools.md", 6],
])("the sessions in %s run as shown, where `cat` shows a file to make", (page, fewestSteps) => {
  const manual = readFileSync(new URL(`../../../${page}`, import.meta.url), "utf8");
  const { descant, write } = project();
  const steps = [...manual.matchAll(/^```console\n(.*?)^```/gms)].flatMap(([, body]) => body.split(/^\$ /m).slice(1));
  expect(steps.length).toBeGreaterThanOrEqual(fewestSteps);
  for (const [, name, text] of manual.matchAll(/^```descant (\S+\.gram)\n(.*?)^```/gms)) write(name, text);
  for (const step of steps) {
    const [command, ...lines] = step.split("\n");
    const [program, ...args] = [...command.matchAll(/"([^"]*)"|\S+/g)].map(([word, quoted]) => quoted ?? word);
    if (program === "cat") {
      write(args[0], lines.join("\n"));
      continue;
    }
    const { stdout, stderr } = descant(args);
    expect((stderr + stdout).trimEnd(), command).toBe(lines.join("\n").trimEnd());
  }
});
