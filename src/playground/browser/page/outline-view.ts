import type { Range, Row } from "../workers/outline.js";
import { element } from "./dom.js";

/** Rows are open at first, level by level, until about so many show. */
const FIRST_ROWS = 250;

const PREVIEW_LENGTH = 70;

function openAtFirst(rows: readonly Row[]): Set<Row> {
  const open = new Set<Row>();
  const queue = [...rows];
  for (const row of queue) {
    if (!row.children || row.isOpen === false) continue;
    if (!row.isOpen && open.size > 0 && queue.length + row.children.length > FIRST_ROWS) continue;
    open.add(row);
    for (const child of row.children) queue.push(child);
  }
  return open;
}

/** The start of a closed object or array, as JSON would have it. */
function previewOf({ text, children, kind }: Row, room = PREVIEW_LENGTH): string {
  if (kind !== "array" && kind !== "object") return text;
  let inside = "";
  for (const child of children ?? []) {
    if (inside.length >= room) return `${text[0]}${inside}${inside && ", "}…${text[1]}`;
    inside += `${inside && ", "}${child.key === undefined ? "" : `${child.key}: `}${previewOf(child, room - inside.length - 10)}`;
  }
  return `${text[0]}${inside}${text[1]}`;
}

/** A tree of rows that the pointer and the arrow keys can walk. `onPoint` hears of the row under either. */
export function outlineView(
  rows: readonly Row[],
  label: string,
  onPoint: (range: Range | undefined) => void,
): HTMLElement {
  const open = openAtFirst(rows);
  const rowOf = new WeakMap<Element, Row>();

  function draw(item: HTMLElement, row: Row): HTMLElement {
    const { key, kind, note, children = [] } = row;
    const isOpen = open.has(row) && children.length > 0;
    const isValue = kind === "array" || kind === "object";
    const text = !isValue ? row.text : isOpen ? (kind === "array" ? `[${children.length}]` : "{…}") : previewOf(row);
    const parts = [
      key === undefined ? "" : element("span", "key", `${key}: `),
      element("span", `is-${kind}`, text),
      note ? element("span", "note", `  ${note}`) : "",
    ];
    item.replaceChildren(element("div", "row", ...parts), isOpen ? listOf(children, "group") : "");
    if (children.length > 0) item.ariaExpanded = String(isOpen);
    rowOf.set(item, row);
    return item;
  }

  function listOf(some: readonly Row[], role: string): HTMLElement {
    const list = Object.assign(element("ul"), { role });
    for (const row of some) list.append(draw(Object.assign(element("li"), { role: "treeitem", tabIndex: -1 }), row));
    return list;
  }

  function toggle(item: HTMLElement): void {
    const row = rowOf.get(item);
    if (!row?.children) return;
    if (!open.delete(row)) open.add(row);
    draw(item, row);
  }

  const tree = Object.assign(listOf(rows, "tree"), { ariaLabel: label });
  const itemAt = (target: EventTarget | null): HTMLElement | null =>
    (target as Element | null)?.closest?.("li") ?? null;
  const point = ({ target }: Event): void => onPoint(rowOf.get(itemAt(target) ?? tree)?.range);
  // One row at a time takes the Tab key.
  let current = tree.querySelector("li");
  current?.setAttribute("tabindex", "0");
  tree.addEventListener("focusin", (event) => {
    current?.setAttribute("tabindex", "-1");
    current = itemAt(event.target) as HTMLLIElement;
    current.tabIndex = 0;
    point(event);
  });
  tree.addEventListener("mouseover", point);
  for (const type of ["mouseleave", "focusout"]) tree.addEventListener(type, () => onPoint(undefined));
  tree.addEventListener("click", ({ target }) => {
    const item = itemAt(target);
    if (item && getSelection()?.isCollapsed) toggle(item);
  });
  tree.addEventListener("keydown", (event) => {
    const item = itemAt(event.target);
    if (!item) return;
    const all = [...tree.querySelectorAll<HTMLElement>("li")];
    const index = all.indexOf(item);
    const goTo = (other: HTMLElement | null | undefined): void => {
      other?.focus({ preventScroll: true });
      other?.firstElementChild?.scrollIntoView({ block: "nearest" });
    };
    const actions: Record<string, () => void> = {
      ArrowDown: () => goTo(all[index + 1]),
      ArrowUp: () => goTo(all[index - 1]),
      Home: () => goTo(all[0]),
      End: () => goTo(all.at(-1)),
      ArrowRight: () => (item.ariaExpanded === "false" ? toggle(item) : goTo(item.querySelector("li"))),
      ArrowLeft: () => (item.ariaExpanded === "true" ? toggle(item) : goTo(itemAt(item.parentElement))),
      Enter: () => toggle(item),
      " ": () => toggle(item),
    };
    if (event.key in actions) event.preventDefault();
    actions[event.key]?.();
  });
  return tree;
}
