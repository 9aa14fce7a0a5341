import type { Command } from "commander";
import type { Match } from "../../node/load-parser.js";
import { isGlob } from "../files.js";
import { examples } from "../help.js";
import { runOnInputs, takingInputs, type InputFlags } from "../inputs.js";
import { printAll } from "../output.js";
import { formatResult } from "../results.js";

export function addScan(program: Command): void {
  takingInputs(program.command("scan"))
    .summary("print every match in a text, as JSON Lines")
    .description("Prints a line { value, start, end } for each match. With several files, or a glob, each has `file`.")
    .addHelpText("after", examples("descant scan date.gram notes.txt", 'descant scan url.gram "docs/**/*.md"'))
    .action(scan);
}

async function scan(grammar: string, files: string[], flags: InputFlags): Promise<void> {
  // Decided by the call, so that the shape does not depend on how many files a glob finds.
  const namesFiles = files.length > 1 || files.some((file) => isGlob(file));

  function* lines(matches: Iterable<Match>, name: string): Generator<string> {
    for (const { value, start, end } of matches) {
      yield* formatResult({ file: namesFiles ? name : undefined, value: value ?? null, start, end }, "line", name);
    }
  }

  await runOnInputs(grammar, files, flags, (parser, { name, text }, options) =>
    printAll(lines(parser.scan(text, options), name)),
  );
}
