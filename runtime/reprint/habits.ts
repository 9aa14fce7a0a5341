import { OUTLINE_TRAITS } from "./cells.js";
import { hasLineBreak } from "./gaps.js";
import type { TextOutline, TokenStretch } from "./outline.js";

// How the author of a text writes, so that new parts can look like the old.

/** The commonest step by which the first lines of a text are indented. */
export function indentOfText({ text, count, starts }: TextOutline): string | undefined {
  const steps = new Map<string, number>();
  let outer = "";
  for (let token = 0, lines = 0; token < count && lines < 500; token++) {
    let from = starts[token]!;
    while (text[from - 1] === " " || text[from - 1] === "\t") from--;
    if (from > 0 && text[from - 1] !== "\n" && text[from - 1] !== "\r") continue;
    const indent = text.slice(from, starts[token]);
    const step = indent.startsWith(outer) ? indent.slice(outer.length) : "";
    if (step !== "") steps.set(step, (steps.get(step) ?? 0) + 1);
    outer = indent;
    lines++;
  }
  return [...steps].sort((a, b) => b[1] - a[1])[0]?.[0];
}

/** A keyword in the case of the nearest one to the old token `near`. */
export function inNearbyCase(
  keyword: string,
  { count, traits, text, starts, ends }: TextOutline,
  near: number,
): string {
  for (let distance = 0; distance < 100; distance++) {
    const token = near + (distance % 2 ? -(distance + 1) / 2 : distance / 2);
    const word =
      token >= 0 && token < count && traits[token]! & OUTLINE_TRAITS.caseless
        ? text.slice(starts[token], ends[token])
        : "";
    if (word.toLowerCase() === word.toUpperCase()) continue;
    return word === word.toLowerCase()
      ? keyword.toLowerCase()
      : word === word.toUpperCase()
        ? keyword.toUpperCase()
        : keyword;
  }
  return keyword;
}

/**
 * For each gap inside `range`, what makes it like a gap of another item: the brackets that it is in, and the literal
 * beside it. Undefined where there is none.
 */
export function kindsOfGaps(outline: TextOutline, { first, end }: TokenStretch): (string | undefined)[] {
  const literalAt = (token: number): string | undefined =>
    outline.traits[token]! & OUTLINE_TRAITS.fixed ? outline.token(token).toLowerCase() : undefined;
  const kinds: (string | undefined)[] = [];
  let open = "";
  for (let gap = first + 1; gap < end; gap++) {
    const [left, right] = [literalAt(gap - 1), literalAt(gap)];
    const opens = left !== undefined && /^[([{]$/.test(left);
    if (opens) open += left;
    const closes = right !== undefined && /^[)\]}]$/.test(right);
    const isAfterLeft = opens || (left !== undefined && /^[,;:=]$/.test(left)) || right === undefined;
    const literal = closes ? `before ${right}` : isAfterLeft ? left && `after ${left}` : `before ${right}`;
    kinds.push(opens && closes ? undefined : literal && `${open} ${literal}`);
    if (closes) open = open.slice(0, -1);
  }
  return kinds;
}

/** The first gap of each kind in an old item. With `*` for the brackets, in any of them. One that aligns a column or holds a comment is no example. */
export function gapsByKind(outline: TextOutline, model: TokenStretch): Map<string, number> {
  const examples = new Map<string, number>();
  for (const [index, kind] of kindsOfGaps(outline, {
    first: model.first,
    end: Math.min(model.end, model.first + 2000),
  }).entries()) {
    const gap = model.first + 1 + index;
    const text = outline.gap(gap);
    if (kind === undefined || !(hasLineBreak(text) || /^(?: ?|\t+)$/.test(text))) continue;
    for (const each of [kind, kind.replace(/^\S*/, "*")]) if (!examples.has(each)) examples.set(each, gap);
  }
  return examples;
}
