import { defaultKeymap, history, historyKeymap } from "@codemirror/commands";
import { lintKeymap } from "@codemirror/lint";
import { EditorState, StateEffect, StateField, type Extension } from "@codemirror/state";
import { Decoration, EditorView, keymap, lineNumbers, type DecorationSet } from "@codemirror/view";
import type { Highlight } from "../../../tools/language/highlight.js";
import type { Range } from "../workers/outline.js";

/** Marks that come from a worker. Until the next ones do, they move with the text. */
function marks(): { field: Extension; set: (view: EditorView, decorations: DecorationSet) => void } {
  const effect = StateEffect.define<DecorationSet>();
  const field = StateField.define({
    create: () => Decoration.none,
    update: (old, { effects, changes }) => effects.find((each) => each.is(effect))?.value ?? old.map(changes),
    provide: (own) => EditorView.decorations.from(own),
  });
  return { field, set: (view, decorations) => view.dispatch({ effects: effect.of(decorations) }) };
}

const [colours, pointer] = [marks(), marks()];

const THEME = EditorView.theme({
  "&": { height: "100%", fontSize: "13px" },
  "&.cm-focused": { outline: "none" },
  "&.cm-focused .cm-gutters": { color: "var(--accent)" },
  ".cm-scroller": { fontFamily: "var(--mono)", lineHeight: "1.55" },
  ".cm-content": { padding: "8px 0", caretColor: "var(--ink)", outline: "none" },
  ".cm-gutters": { border: "0", padding: "0 4px", background: "var(--paper)", color: "var(--faint)" },
  ".cm-tooltip, .cm-panels": {
    border: "1px solid var(--line)",
    borderRadius: "6px",
    background: "var(--paper)",
    color: "var(--ink)",
    boxShadow: "0 4px 16px #0003",
  },
  ".cm-tooltip.cm-tooltip-autocomplete > ul": { fontFamily: "var(--mono)" },
  ".cm-tooltip-autocomplete ul li[aria-selected]": { background: "var(--selection)", color: "var(--ink)" },
  ".cm-diagnostic": { maxWidth: "min(560px, 90vw)" },
});

/** Tab is left to move the focus. */
export function createEditor(parent: HTMLElement, label: string, extensions: Extension): EditorView {
  const keys = keymap.of([...defaultKeymap, ...historyKeymap, ...lintKeymap]);
  const named = EditorView.contentAttributes.of({ "aria-label": label, tabindex: "0" });
  return new EditorView({
    parent,
    extensions: [THEME, lineNumbers(), history(), keys, named, colours.field, pointer.field, extensions],
  });
}

export function createListing(
  parent: HTMLElement,
  label: string,
  text: string,
  highlights: readonly Highlight[],
): EditorView {
  const view = createEditor(parent, label, EditorState.readOnly.of(true));
  setText(view, text);
  setHighlights(view, highlights);
  return view;
}

export function setText(view: EditorView, insert: string): void {
  view.dispatch({ changes: { from: 0, to: view.state.doc.length, insert } });
}

function decorationsOf(view: EditorView, ranges: readonly (Range & { name: string })[]): DecorationSet {
  const inside = ranges.filter(({ start, end }) => start < end && end <= view.state.doc.length);
  return Decoration.set(
    inside.map(({ start, end, name }) => Decoration.mark({ class: name }).range(start, end)),
    true,
  );
}

export function setHighlights(view: EditorView, highlights: readonly Highlight[]): void {
  const ranges = highlights.map((each) => ({
    ...each,
    name: `tok-${each.type}${each.isDefinition ? " tok-definition" : ""}`,
  }));
  colours.set(view, decorationsOf(view, ranges));
}

/** Marks the text that a value stands for, and brings its start into sight. */
export function pointAt(view: EditorView, range: Range | undefined): void {
  pointer.set(view, decorationsOf(view, range ? [{ ...range, name: "pointed" }] : []));
  if (!range) return;
  // Only the editor scrolls: in a narrow window, the page must stay under the pointer.
  const { top } = view.lineBlockAt(Math.min(range.start, view.state.doc.length));
  const { scrollTop, clientHeight } = view.scrollDOM;
  if (top < scrollTop || top > scrollTop + clientHeight - 30) view.scrollDOM.scrollTop = top - clientHeight / 3;
}
