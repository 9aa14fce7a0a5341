import { autocompletion, type CompletionContext, type CompletionResult } from "@codemirror/autocomplete";
import { setDiagnostics } from "@codemirror/lint";
import { EditorView } from "@codemirror/view";
import type { Prepared, Sample, Session } from "../../session.js";
import type { Outcome } from "../workers/runner.js";
import type { Source } from "../../source.js";
import { byId } from "./dom.js";
import { createEditor, pointAt, setHighlights, setText } from "./editor.js";
import { GrammarEditor } from "./grammar-editor.js";
import { building, typing } from "./lanes.js";
import type { Shared } from "./link.js";
import { Output } from "./output.js";
import { Runner } from "./runner.js";

/** The milliseconds without a key before the grammar is compiled. */
const TYPING_PAUSE = 120;

const FIRST_RESULT_PAUSE = 300;

const TIME_LIMIT = 60_000;

interface Opening {
  readonly mayRunCode: boolean;
  readonly prepared?: Prepared | undefined;
}

/** Keeps what the page shows in step with the grammar and the input. */
export class Playground {
  readonly #imports: Session["imports"];
  readonly #grammar: GrammarEditor;
  readonly #input: EditorView;
  readonly #output = new Output(() => void this.#refresh());
  readonly #start = byId<HTMLSelectElement>("start");
  #name = "";
  /** Empty for the grammar's own. */
  #chosenStart = "";
  /** False from the opening of a link until the user lets its code run. */
  #mayRunCode = true;
  #runner: Runner | undefined;
  /** Why there is no runner. */
  #obstacle = "";
  /** Each counts up, so that work on an earlier text can tell that it is. */
  #compilation = 0;
  #refreshment = 0;
  #hasCompiled = false;
  #timer: ReturnType<typeof setTimeout> | undefined;

