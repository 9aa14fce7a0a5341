import { errorAt, furthestFailure, Halt } from "../core/explain.js";
import type { ParseError } from "../core/parse-error.js";
import { enterParse, FAIL, fail, leaveParse, type ParseOptions, type ParserState } from "../core/state.js";
import { SyntaxCells } from "./cells.js";
import { leavesBetween, NodeMaker, type RepairedText, type TextEdit } from "./nodes.js";
import { TextDraft } from "./draft.js";
import { haltFor, type EditorCall, type EditorRule } from "./probe.js";
import { finishDraft, repairUpTo } from "./repairing.js";
import type { SyntaxItem, SyntaxNames, SyntaxNode, TolerantTree } from "./tree.js";

function buildSyntax(
  { state, entry, options }: EditorCall,
  text: string,
  repaired: RepairedText = { source: text, edits: [], offsets: [] },
): SyntaxNode | ParseError {
  const outer = enterParse(state, text, options);
  const cells = (state.recovery = new SyntaxCells(text.length));
  try {
    const item = entry.tree(state.origin);
    if (item === FAIL) throw new Halt();
    const rest = entry.skip?.(state.pos) ?? state.pos;
    if (rest === text.length)
      return rootFor(new NodeMaker(cells, repaired).make(item), entry.rule, repaired.source, repaired.edits);
    fail(state, rest, 0);
    throw new Halt();
  } catch (thrown) {
    const halt = haltFor(state, thrown);
    return halt.reason ? errorAt(state, halt.offset, halt) : errorAt(state, furthestFailure(state));
  } finally {
    leaveParse(state, outer);
  }
}

/** The node of the start rule, widened to the whole text. */
function rootFor(item: SyntaxItem | undefined, rule: string, source: string, edits: readonly TextEdit[]): SyntaxNode {
  const inner = item?.kind === "rule" ? item.children : item && item.end > item.start ? [item] : [];
  const [start, end] = [inner[0]?.start ?? 0, inner[inner.length - 1]?.end ?? 0];
  const before: SyntaxItem[] = leavesBetween(source, 0, start, edits);
  const children = before.concat(inner, leavesBetween(source, end, source.length, edits));
  const tag = item?.kind === "rule" ? item.tag : undefined;
  return { kind: "rule", start: 0, end: source.length, rule, name: undefined, tag, children };
}

function buildRepaired({ call, source, edits }: TextDraft): SyntaxNode | ParseError {
  const offsets: number[] = [];
  let [text, from] = ["", 0];
  for (const edit of edits) {
    text += source.slice(from, edit.at);
    offsets.push(text.length);
    text += edit.text;
    from = edit.to;
  }
  return buildSyntax(call, text + source.slice(from), { source, edits, offsets });
}

function tolerantTree(call: EditorCall, source: string): TolerantTree {
  const { rule } = call.entry;
  const first = buildSyntax(call, source);
  if ("kind" in first) return { root: first, errors: [] };
  const draft = new TextDraft({ ...call }, source);
  const errors = [first, ...repairUpTo(draft, source.length, true).slice(1)];
  const item = draft.position < source.length || finishDraft(draft) ? buildRepaired(draft) : first;
  if ("kind" in item) return { root: item, errors };
  // The engine's stack ends before `maxDepth` does.
  const maxDepth = (call.options.maxDepth ?? 2000) >> 1;
  if (item.code === "too-deep" && maxDepth > 50)
    return { ...tolerantTree({ ...call, options: { ...call.options, maxDepth } }, source), errors };
  return { root: rootFor(undefined, rule, source, [{ at: 0, to: source.length, text: "" }]), errors };
}

export function parseSyntax<Names extends SyntaxNames>(
  state: ParserState,
  entry: EditorRule,
  text: string,
  options: ParseOptions = {},
): TolerantTree<Names> {
  return tolerantTree({ state, entry, options }, text) as TolerantTree<Names>;
}
