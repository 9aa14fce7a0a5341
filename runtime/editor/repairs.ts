import { closingOf, continuationsOf, indentationsAfter, type TextContinuation } from "./continuations.js";
import type { TextDraft } from "./draft.js";
import { bracketOf, tokensFrom, type TokenRange } from "./lexing.js";
import { withProbe } from "./probe.js";

// How to get past the error at a draft's position. Each repair is tried, and judged by how far the parser then gets.

/** Replaces the source from `at` to `to` by `texts`. */
export interface TextRepair {
  readonly at: number;
  readonly to: number;
  readonly texts: readonly string[];
}

/** A repair after which the parser reads this much is taken at once. */
const CONVINCING_LENGTH = 600;
/** The cause of an error may lie this many tokens before it. */
const MOST_TOKENS_BACK = 5;
const MOST_TOKENS_SKIPPED = 24;

/** The offset that the parser reaches after `repair`. It is past the end of the source if it accepts that. */
function reachAfter(draft: TextDraft, { at, to, texts }: TextRepair): number {
  const { source } = draft;
  const end = Math.min(Math.max(to, draft.position) + 2 * CONVINCING_LENGTH, source.length);
  const before = draft.upTo(at) + texts.join("");
  const { accepted, furthest } = draft.probe(before + source.slice(to, end));
  if (accepted) return end + 1;
  return furthest < before.length ? -1 : to + furthest - before.length;
}

/** The closing mark for a comment or a string that is opened at the error and never closed. */
function closingMarkAt({ source, position, call }: TextDraft): TextRepair | undefined {
  for (const [open, close] of call.state.grammar.pairs ?? []) {
    const at = source.lastIndexOf(open, position);
    if (at < 0 || at + open.length <= position || source.includes(close, at + open.length)) continue;
    return { at: source.length, to: source.length, texts: [close] };
  }
  return undefined;
}

/** The rest of a keyword, or of an escape or a number, that the end of the text cuts off. */
function restOfLastToken(draft: TextDraft): TextRepair | undefined {
  const { source, position } = draft;
  const typed = source.slice(position, position + 40);
  if (position + typed.length < source.length || !/^\S+$/.test(typed)) return undefined;
  const rests = continuationsOf(draft, draft.head).flatMap(({ token }) =>
    token && token.kind !== "rule" && token.text.toLowerCase().startsWith(typed.toLowerCase())
      ? token.text.slice(typed.length)
      : [],
  );
  return [...rests, "0", "00", "000", "0000"]
    .map((text) => ({ at: source.length, to: source.length, texts: [text] }))
    .find((each) => reachAfter(draft, each) >= source.length);
}

/** The deletion of a token. One that begins a line takes the blanks after it too, so that the indentation stays. */
function deletionOf({ source }: TextDraft, [at, to]: TokenRange): TextRepair {
  const beginsLine = /(?:^|[\r\n])[ \t]*$/.test(source.substring(at - 200, at));
  return { at, to: beginsLine ? to + /^[ \t]*/.exec(source.slice(to, to + 200))![0].length : to, texts: [] };
}

function* repairsAround(
  draft: TextDraft,
  [start, end]: TokenRange,
  optionsAt: (at: number) => TextContinuation[],
): Generator<TextRepair> {
  const { source, earliest } = draft;
  const before = source.slice(Math.min(earliest, start), start);
  const gap = start - (before.length - before.trimEnd().length);
  const isDoubled = end > start && before.trimEnd().endsWith(source.slice(start, end));
  const insertions = (at: number, to: number): TextRepair[] =>
    optionsAt(at).map(({ text, token }) => ({
      at,
      to,
      texts: [token?.spaced && /^[^\s)\]},;]/.test(source.charAt(to)) ? `${text} ` : text],
    }));
  if (isDoubled) yield deletionOf(draft, [start, end]);
  yield* insertions(gap, gap);
  if (/[\r\n]/.test(source.slice(gap, start))) {
    yield* insertions(start, start);
    const lineStart = start - /[ \t]*$/.exec(source.slice(gap, start))![0].length;
    for (const text of indentationsAfter(draft.upTo(gap)))
      yield { at: lineStart, to: start, texts: text ? [text] : [] };
  }
  if (end === start) return;
  if (!isDoubled) yield deletionOf(draft, [start, end]);
  yield* insertions(start, end);
}