  constructor(imports: Session["imports"], onEdit: () => void) {
    this.#imports = imports;
    this.#grammar = new GrammarEditor(
      () => this.source,
      () => {
        this.#schedule(TYPING_PAUSE);
        onEdit();
      },
    );
    this.#input = createEditor(byId("input"), "Input", [
      autocompletion({ override: [(context) => this.#complete(context)], icons: false }),
      EditorView.updateListener.of(({ docChanged }) => {
        if (!docChanged) return;
        // The editor takes no change while it reports one.
        queueMicrotask(() => void this.#refresh(true));
        onEdit();
      }),
    ]);
    this.#start.addEventListener("change", () => {
      this.#chosenStart = this.#start.value;
      this.#schedule(0);
      onEdit();
    });
    byId("run").addEventListener("click", () => {
      this.#mayRunCode = true;
      this.#schedule(0);
      this.#input.focus();
    });
  }

  get source(): Source {
    return { name: this.#name, text: this.#grammar.view.state.doc.toString(), imports: this.#imports };
  }

  get shared(): Shared {
    return {
      name: this.#name,
      grammar: this.source.text,
      input: this.#input.state.doc.toString(),
      start: this.#chosenStart,
    };
  }

  open({ name, grammar, input, start = "" }: Sample & { start?: string }, { mayRunCode, prepared }: Opening): void {
    byId("grammar-name").textContent = this.#name = name;
    this.#chosenStart = start;
    this.#mayRunCode = mayRunCode;
    this.#stop("");
    setText(this.#grammar.view, grammar.replace(/^\ufeff/, ""));
    setText(this.#input, input);
    for (const view of [this.#grammar.view, this.#input])
      view.dispatch({ selection: { anchor: 0 }, scrollIntoView: true });
    if (!prepared?.parser) return this.#schedule(0);
    setHighlights(this.#grammar.view, prepared.highlights);
    this.#runner = new Runner({ parser: prepared.parser });
    // The compiler's workers would take the processor from the first result.
    this.#schedule(FIRST_RESULT_PAUSE);
  }

  #stop(obstacle: string): void {
    this.#runner?.close();
    this.#runner = undefined;
    this.#obstacle = obstacle;
  }

  #schedule(delay: number): void {
    const own = ++this.#compilation;
    const isCurrent = (): boolean => own === this.#compilation;
    this.#output.markStale();
    clearTimeout(this.#timer);
    this.#timer = setTimeout(() => {
      this.#compile(isCurrent).catch((error: Error) => {
        if (!isCurrent()) return;
        this.#stop(`The grammar cannot be compiled: ${error.message || "it takes too long"}.`);
        void this.#refresh();
      });
    }, delay);
  }

  /** The result comes first, then what marks the input, and last what needs TypeScript. */
  async #compile(isCurrent: () => boolean): Promise<void> {
    const { source } = this;
    const options = { key: "compile", timeLimit: TIME_LIMIT };
    // At first, one worker at a time loads.
    if (this.#hasCompiled) void this.#grammar.highlight();
    const found = await building.call("check", [source, true], options);
    if (!found || !isCurrent()) return;
    if (!this.#hasCompiled) void this.#grammar.highlight();
    this.#hasCompiled = true;
    void this.#grammar.report(found.diagnostics);
    const start = found.entries.includes(this.#chosenStart) ? this.#chosenStart : (found.entries[0] ?? "");
    this.#start.replaceChildren(...found.entries.map((name) => new Option(name, name, false, name === start)));
    const hasErrors = found.diagnostics.some(({ severity }) => severity === "error");
    const mustAsk = found.hasCode && !this.#mayRunCode;
    byId("consent").hidden = !mustAsk;

    if (hasErrors || mustAsk) {
      this.#stop(hasErrors ? "The grammar has errors." : "The grammar has not been run.");
      await this.#refresh();
    } else {
      for (const kind of ["parser", "editor"] as const) {
        const code = await building.call("build", [source, start, kind], options);
        if (code === undefined || !isCurrent()) return;
        if (kind === "parser") {
          this.#stop("");
          this.#runner = new Runner({ parser: code });
        } else if (this.#runner) this.#runner.modules = { ...this.#runner.modules, editor: code };
        void this.#refresh(kind === "editor");
      }
    }
    const typed = found.hasCode && isCurrent() && (await typing.call("check", [source, false], options));
    if (typed && isCurrent()) await this.#grammar.report(typed.diagnostics);
  }

  /** `isSameGrammar`: only a view of the input can have changed. */
  async #refresh(isSameGrammar = false): Promise<void> {
    const own = ++this.#refreshment;
    const { view } = this.#output;
    const isOfInput = view === "result" || view === "tree" || view === "trace";
    if (!isOfInput && !isSameGrammar) void this.#showGrammar(view);
    const outcome = await this.#runner?.run(this.#input.state.doc.toString(), isOfInput ? view : "result");
    if (own !== this.#refreshment) return;
    this.#showVerdict(outcome);
    if (!isOfInput || (!outcome && !this.#obstacle)) return;
    const isEarly = view === "tree" && !this.#runner?.modules.editor;
    if (outcome?.rows.length) this.#output.showRows(outcome.rows, (range) => pointAt(this.#input, range));
    else
      this.#output.showNote(
        !outcome
          ? this.#obstacle
          : isEarly
            ? "…"
            : view === "result" && outcome.marks.length > 0
              ? "The input does not match. Trace shows why."
              : "Nothing to show.",
      );
  }

  #showVerdict(outcome: Outcome | undefined): void {
    const status = byId("status");
    status.className = !outcome ? "" : outcome.failure === undefined ? "good" : "bad";
    status.textContent = !outcome
      ? this.#obstacle || "Compiling…"
      : outcome.failure === undefined
        ? "✓ The input matches."
        : `✗ ${outcome.failure}`;
    const marks = outcome?.marks.map((mark) => ({ ...mark, severity: "error" as const })) ?? [];
    this.#input.dispatch(setDiagnostics(this.#input.state, marks));
    if (outcome?.highlights) setHighlights(this.#input, outcome.highlights);
  }

  async #showGrammar(view: "type" | "diagram" | "code"): Promise<void> {
    const { source } = this;
    const options = { key: "view", timeLimit: TIME_LIMIT };
    try {
      const shown = await (view === "diagram"
        ? typing.call("diagram", [source], options)
        : view === "type"
          ? typing.call("types", [source, this.#start.value], options)
          : typing.call("generated", [source], options));
      if (shown === undefined || view !== this.#output.view) return;
      if (typeof shown === "string") this.#output.showPage(shown);
      else this.#output.showListing(shown);
    } catch (error) {
      if (view === this.#output.view) this.#output.showNote(`The grammar has errors: ${(error as Error).message}`);
    }
  }

  async #complete({ state, pos, explicit }: CompletionContext): Promise<CompletionResult | null> {
    const words = (await this.#runner?.complete(state.doc.toString(), pos)) ?? [];
    const from = Math.min(...words.map(({ start }) => start));
    const options = words.filter(({ start, label }) => start === from && label !== state.sliceDoc(from, pos));
    return options.length > 0 && (explicit || from < pos) ? { from, options } : null;
  }
}
