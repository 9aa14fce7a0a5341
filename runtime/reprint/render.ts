import { OUTLINE_TRAITS } from "./cells.js";
import {
  COMMENT_GROUPS,
  type CommentClaims,
  type DraftEntry,
  type DraftGap,
  type DraftTokens,
  type GapSpace,
} from "./draft.js";
import { hasLineBreak, type TextGaps } from "./gaps.js";
import { gapsByKind, inNearbyCase, kindsOfGaps } from "./habits.js";
import type { TextOutline } from "./outline.js";

/** The white space of a gap. After a line break, `space` is the indentation. */
interface GapShape {
  readonly breaks: boolean;
  readonly blankLines: number;
  readonly space: string;
}

/** `indent`, changed as `from` is changed into `to`. */
function shiftedIndent(indent: string, from: string, to: string): string {
  return to.startsWith(from)
    ? indent + to.slice(from.length)
    : indent.slice(0, Math.max(indent.length - from.length + to.length, 0));
}

/** Turns a draft into text. */
export class DraftWriter {
  readonly #claims: CommentClaims;
  readonly #gaps: TextGaps;
  readonly #old: TextOutline;
  readonly #fresh: TextOutline;
  readonly #unit: string;
  readonly #isPlain: boolean;
  readonly #pieces: string[] = [];
  readonly #examples = new Map<number, Map<string, number>>();
  /** Of the line that is being written, and the last character of the text so far. */
  #indent = "";
  #last = "";
  #lineBreak: string;
  /** The old token after the last that has been written. */
  #near = 0;

  /** `unit` is one level of indentation. If it `isPlain`, fresh tokens are written as the printer wrote them. */
  constructor(claims: CommentClaims, fresh: TextOutline, unit: string, isPlain: boolean) {
    [this.#claims, this.#gaps, this.#old, this.#fresh, this.#unit, this.#isPlain] = [
      claims,
      claims.gaps,
      claims.gaps.outline,
      fresh,
      unit,
      isPlain,
    ];
    this.#lineBreak = /\r\n?|\n/.exec(this.#old.text)?.[0] ?? "\n";
  }

  write(entries: readonly DraftEntry[]): string {
    let gaps: DraftGap[] = [];
    let previous: DraftTokens | undefined;
    for (const entry of entries) {
      if (!("from" in entry)) gaps.push(entry);
      else if (entry.first < entry.end) {
        this.#put(this.#gapText(gaps, !previous, false) || this.#spaceBetween(previous, entry));
        this.#putTokens(entry);
        [gaps, previous] = [[], entry];
      }
    }
    this.#put(this.#gapText(gaps, !previous, true));
    return this.#old.text.slice(0, this.#old.gapStart(0)) + this.#pieces.join("");
  }

