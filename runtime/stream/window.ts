import type { UnitCode } from "../core/codes.js";
import type { ParserState } from "../core/state.js";
import type { StreamWindow } from "../helpers/stream-window.js";

export function noteReach({ text, stream }: ParserState, at: number): void {
  if (at >= text.length && stream && !stream.isFinal) (stream as StreamWindow).starved = true;
}

export function peekStream(state: ParserState, at: number): UnitCode {
  const code = state.codes[at] ?? 128;
  if (code === 128) noteReach(state, at);
  return code;
}

/** To be called where `wanted` does not stand at `at`: the text may end in its beginning. */
export function notePrefix(state: ParserState, wanted: string, at: number): false {
  if (state.stream && at + wanted.length > state.text.length) {
    const rest = state.text.slice(at);
    if (wanted.toUpperCase().toLowerCase().startsWith(rest.toUpperCase().toLowerCase()) || wanted.startsWith(rest)) {
      noteReach(state, state.text.length);
    }
  }
  return false;
}

/** `partial` is a regex in which the end of the text passes for any character. */
export function notePattern(state: ParserState, partial: RegExp, at: number, withinLine: boolean): void {
  if (!state.stream || (withinLine && at <= (state.stream as StreamWindow).lastBreak)) return;
  partial.lastIndex = at;
  if (partial.test(state.text)) noteReach(state, partial.lastIndex);
}

export function streamBase({ stream }: ParserState): number {
  return (stream as StreamWindow | undefined)?.base ?? 0;
}

/** Engines make a long slice a view of its source, which would keep a whole chunk alive. */
export function detach<Text extends string | undefined>({ stream }: ParserState, slice: Text): Text {
  return stream && slice !== undefined && slice.length > 12 ? ((" " + slice).slice(1) as Text) : slice;
}
