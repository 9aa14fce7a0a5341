import { errorAt } from "../core/explain.js";
import { createLocator } from "../core/frame.js";
import { ParseError } from "../core/parse-error.js";
import { closingOf } from "./continuations.js";
import type { TextDraft } from "./draft.js";
import { bracketBalance, tokensFrom } from "./lexing.js";
import { chooseRepair, rebalance } from "./repairs.js";

/** After an error the text is read in parts, so that each further error does not copy all the rest. */
const FIRST_PART_LENGTH = 24_000;
/** A failure this near to the end of a part may be due to a token that is cut off. */
const PART_MARGIN = 8_000;

/** Repairs the errors before the offset `stop`, and returns them. The draft is left at the next error or at `stop`. */
export function repairUpTo(draft: TextDraft, stop: number, isWholeText: boolean): ParseError[] {
  const { source, call } = draft;
  const errors: ParseError[] = [];
  const locate = createLocator(source);
  let balance: number[] | undefined;
  let [goesOn, hasRoom] = [false, false];
  for (let length = source.length; ; length *= 2) {
    const end = Math.min(draft.position + length, source.length);
    const text = draft.upTo(end);
    let error: ParseError | undefined;
    const run = draft.probe(text, isWholeText ? {} : { expecting: "tokens" }, ({ accepted, furthest, halt }) => {
      if (!accepted && isWholeText)
        error = errorAt(call.state, furthest, halt, (_text, index) => locate(draft.offsetOf(index)));
    });
    // A search that gives up fails where it began.
    if (run.expected.length > 0) run.furthest = text.length;
    const offset = draft.offsetOf(run.furthest);
    if (end < source.length && offset > end - PART_MARGIN) {
      draft.advance(text, run, Math.max(text.length - PART_MARGIN, draft.head.length));
      continue;
    }
    if (error && !goesOn) {
      const { code, line, column, expected, found } = error;
      errors.push(new ParseError(error.message, { code, offset, line, column, expected, found }, source));
    }
    if (run.accepted && isWholeText) return errors;
    draft.advance(text, run, Math.min(run.furthest, Math.max(text.length - (end - stop), draft.head.length)));
    if (draft.position >= stop || run.accepted) return errors;

    const { position } = draft;
    if (draft.budget < 0) draft.edit(position, stop, []);
    else if (run.halt?.code === "too-deep") {
      draft.edit(position, tokensFrom(call, source, position, 1, true)[0]?.[1] ?? stop, []);
      // What stands in for the part that is too deep needs a few levels itself.
      if (!hasRoom) call.options = { ...call.options, maxDepth: (call.options.maxDepth ?? 2000) + 8 };
      hasRoom = true;
    } else {
      // In a text that is cut off, brackets lack their partners anyway.
      balance ??= isWholeText ? bracketBalance(call, source) : [0, 0, 0, 0];
      const { repair, fits } = chooseRepair(draft, balance);
      balance = rebalance(draft, repair, balance);
      draft.edit(repair.at, repair.to, repair.texts);
      goesOn = !fits || (repair.to > position && source.slice(repair.to, repair.to + 100).trim() === "");
      length = FIRST_PART_LENGTH / 2;
      continue;
    }
    goesOn = true;
  }
}

/** Makes a draft that is at the end of its source a whole text, if need be without its last tokens. */
export function finishDraft(draft: TextDraft): boolean {
  const { position, source } = draft;
  for (const at of [position, ...draft.earlierTokenStarts().slice(0, 30)]) {
    const { texts, isWhole } = closingOf(draft, draft.upTo(at));
    if (isWhole) draft.edit(at, source.length, texts);
    if (isWhole) return true;
  }
  return false;
}
