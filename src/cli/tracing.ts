import type { Tracer } from "../../runtime/trace/trace.js";
import type { LoadedParser, ParseOptions } from "../node/load-parser.js";
import { traceWith } from "../tools/load.js";
import { TraceLog } from "../tools/trace/log.js";
import { Profile } from "../tools/trace/profile.js";
import type { TraceFlags } from "./commands/parse.js";
import { checkGrammar, knownRule, parserOf, startRule } from "./checked-grammar.js";
import { namedRules } from "../compiler/model/grammar.js";

const BATCH_SIZE = 1 << 16;

/** What `parse` does differently under --trace and --profile. */
export class Tracing {
  readonly #flags: TraceFlags;
  readonly #profile: Profile | undefined;
  /** What `--trace-rule` calls each rule, by its id. */
  #names = new Map<string, string>();
  #hasParsed = false;

  constructor(flags: TraceFlags) {
    this.#flags = flags;
    this.#profile = flags.profile ? new Profile() : undefined;
  }

  async load(file: string, start: string | undefined): Promise<LoadedParser | undefined> {
    const checked = await checkGrammar(file);
    if (!checked) return undefined;
    const rules = namedRules(checked.analysis.grammar);
    const names = rules.map(({ qualifiedName }) => qualifiedName);
    this.#names = new Map(rules.map(({ id, qualifiedName }) => [id, qualifiedName]));
    for (const name of this.#flags.traceRule ?? []) knownRule(checked, name, names);
    return parserOf(checked, [startRule(checked, start)], { trace: true });
  }

  parse(parser: LoadedParser, text: string, options: ParseOptions): unknown {
    const { trace, traceRule } = this.#flags;
    let batch = "";
    const flush = (): void => {
      process.stderr.write(batch);
      batch = "";
    };
    const write = (line: string): void => {
      batch += `${line}\n`;
      if (batch.length >= BATCH_SIZE) flush();
    };
    const isShown = (rule: string): boolean => traceRule?.includes(this.#names.get(rule) ?? rule) ?? true;
    const listeners = [trace ? new TraceLog(text, write, isShown) : undefined, this.#profile?.tracer(text.length)];
    const tracer: Tracer = {
      enter: (rule, at) => listeners.forEach((each) => each?.enter(rule, at)),
      leave: (rule, at, end) => listeners.forEach((each) => each?.leave(rule, at, end)),
    };
    this.#hasParsed = true;
    try {
      return parser.parse(text, traceWith(tracer, options));
    } finally {
      flush();
    }
  }

  finish(): void {
    if (this.#profile && this.#hasParsed) process.stderr.write(`${this.#profile.lines().join("\n")}\n`);
  }
}
