import { existsSync } from "node:fs";
import { basename } from "node:path";
import { Option, type Command } from "commander";
import { ImportError, type Conversion, type Place } from "../../import/conversion.js";
import { Failure, raiseStatus, Status } from "../failure.js";
import { readText, shown } from "../files.js";
import { examples } from "../help.js";
import { print } from "../output.js";
import { note, reportDiagnostics, reportTodo } from "../report.js";

interface Flags {
  readonly output?: string;
  readonly from?: "pyparsing" | "peggy";
  readonly force?: boolean;
  readonly python?: string;
  readonly start?: string;
}

export function addImport(program: Command): void {
  program
    .command("import")
    .summary("convert a grammar from pyparsing, Peggy or PEG.js")
    .description(
      "Writes a grammar with the same results, and marks with TODO what it cannot carry over. To read a pyparsing grammar it imports your Python module, which runs its code.",
    )
    .argument("<source>", "file.py:expression, package.module:expression, or a Peggy file")
    .option("-o, --output <file>", "the grammar to write; by default the source's name with .gram, in this folder")
    .addOption(new Option("--from <tool>", "by default told from the source's name").choices(["pyparsing", "peggy"]))
    .option("--force", "overwrite the output")
    .option("--python <path>", "the interpreter that has pyparsing; by default python3")
    .option("--start <rules>", "Peggy's allowed start rules, with commas between them, or *")
    .addHelpText("after", examples("descant import query.py:statement", "descant import query.peggy -o src/query.gram"))
    .action(async (source: string, flags: Flags) => {
      try {
        await importGrammar(source, flags);
      } catch (error) {
        if (!(error instanceof ImportError)) throw error;
        throw new Failure(error.message, error.isSetup ? Status.unusable : Status.rejected, positionOf(error.place));
      }
    });
}

function positionOf(place: Place | undefined): string | undefined {
  return place && [shown(place.file), place.line, ...(place.column ? [place.column] : [])].join(":");
}

/** What comes before the colon of `module:expression`. A drive's colon is followed by a slash. */
function moduleOf(source: string): string | undefined {
  return /^(.+?):(?![\\/])/.exec(source)?.[1];
}

function toolOf(source: string): "pyparsing" | "peggy" {
  if (/\.(?:peggy|pegjs|peg)$/i.test(source)) return "peggy";
  if (source.endsWith(".py") || moduleOf(source) !== undefined) return "pyparsing";
  throw new Failure(`cannot tell what ${source} is; add --from peggy or --from pyparsing`);
}

async function convert(source: string, output: string, flags: Flags & { readonly from: string }): Promise<Conversion> {
  if (flags.from === "peggy") {
    const text = await readText(source, { fix: "save the grammar as UTF-8" });
    const { convertPeggy } = await import("../../import/peggy/convert.js");
    return convertPeggy(
      text,
      { source, output },
      flags.start?.split(",").map((each) => each.trim()),
    );
  }
  if (flags.start !== undefined)
    throw new Failure("--start is for Peggy; for pyparsing, name the expression after a colon");
  const module = moduleOf(source) ?? source;
  note(`importing ${module}, which runs its code`);
  const { readGraph } = await import("../../import/pyparsing/read.js");
  const { convertPyparsing } = await import("../../import/pyparsing/convert.js");
  return convertPyparsing(readGraph(module, source.slice(module.length + 1), flags.python), source);
}

async function importGrammar(source: string, flags: Flags): Promise<void> {
  const from = flags.from ?? toolOf(source);
  const file = basename(from === "peggy" ? source : (moduleOf(source) ?? source));
  const stem = from === "peggy" || file.endsWith(".py") ? file.replace(/\.[^.]*$/, "") : file.replace(/^.*\./, "");
  const output = flags.output ?? `${stem}.gram`;
  if (existsSync(output) && !flags.force) throw new Failure(`${shown(output)} already exists; --force overwrites it`);

  const conversion = await convert(source, output, { ...flags, from });
  const { finishGrammar } = await import("../../import/finish.js");
  const { writeAtomically } = await import("../build/disk.js");
  const { text, diagnostics } = await finishGrammar(conversion.text, output);
  await writeAtomically([{ path: output, text }]);

  for (const { place, message } of conversion.todos) reportTodo(positionOf(place), message);
  reportDiagnostics(diagnostics);
  for (const each of conversion.notes) note(`note: ${each}`);
  const errors = diagnostics.filter(({ severity }) => severity === "error").length;
  if (errors > 0) raiseStatus(Status.rejected);
  const count = conversion.todos.length + errors;
  await print(`wrote ${shown(output)}, with ${count === 0 ? "no" : count} TODO${count > 1 ? "s" : ""}\n`);
}
