import { extname } from "node:path";
import type { Command } from "commander";
import { Failure } from "../failure.js";
import { examples } from "../help.js";
import { print } from "../output.js";

export function addDiagram(program: Command): void {
  program
    .command("diagram")
    .summary("draw railroad diagrams")
    .description("Draws the grammar as one self-contained HTML page of railroad diagrams, or one rule as SVG.")
    .argument("<grammar>", "the grammar file")
    .argument("[rule]", "draw only this rule, as SVG")
    .option("-o, --output <file>", "write to this file instead of standard output; a .svg file gets one rule")
    .addHelpText(
      "after",
      examples("descant diagram json.gram -o json.html", "descant diagram json.gram number -o number.svg"),
    )
    .action(diagram);
}

async function diagram(
  file: string,
  name: string | undefined,
  { output }: { readonly output?: string },
): Promise<void> {
  const extension = extname(output ?? "").toLowerCase();
  if (output !== undefined && ![".svg", ...(name === undefined ? [".html", ".htm"] : [])].includes(extension)) {
    throw new Failure(
      `${output} must end in ${name === undefined ? ".html, or in .svg for one rule" : ".svg, as one rule is drawn as SVG"}`,
    );
  }
  const { checkGrammar, knownRule } = await import("../checked-grammar.js");
  const { Catalogue } = await import("../../tools/diagram/catalogue.js");
  const { diagramImage, diagramPage } = await import("../../tools/diagram/diagram.js");
  const { writeAtomically } = await import("../build/disk.js");
  const checked = await checkGrammar(file);
  if (!checked) return;

  const { grammar } = checked.analysis;
  const { entries } = new Catalogue(grammar);
  if (name !== undefined)
    knownRule(
      checked,
      name,
      entries.map((each) => each.name),
    );
  const start = extension === ".svg" ? grammar.entries[0] : undefined;
  const entry = entries.find((each) =>
    name === undefined ? each.rules.some(({ id }) => id === start) : each.name === name,
  );
  const text = entry ? diagramImage(entry) : await diagramPage(checked);
  await (output === undefined ? print(text) : writeAtomically([{ path: output, text }]));
}
