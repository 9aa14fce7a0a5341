/** The part of a stream that is at hand. Parsers with `%stream` note here when they look past its end. */
export interface StreamWindow {
  /** The offset of its beginning in the whole input. */
  readonly base: number;
  /** Its last line feed, which a pattern for a single line cannot look past. */
  readonly lastBreak: number;
  readonly isFinal: boolean;
  /** Whether more text could change what has matched. */
  starved: boolean;
}
