import { Option, type Command } from "commander";
import { Console } from "node:console";
import { basename } from "node:path";
import type { LoadedEditor } from "../../node/load-parser.js";
import { contextMaker, contextOption, type ContextFlag } from "../context.js";
import { Failure } from "../failure.js";
import { examples } from "../help.js";

interface LspFlags {
  readonly grammar?: string;
  readonly start?: string;
  readonly context?: ContextFlag;
}

export function addLsp(program: Command): void {
  program
    .command("lsp")
    .summary("run a language server for an editor")
    .description("Runs a language server for grammars or, with --grammar, for the language of one.")
    .option("--stdio", "talk over standard input and output, which is also the default")
    .option("--grammar <file>", "serve the language of this grammar")
    .option("--start <rule>", "with --grammar, the rule that a document must match")
    .addOption(contextOption())
    // Some clients add this, and the protocol's library reads it.
    .addOption(new Option("--clientProcessId <id>").hideHelp())
    .addHelpText("after", examples("descant lsp --stdio", "descant lsp --stdio --grammar query.gram"))
    .action(serve);
}

async function serve({ grammar, start, context }: LspFlags): Promise<void> {
  // From here on the output is the client's, whatever a grammar's code logs.
  globalThis.console = new Console(process.stderr);
  if (grammar === undefined) {
    if (start !== undefined || context !== undefined) throw new Failure("--start and --context need --grammar");
    return (await import("../../lsp/server.js")).serveGrammars();
  }
  const { checkGrammar, parserOf, startRule } = await import("../checked-grammar.js");
  const { withEditor } = await import("../../compiler/variants.js");
  const { serveOwnLanguage } = await import("../../lsp/own-language.js");
  const checked = await checkGrammar(grammar);
  if (!checked) return;
  const parser = (await parserOf(withEditor(checked, true), [startRule(checked, start)])) as LoadedEditor;
  const makeContext = await contextMaker(context);
  serveOwnLanguage({ name: basename(grammar, ".gram"), parser, options: () => ({ context: makeContext() }) });
}