/** Every change of one token, at the error and then further back. */
function* singleRepairs(
  draft: TextDraft,
  token: TokenRange,
  optionsAt: (at: number) => TextContinuation[],
): Generator<TextRepair> {
  const { source, position, call } = draft;
  yield* repairsAround(draft, token, optionsAt);
  let next = position;
  for (const start of draft.earlierTokenStarts().slice(0, MOST_TOKENS_BACK)) {
    const end = tokensFrom(call, source.slice(0, next + 200), start, 1)[0]?.[1] ?? next;
    // The error lies inside this token, which may lack its closing quote.
    for (let at = position; end <= start + 1 && next === position && at > Math.max(start, position - 4); at--) {
      if (/["'`]/.test(source[start]!)) yield { at, to: at, texts: [source[start]!] };
    }
    yield* repairsAround(draft, [start, Math.min(end, next)], optionsAt);
    next = start;
  }
}

/** How a repair changes the number of brackets without a partner. */
export function rebalance({ source }: TextDraft, { at, to, texts }: TextRepair, balance: readonly number[]): number[] {
  const result = [...balance];
  for (const bracket of [
    -bracketOf(source.slice(at, Math.min(to, at + 9)).trim()),
    ...texts.map((text) => bracketOf(text.trim())),
  ]) {
    result[Math.abs(bracket)]! += Math.sign(bracket);
  }
  return result;
}

/** Goes on where the grammar's own `@recover` would, without the item that has the error. */
function repairByGrammar(draft: TextDraft, options: readonly TextContinuation[]): TextRepair | undefined {
  const { call, source, position } = draft;
  const recovery = options.find((each) => each.recovery)?.recovery;
  const sync = recovery && call.entry.syncs?.[recovery.sync];
  if (!sync) return undefined;
  const text = source.slice(position, position + 20_000);
  const length = withProbe(call, text, {}, () => {
    for (let at = 0; at <= text.length; at++) if (sync(at) >= 0) return sync(at);
    return -1;
  });
  const [start, to] = [draft.offsetOf(recovery.start), position + length];
  if (length < 0 || to <= start) return undefined;
  const closing = closingOf(draft, draft.head, 8).texts;
  const kept = closing.map((_text, index) => ({ at: position, to, texts: closing.slice(0, index + 1) }));
  const repairs = start >= draft.earliest ? [{ at: start, to, texts: [] }, ...kept] : kept;
  const next = tokensFrom(call, source, to, 1)[0]?.[0] ?? source.length;
  return (
    repairs.find((each) => reachAfter(draft, each) > next) ?? repairs.find((each) => reachAfter(draft, each) === next)
  );
}

/** Skips tokens, and closes constructs, until the two fit together. It never stops inside brackets that it skips. */
function repairBySkipping(draft: TextDraft): TextRepair | undefined {
  const { call, source, position, head } = draft;
  const closing = closingOf(draft, head, 6).texts;
  const bridges = [[], ...closing.map((_text, index) => closing.slice(0, index + 1))].flatMap((texts) => {
    const signs = continuationsOf(draft, head + texts.join("")).filter(({ text }) => /^\s*[,;\n]$/.test(text));
    return [texts, ...signs.slice(0, 2).map(({ text }) => [...texts, text])];
  });
  const groups = tokensFrom(call, source, position, MOST_TOKENS_SKIPPED, true);
  for (const to of [position, ...groups.map((group) => group[1])]) {
    const goal = tokensFrom(call, source, to, 4)[3]?.[0] ?? source.length;
    const deletion = to > position ? deletionOf(draft, [position, to]) : { at: position, to, texts: [] };
    const repairs = bridges.map((texts) => (texts.length > 0 ? { at: position, to, texts } : deletion));
    const found = repairs.find(
      (each) => (each.to > position || each.texts.length > 0) && reachAfter(draft, each) >= goal,
    );
    if (found || draft.budget < 0) return found;
  }
  return undefined;
}

/** The best repair. If `fits` is false, it only deletes, and the error goes on. */
export function chooseRepair(draft: TextDraft, balance: readonly number[]): { repair: TextRepair; fits: boolean } {
  const { call, source, position } = draft;
  const known = new Map<number, TextContinuation[]>();
  const optionsAt = (at: number): TextContinuation[] =>
    known.get(at) ?? known.set(at, continuationsOf(draft, draft.upTo(at))).get(at)!;
  const given =
    restOfLastToken(draft) ?? closingMarkAt(draft) ?? (call.entry.syncs && repairByGrammar(draft, optionsAt(position)));
  if (given && reachAfter(draft, given) >= given.to) return { repair: given, fits: true };

  const ahead = tokensFrom(call, source, position, 4);
  // The error may be at a line break, or inside a string.
  const token: TokenRange = ahead[0]?.[0] === position ? ahead[0] : [position, Math.min(position + 1, source.length)];
  const convincing = Math.min(position + CONVINCING_LENGTH, source.length + 1);
  const unpaired = (counts: readonly number[]): number => counts.reduce((sum, count) => sum + Math.abs(count), 0);
  let best = {
    repair: undefined as TextRepair | undefined,
    reach: Math.min(ahead[3]?.[0] ?? source.length, convincing) - 1,
  };
  // First those that give a bracket its partner, as the lack of one may only show much later.
  for (const wanted of unpaired(balance) > 0 ? [-1, 0, 1] : [0, 1]) {
    for (const repair of singleRepairs(draft, token, optionsAt)) {
      if (Math.sign(unpaired(rebalance(draft, repair, balance)) - unpaired(balance)) !== wanted) continue;
      const reach = reachAfter(draft, repair);
      if (reach >= convincing) return { repair, fits: true };
      if (reach > best.reach && reach > position) best = { repair, reach };
    }
  }
  const repair = best.repair ?? repairBySkipping(draft);
  if (repair) return { repair, fits: true };
  const groups = tokensFrom(call, source, position, MOST_TOKENS_SKIPPED, true);
  return { repair: { at: position, to: groups[groups.length - 1]?.[1] ?? source.length, texts: [] }, fits: false };
}
