import type { EditorView } from "@codemirror/view";
import type { Range, Row } from "../workers/outline.js";
import type { RunView } from "../workers/runner.js";
import type { Listing } from "../workers/views.js";
import { byId, element } from "./dom.js";
import { createListing } from "./editor.js";
import { outlineView } from "./outline-view.js";

export type ViewName = RunView | "type" | "diagram" | "code";

export function shareThemeWithFrame(): void {
  const root = document.querySelector("iframe")?.contentDocument?.documentElement;
  root?.setAttribute("data-theme", document.documentElement.dataset["theme"] ?? "");
}

/** The tabs, and the panel under them. */
export class Output {
  view: ViewName = "result";
  readonly #panel = byId("view");
  readonly #tabs = [...byId("tabs").querySelectorAll("button")];
  #dispose: (() => void) | undefined;

  constructor(onChoose: () => void) {
    const choose = (tab: HTMLElement | undefined): void => {
      if (!tab) return;
      this.#select(tab);
      tab.focus();
      this.showNote("…");
      onChoose();
    };
    for (const [index, tab] of this.#tabs.entries()) {
      tab.addEventListener("click", () => choose(tab));
      tab.addEventListener("keydown", ({ key }) => {
        const next = { ArrowRight: index + 1, ArrowLeft: index - 1, Home: 0, End: -1 }[key];
        if (next !== undefined) choose(this.#tabs.at(next % this.#tabs.length));
      });
    }
    this.#select(byId("tab-result"));
  }

  /** What it shows is of an earlier text. */
  markStale(): void {
    this.#panel.classList.add("stale");
  }

  showNote(text: string): void {
    this.#show(element("p", "", text));
  }

  showRows(rows: readonly Row[], onPoint: (range: Range | undefined) => void): void {
    const { scrollTop } = this.#panel;
    this.#show(outlineView(rows, this.view, onPoint));
    const cause = [...this.#panel.querySelectorAll<HTMLElement>(".is-cause")].at(-1);
    const below = cause
      ? cause.getBoundingClientRect().top - this.#panel.getBoundingClientRect().top - this.#panel.clientHeight * 0.8
      : 0;
    this.#panel.scrollTop = cause ? this.#panel.scrollTop + below : scrollTop;
  }

  showListing({ text, highlights }: Listing): void {
    this.#show();
    const editor: EditorView = createListing(this.#panel, this.view, text, highlights);
    this.#dispose = () => editor.destroy();
  }

  /** In a frame that can run no script. */
  showPage(html: string): void {
    const src = URL.createObjectURL(new Blob([html], { type: "text/html" }));
    const frame = Object.assign(element("iframe"), { title: "Railroad diagrams", src });
    frame.setAttribute("sandbox", "allow-same-origin");
    frame.addEventListener("load", shareThemeWithFrame);
    this.#show(frame);
    this.#dispose = () => URL.revokeObjectURL(src);
  }

  #show(...content: HTMLElement[]): void {
    this.#dispose?.();
    this.#dispose = undefined;
    this.#panel.classList.remove("stale");
    this.#panel.replaceChildren(...content);
  }

  #select(chosen: HTMLElement): void {
    this.view = chosen.dataset["view"] as ViewName;
    this.#panel.setAttribute("aria-labelledby", chosen.id);
    for (const tab of this.#tabs)
      Object.assign(tab, { ariaSelected: String(tab === chosen), tabIndex: tab === chosen ? 0 : -1 });
  }
}
