import { autocompletion, type CompletionContext, type CompletionResult } from "@codemirror/autocomplete";
import { setDiagnostics } from "@codemirror/lint";
import { EditorState } from "@codemirror/state";
import { EditorView, hoverTooltip, type Tooltip } from "@codemirror/view";
import type { Diagnostic } from "../../../compiler/text/diagnostic.js";
import type { QuickFix } from "../../../tools/language/fixes.js";
import type { Source } from "../../source.js";
import { byId, element } from "./dom.js";
import { createEditor, setHighlights, setText } from "./editor.js";
import { assisting, typing } from "./lanes.js";

/** Markdown that has only code spans. */
function prose(text: string): HTMLElement {
  return element("p", "", ...text.split("`").map((part, index) => (index % 2 ? element("code", "", part) : part)));
}

/** The grammar's pane: its text with colours, completion and help, and the list of its problems. */
export class GrammarEditor {
  readonly view: EditorView;
  readonly #source: () => Source;

  constructor(source: () => Source, onChange: () => void) {
    this.#source = source;
    this.view = createEditor(byId("grammar"), "Grammar", [
      EditorView.lineWrapping,
      EditorState.languageData.of(() => [{ commentTokens: { line: "//" } }]),
      EditorView.updateListener.of(({ docChanged }) => docChanged && onChange()),
      autocompletion({ override: [(context) => this.#complete(context)], icons: false }),
      hoverTooltip((_view, offset) => this.#hover(offset)),
    ]);
    byId("format").addEventListener("click", () => void this.#format());
  }

  async highlight(): Promise<void> {
    const { doc } = this.view.state;
    const highlights = await assisting.call("highlight", [this.#source()], { key: "highlight" });
    if (highlights && doc === this.view.state.doc) setHighlights(this.view, highlights);
  }

  /** `diagnostics` are those of the text as it is now. */
  async report(diagnostics: readonly Diagnostic[]): Promise<void> {
    const { view } = this;
    const { doc } = view.state;
    const source = this.#source();
    const marks = diagnostics.map((each) => {
      const offsetOf = (line: number, column: number): number =>
        each.file === source.name ? Math.min(doc.line(Math.min(line, doc.lines)).from + column - 1, doc.length) : 0;
      return { ...each, start: offsetOf(each.line, each.column), end: offsetOf(each.endLine, each.endColumn) };
    });
    const items = marks.map(({ file, line, column, message, severity, start, end }) => {
      const button = element("button", "", `${file === source.name ? "" : `${file}:`}${line}:${column}  ${message}`);
      button.addEventListener("click", () => {
        view.dispatch({ selection: { anchor: start, head: end }, scrollIntoView: true });
        view.focus();
      });
      return element("li", severity, button);
    });
    byId("problems").replaceChildren(...items);
    // The list may have grown over the cursor.
    if (view.hasFocus && items.length > 0) view.dispatch({ scrollIntoView: true });

    const show = (fixes: readonly (readonly QuickFix[])[]): void => {
      const actionOf = ({ title, changes }: QuickFix) => ({
        name: title,
        apply: () =>
          doc === view.state.doc &&
          view.dispatch({ changes: changes.map(({ start, end, text }) => ({ from: start, to: end, insert: text })) }),
      });
      const all = marks.map(({ start, end, severity, message }, index) => ({
        from: start,
        to: end,
        severity,
        message,
        actions: fixes[index]?.map(actionOf),
      }));
      if (doc === view.state.doc) view.dispatch(setDiagnostics(view.state, all));
    };
    show([]);
    const fixes = marks.length > 0 && (await assisting.call("fixes", [source, marks], { key: "fixes" }));
    if (fixes) show(fixes.map((each, index) => (marks[index]?.file === source.name ? each : [])));
  }

  async #complete(context: CompletionContext): Promise<CompletionResult | null> {
    if (!context.explicit && !context.matchBefore(/[\w@%$]\.?/)) return null;
    const found = await assisting.call("complete", [this.#source(), context.pos], { key: "complete" });
    const options = found?.items.map(({ label, doc }) => ({ label, info: doc && (() => prose(doc)) }));
    return found && options ? { from: found.start, options, validFor: /^[@%]?[\w$]*$/ } : null;
  }

  async #hover(offset: number): Promise<Tooltip | null> {
    const hover = await typing.call("hover", [this.#source(), offset], { key: "hover" });
    if (!hover) return null;
    const dom = element("div", "help", element("pre", "", hover.code), hover.text && prose(hover.text));
    return { pos: hover.start, end: hover.end, create: () => ({ dom }) };
  }

  async #format(): Promise<void> {
    const source = this.#source();
    const text = await assisting.call("format", [source]);
    if (text !== undefined && text !== source.text && source.text === this.#source().text) setText(this.view, text);
  }
}