  #put(text: string): void {
    if (text === "") return;
    const lineEnd = Math.max(text.lastIndexOf("\n"), this.#lineBreak === "\r" ? text.lastIndexOf("\r") : -1);
    if (lineEnd >= 0 || this.#last === "") this.#indent = /^[ \t]*/.exec(text.slice(lineEnd + 1, lineEnd + 1000))![0];
    this.#pieces.push(text);
    this.#last = text.slice(-1);
  }

  /** Tokens that did not touch before must not run together. */
  #spaceBetween(left: DraftTokens | undefined, right: DraftTokens): string {
    if (!left || (left.from !== "fresh" && right.from !== "fresh" && left.end === right.first)) return "";
    const outline = right.from === "fresh" ? this.#fresh : this.#old;
    const wanted =
      right.from === "fresh" ? this.#fresh.gap(right.first) : left.from === "fresh" ? this.#fresh.gap(left.end) : "";
    const touching = this.#last + outline.token(right.first).charAt(0);
    return wanted !== "" && (this.#isPlain || /^(?:[\p{L}\p{N}_]{2}|[-+*/<>=!&|%]{2})$/u.test(touching)) ? " " : "";
  }

  #putTokens(tokens: DraftTokens): void {
    const { from, first, end } = tokens;
    if (from === "fresh") return this.#putFresh(tokens);
    const old = this.#old;
    const text = old.slice(tokens);
    const [was, is] = [from === "moved" && hasLineBreak(text) ? old.indentAt(first) : this.#indent, this.#indent];
    if (from === "old") this.#near = end;
    if (was === is) return this.#put(text);
    for (let token = first; token < end; token++)
      this.#put((token > first ? this.#reindented(old.gap(token), was, is, true) : "") + old.token(token));
  }

  #putFresh(tokens: DraftTokens): void {
    const { first, end, model } = tokens;
    const [fresh, old] = [this.#fresh, this.#old];
    if (model && !this.#examples.has(model.first)) this.#examples.set(model.first, gapsByKind(old, model));
    const examples = model && this.#examples.get(model.first);
    const kinds = examples ? kindsOfGaps(fresh, tokens) : [];
    // Neighbours on one line make no example for an item that is far longer.
    const mayJoin = !!model && fresh.lengthOf(tokens) <= 2 * old.lengthOf(model) + 40;
    const isOneLine = mayJoin && !hasLineBreak(old.slice(model));
    for (let token = first; token < end; token++) {
      const kind = kinds[token - first - 1];
      const isSeparator = kind !== undefined && /after [,;]$/.test(kind) && !examples?.has(kind);
      const opening = isSeparator ? examples?.get(kind.replace(/^(.*(.)) after .$/, "$1 after $2")) : undefined;
      const example =
        kind === undefined
          ? undefined
          : (examples?.get(kind) ?? (isOneLine ? examples?.get(kind.replace(/^\S*/, "*")) : undefined));
      let shape = token > first ? this.#shapeOf({ fresh: token }) : undefined;
      if (opening !== undefined && hasLineBreak(old.gap(opening)))
        shape = { breaks: true, blankLines: 0, space: this.#indent };
      else if (example !== undefined && this.#gaps.beginsLine(example))
        shape = {
          breaks: true,
          blankLines: 0,
          space: shiftedIndent(this.#indent, old.indentAt(example - 1), this.#gaps.at(example).space),
        };
      else if (example !== undefined && (mayJoin || !shape?.breaks)) shape = this.#shapeOf(example);
      else if (opening !== undefined && mayJoin && shape?.breaks) shape = this.#shapeOf(opening);
      const text = fresh.token(token);
      const gap = !shape ? "" : this.#lineBreak.repeat(shape.breaks ? 1 + shape.blankLines : 0) + shape.space;
      this.#put(
        gap ||
          (shape ? this.#spaceBetween({ from: "fresh", first, end: token }, { from: "fresh", first: token, end }) : ""),
      );
      this.#put(
        fresh.traits[token]! & OUTLINE_TRAITS.caseless && !this.#isPlain ? inNearbyCase(text, old, this.#near) : text,
      );
    }
  }

  #shapeOf(space: GapSpace): GapShape {
    if (typeof space === "number") {
      const parts = this.#gaps.at(space);
      return { breaks: parts.beginsLine, blankLines: parts.blankLines, space: parts.space };
    }
    if ("indent" in space)
      return { breaks: true, blankLines: 0, space: space.indent + (space.isDeeper ? this.#unit : "") };
    const lines = this.#fresh.gap(space.fresh).split(/\r\n?|\n/);
    const last = lines.at(-1) ?? "";
    if (lines.length === 1) return { breaks: false, blankLines: 0, space: last };
    if (space.isFlat) {
      const isInBrackets =
        /[([]$/.test(this.#fresh.token(space.fresh - 1)) || /^[)\]]/.test(this.#fresh.token(space.fresh));
      return { breaks: false, blankLines: 0, space: isInBrackets ? "" : " " };
    }
    return {
      breaks: true,
      blankLines: lines.length - 2,
      space: shiftedIndent(this.#indent, this.#fresh.indentAt(space.fresh - 1), last),
    };
  }

  /** `lines` with the indentation `to` instead of `from`. With `skipsFirst`, the first is the end of another line. */
  #reindented(lines: string, from: string, to: string, skipsFirst = false): string {
    const shift = (line: string, index: number, all: string[]): string => {
      const isBlank = line.trim() === "" && (!skipsFirst || index < all.length - 1);
      return (skipsFirst && index === 0) || isBlank || !line.startsWith(from) ? line : to + line.slice(from.length);
    };
    return from === to ? lines : lines.split("\n").map(shift).join("\n");
  }

  #gapText(entries: readonly DraftGap[], isFirst: boolean, isLast: boolean): string {
    const [claims, gaps] = [this.#claims, this.#gaps];
    const spaces = entries.flatMap(({ space }) => space ?? []);
    const space = isLast ? spaces.at(-1) : spaces[0];
    const [trailing, following] = (["trailing", "following"] as const).map((side) =>
      entries.flatMap((entry) => entry[side].filter((group) => claims.isWonBy(group, entry))),
    ) as [number[], number[]];
    const isOwn = typeof space === "number" && String([...trailing, ...following]) === String(claims.groupsIn(space));
    if (isOwn && (space === 0) === isFirst) return this.#old.gap(space);

    const shape = space === undefined ? { breaks: false, blankLines: 0, space: "" } : this.#shapeOf(space);
    if (typeof space === "number") this.#lineBreak = gaps.at(space).lineBreak || this.#lineBreak;
    const lineBreak = this.#lineBreak;
    const indent = shape.breaks ? shape.space : this.#indent;
    let [line, detached, above, leading] = ["", "", "", ""];
    for (const group of [...trailing, ...following]) {
      const parts = gaps.at(Math.floor(group / 3));
      const comment = parts.trailing.trimStart();
      if (group % 3 === COMMENT_GROUPS.detached) {
        const isAfterBlank = /\n\s*\n$/.test(detached) || (isFirst && detached === "");
        detached +=
          (detached !== "" && !/[\r\n]$/.test(detached) ? lineBreak : "") +
          (isAfterBlank && group > 2 ? parts.detached.replace(/^\s*\n/, "") : parts.detached);
      } else if (group % 3 === COMMENT_GROUPS.above) {
        above += this.#reindented(parts.above, parts.space, indent);
        leading += parts.leading;
      } else if (!trailing.includes(group) && !gaps.runsToLineEnd(comment)) leading += `${comment} `;
      else if (isFirst || !trailing.includes(group) || (line !== "" && gaps.runsToLineEnd(line)))
        above += indent + comment + lineBreak;
      else line += comment === parts.trailing ? ` ${comment}` : parts.trailing;
    }
    if (above !== "" && detached !== "" && !/[\r\n]$/.test(detached)) detached += lineBreak;
    const lines = (detached || lineBreak.repeat(shape.blankLines)) + above;
    const breaks = shape.breaks || lines !== "" || (!isLast && line !== "" && gaps.runsToLineEnd(line));
    return (
      line +
      (breaks ? (isFirst ? "" : lineBreak) + lines + (isLast && !shape.breaks ? "" : indent) : shape.space) +
      leading
    );
  }
}
