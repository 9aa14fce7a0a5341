import type { Command } from "commander";
import { examples } from "../help.js";
import { runOnInputs, takingInputs, type InputFlags } from "../inputs.js";
import { print } from "../output.js";

export function addTransform(program: Command): void {
  takingInputs(program.command("transform"))
    .summary("print a text with every match replaced by its value")
    .description("Prints each input with every match replaced by its value. The rest stays exactly as it is.")
    .addHelpText("after", examples("descant transform to-celsius.gram recipe.txt > metric.txt"))
    .action(transform);
}

async function transform(grammar: string, files: string[], flags: InputFlags): Promise<void> {
  await runOnInputs(grammar, files, flags, async (parser, { text }, options) => {
    const changed = parser.transform(text, undefined, options);
    // Keeps the shell's prompt off the last line.
    await print(process.stdout.isTTY && !changed.endsWith("\n") ? `${changed}\n` : changed);
  });
}
