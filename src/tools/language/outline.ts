import type { Token } from "./tokens.js";
import type { GrammarView } from "./view.js";

export interface OutlineEntry {
  /** A rule's name, or a tag in it. */
  readonly name: Token;
  readonly start: number;
  readonly end: number;
  readonly tags: readonly Token[];
}

export function outlineOf(view: GrammarView): OutlineEntry[] {
  const entries: (OutlineEntry & { tags: Token[] })[] = [];
  for (const token of view.tokens()) {
    const { role, declaration } = token;
    const last = entries.at(-1);
    if (role === "definition") entries.push({ name: token, start: declaration.start, end: declaration.end, tags: [] });
    else if (role === "tag" && last?.name.declaration === declaration) last.tags.push(token);
  }
  return entries;
}

/** Each rule, directive and run of comments, whether or not it has several lines. */
export function foldableIn(view: GrammarView): { start: number; end: number; isComment: boolean }[] {
  const ranges: { start: number; end: number; isComment: boolean }[] = [];
  for (const item of view.declarations()) {
    const last = ranges.at(-1);
    const isComment = item.kind === "comment";
    const start =
      (item.kind === "rule" ? item.children.find(({ name }) => name === "name") : undefined)?.start ?? item.start;
    if (isComment && last?.isComment && /^\n[ \t]*$/.test(view.file.text.slice(last.end, start))) last.end = item.end;
    else
      ranges.push({ start, end: item.start + view.file.text.slice(item.start, item.end).trimEnd().length, isComment });
  }
  return ranges;
}
