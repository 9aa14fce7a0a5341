import type { RuleId, Skip } from "../../model/expression.js";
import { unwrap } from "../../model/walk.js";
import { idInRole } from "../../plan/lexical.js";
import type { TokenRow } from "../../plan/printer/steps.js";
import { abridge } from "../../text/source.js";
import { quote } from "../../text/typescript.js";
import { Conventions } from "../conventions.js";
import { sourceLine } from "../describe.js";
import { Emitter } from "../emitter.js";
import { parserOfCustom, printFunctionOf, wordCharsConstant } from "./language.js";
import { object } from "./notation.js";

/** The table of a printer's tokens, and the printer's own copy of the parser, whose functions its rows name. */
export class PrinterTable {
  readonly copy: Emitter;
  readonly copyConventions: Conventions;
  readonly #parser: Emitter;
  readonly #conventions: Conventions;
  readonly #usualSkip: Skip;
  readonly #numbers = new Map<string, number>();
  readonly #uses = new Set<string>();

  constructor(parser: Emitter, conventions: Conventions) {
    const { input } = parser;
    const { facts, grammar } = input.analysis;
    this.#parser = parser;
    this.#conventions = conventions;
    this.copy = new Emitter(
      { ...input, ...input.printer, options: { ...input.options, trace: false } },
      parser,
      "ForPrinter",
    );
    this.copyConventions = new Conventions(this.copy);
    this.#usualSkip = facts.rule(grammar.entries[0] ?? "").skip;
  }

  /** The number of `row`, with a comment that says what it is. */
  argument(row: TokenRow): string {
    const text = row.text === undefined ? sourceLine(row.span) : quote(row.text).slice(1, -1);
    const words = row.test === "forbids" ? "not " : row.test ? "next: " : row.spare ? "if needed: " : "";
    const comment = row.custom === undefined ? `${words}${abridge(text, 30)}` : "@print";
    return `${this.#numberOf(row)} /* ${comment.replaceAll("*/", "* /")} */`;
  }

  /** The function for a skip, by default the usual one. */
  skip(skip: Skip = this.#usualSkip): string | undefined {
    return skip !== undefined && this.copy.facts.grammar.rules.has(skip)
      ? this.#use(this.copyConventions.skipFunction(skip))
      : undefined;
  }

  /** Declares the function that returns the rows so far. */
  declare(): string {
    const type = this.#use(this.#parser.scope.local("PrintToken"));
    const rows = [...this.#numbers].map(([code, number]) => `/* ${number} */ ${code}`);
    return this.#parser.once("printer's tokens", "helpers", "printedTokens", (name) => ({
      text: `function ${name}(): ${type}[] {\nreturn [\n${rows.join(",\n")}];\n}`,
      uses: [...this.#uses],
    }));
  }

  #numberOf(row: TokenRow): number {
    const { text, skip, wordChars, glue, bracket, test, spare, reader } = row;
    const isToken = !test && !spare;
    const code = object({
      text: text !== undefined && quote(text),
      skip: isToken && skip !== this.#usualSkip && ((skip !== undefined && this.skip(skip)) || "null"),
      word: wordChars && this.#use(wordCharsConstant(wordChars, this.#parser)),
      glue: glue && quote(glue),
      bracket: bracket && quote(bracket),
      [test ?? "match"]: reader && this.#use(this.#reader(reader)),
      isSole: row.isSole && !!reader,
      spare: spare && this.#numberOf(spare),
      ...(row.custom !== undefined && this.#customFields(row.custom)),
    });
    if (!this.#numbers.has(code)) this.#numbers.set(code, this.#numbers.size);
    return this.#numbers.get(code) ?? 0;
  }

  #customFields(id: RuleId): Record<string, string | undefined> {
    const rule = this.#parser.input.analysis.facts.rule(id);
    const { code, uses, types } = printFunctionOf(rule, this.#parser);
    const parse = parserOfCustom(rule, this.#parser, this.#conventions);
    for (const name of uses) this.#use(name);
    return { print: code, types, parse: parse && this.#use(parse) };
  }

  /** A reader that only calls a rule needs no function of its own. */
  #reader(id: RuleId): string {
    const conventions = this.copyConventions;
    const entry = idInRole(id, "entry");
    const body = unwrap(this.copy.facts.rule(entry).body);
    const call = body.kind === "lexeme" && body.skip === undefined ? unwrap(body.body) : undefined;
    const isDirect = (rule: RuleId): boolean => {
      const { takesDepth, takesIndent, skipped } = conventions.of(rule);
      return !takesDepth && !takesIndent && skipped === undefined && !this.copy.facts.leftCycle(rule);
    };
    return conventions.functionFor({
      rule: call?.kind === "call" && isDirect(call.rule) ? call.rule : entry,
      want: "nothing",
      quiet: true,
    });
  }

  #use(name: string): string {
    this.#uses.add(name);
    return name;
  }
}
