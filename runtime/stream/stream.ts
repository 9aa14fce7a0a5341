import { codesOfText, type Codes } from "../core/codes.js";
import { errorAt, errorFor, Halt } from "../core/explain.js";
import { placeIn, type Place } from "../core/frame.js";
import { createRecovery, indexLog } from "../recovery/recovery.js";
import type { EntryRule, Skipper } from "../core/run.js";
import { enterParse, FAIL, fail, leaveParse, type ParseOptions, type ParserState } from "../core/state.js";
import { ChunkDecoder, itemsOfBatches, type Chunks } from "./chunks.js";
import type { StreamWindow } from "../helpers/stream-window.js";
import { iterableOf, pausesOrFails } from "./source.js";
import { noteReach } from "./window.js";

export interface StreamOptions<Context = unknown> extends Omit<ParseOptions<string, Context>, "start" | "partial"> {
  /** The most UTF-16 units that one item, with the skipped text before it, may take. Default 16,000,000. */
  readonly maxItemLength?: number | undefined;
}

/** One round of a start rule `item*` or `item+`. */
export interface ItemRule<Item> extends EntryRule<Item[]> {
  readonly atLeastOne: boolean;
  /** Set if an item can be empty: where the first token of the one just matched at a position begins. */
  readonly firstToken?: Skipper;
}

/** Items are parsed in batches, since entering the parser has a cost. */
const ITEMS_AT_ONCE = 256;

/** Text kept before the last item, for the frame of an error and for what looks behind. */
const KEPT_BEFORE = 128;

/** Reading this much again is always worth a prompt item, and so is reading a few times the length of the last chunk. */
const CHEAP_RETRY = 4096;

/** How much the other retries of one stream may read, before they wait for the text to grow or the source to pause. */
const EAGER_RETRY_LIMIT = 4_000_000;

/** A retry may follow a pause of a millisecond for each so many characters, and so takes a bounded share of the time. */
const RETRIED_PER_MILLISECOND = 10_000;

/** The text that has arrived and is still needed. */
class StreamReader<Item> {
  readonly #state: ParserState;
  readonly #rule: ItemRule<Item>;
  readonly #options: StreamOptions;
  readonly #recovery = createRecovery();
  #text = "";
  #codes: Codes | undefined;
  #keys: ParserState["keys"];
  /** Half of a CRLF or of a surrogate pair, which waits for the next chunk. */
  #held = "";
  #first: Place = { offset: 0, line: 1, column: 1 };
  /** Where the last item began and the next begins; -1 before the first. */
  #previous = -1;
  #next = -1;
  /** How much of the log of `$context` code belongs to the last item. */
  #logged = 0;
  /** What items that looked past their own end failed to find there, by offsets in the whole input. */
  #failuresAhead: number[] = [];
  #expectedAhead: unknown[] = [];
  /** What the parser has remembered of the text at hand. */
  #tables: unknown[] = [];
  #chunkLength = 0;
  /** How much the costly retries have read. */
  #work = 0;
  /** How much text must be waiting before the next retry. */
  #retryAt = 0;
  #isRetryPutOff = false;

  constructor(state: ParserState, rule: ItemRule<Item>, options: StreamOptions) {
    this.#state = state;
    this.#rule = rule;
    this.#options = options;
  }

  append(chunk: string, isFinal: boolean): void {
    const cut = Math.max(0, this.#previous - KEPT_BEFORE);
    if (cut > 0) {
      this.#first = this.#positionOf(cut);
      this.#text = this.#text.slice(cut);
      this.#previous -= cut;
      this.#next -= cut;
    }
    const text = this.#held + chunk;
    this.#held = !isFinal && /[\r\ud800-\udbff]/.test(text.slice(-1)) ? text.slice(-1) : "";
    this.#codes = this.#keys = undefined;
    this.#tables = [];
    this.#chunkLength = chunk.length;
    this.#text += this.#held ? text.slice(0, -1) : text;
  }

  /** If some text has not been looked at: how many milliseconds to wait for more before doing so. */
  get patience(): number | undefined {
    return this.#isRetryPutOff ? 5 + this.#text.length / RETRIED_PER_MILLISECOND : undefined;
  }

  retryAtOnce(): void {
    this.#retryAt = 0;
  }

  /** Adds the next items that are certain. It returns whether there may be more, and throws at an error. */
  read(items: Item[], isFinal: boolean): boolean {
    const limit = this.#options.maxItemLength ?? 16_000_000;
    const waiting = (): number => this.#text.length - Math.max(this.#next, 0);
    if (!isFinal && waiting() === 0) return false;
    this.#isRetryPutOff = !isFinal && waiting() < this.#retryAt && waiting() <= limit;
    if (this.#isRetryPutOff) return false;
    const stream = {
      base: this.#first.offset,
      lastBreak: this.#text.lastIndexOf("\n"),
      isFinal,
      starved: false,
    };
    const state = this.#state;
    const outer = enterParse(state, this.#text, this.#options, (this.#codes ??= codesOfText(this.#text)));
    const tooLarge = (): Halt =>
      new Halt("too-large", this.#next, `this item is longer than ${limit} characters (maxItemLength)`);
    try {
      if (this.#next < 0) this.#next = state.origin;
      state.stream = stream;
      state.keys = this.#keys;
      state.tables = this.#tables;
      this.#failuresAhead.forEach((at, id) => {
        if (at <= stream.base) return;
        fail(state, at - stream.base - 1, id);
        // What `@same` expected is written into the table, where another parse may have replaced it.
        (state.grammar.expected as unknown[])[id] = this.#expectedAhead[id];
      });
      state.recovery = this.#recovery;
      this.#recovery.unused = indexLog(this.#recovery.log.slice(this.#logged));
      for (let count = 0; count < ITEMS_AT_ONCE; count++) {
        const matched = this.#attempt(stream);
        if (stream.starved) {
          if (waiting() > limit) throw tooLarge();
          this.#planRetry(waiting());
          return false;
        }
        if (!matched) return this.#finish(stream);
        if (state.pos - this.#next > limit) throw tooLarge();
        for (const item of matched) items.push(item);
        this.#accept(state.pos);
      }
      return true;
    } catch (thrown) {
      const error = errorFor(state, thrown, this.#locate);
      // The message quotes the word at the error, which may go on in the next chunk.
      const rest = this.#text.slice(error.offset - stream.base);
      const mayGoOn = state.grammar.hints ? /^\S{0,40}$/u : /^[\p{L}\p{N}_]{0,23}$/u;
      if (!isFinal && error.code !== "too-large" && mayGoOn.test(rest)) return false;
      throw error;
    } finally {
      this.#keys = state.keys;
      leaveParse(state, outer);
    }
  }

  /** A retry copies the item before too, so its cost goes by both. */
  #planRetry(waiting: number): void {
    const cost = this.#text.length - Math.max(this.#previous, 0);
    const isCostly = cost > CHEAP_RETRY + 4 * this.#chunkLength;
    if (isCostly) this.#work += cost;
    this.#retryAt = isCostly && this.#work > EAGER_RETRY_LIMIT ? waiting + cost / 2 : 0;
  }

  /** The position in the whole input of `offset`, which is above 0. */
  #positionOf(offset: number): Place {
    const text = this.#text;
    const lastBreak = text.lastIndexOf("\n", offset - 1);
    if (lastBreak < 0 || (text.includes("\r") && /\r(?!\n)/.test(text))) return this.#locate(text, offset);
    // Nearly all of a stream passes through here, and `indexOf` is several times faster than a regex.
    let { line } = this.#first;
    for (let at = -1; at < lastBreak; at = text.indexOf("\n", at + 1)) line++;
    return { offset: this.#first.offset + offset, line, column: offset - lastBreak };
  }

  /** The error for an error at the end of the text so far. */
  errorAtEnd(code: string, reason: string): Error {
    const outer = enterParse(this.#state, this.#text, this.#options);
    const error = errorAt(this.#state, this.#text.length, new Halt(code, 0, reason), this.#locate);
    leaveParse(this.#state, outer);
    return error;
  }

  readonly #locate = (text: string, offset: number): Place => {
    const first = this.#first;
    return {
      ...placeIn(text, offset, first.offset > 0 ? { ...first, offset: 0 } : undefined),
      offset: first.offset + offset,
    };
  };

  #attempt(stream: StreamWindow): Item[] | undefined {
    const { match, firstToken, atLeastOne } = this.#rule;
    try {
      const matched = match(this.#next);
      if (matched === FAIL) return undefined;
      const end = this.#state.pos;
      const counts = end > (firstToken?.(this.#next) ?? this.#next) || (atLeastOne && this.#previous < 0);
      this.#state.pos = end;
      return counts ? matched : undefined;
    } catch (thrown) {
      // Whatever went wrong may be due to a token that was cut short.
      if (stream.starved) return undefined;
      if (thrown instanceof Halt && !thrown.reason) {
        // A failure after `@commit` joins those of the item before, or replaces them.
        this.#matchPreviousAgain();
        match(this.#next);
      }
      throw thrown;
    }
  }

  #accept(end: number): void {
    const { furthest, failedAt } = this.#state;
    if (furthest > end) {
      this.#failuresAhead = Array.from(failedAt, (at) => (at > end ? this.#first.offset + at : 0));
      this.#expectedAhead = [...this.#state.grammar.expected];
    }
    const { log } = this.#recovery;
    if (this.#logged > 0) log.splice(0, this.#logged);
    this.#logged = log.length;
    this.#previous = this.#next;
    this.#next = end;
    this.#retryAt = 0;
  }

  /** The item before may have failed to go on at an error, in a batch whose failures are gone. */
  #matchPreviousAgain(): void {
    this.#recovery.unused = indexLog(this.#recovery.log);
    this.#state.tables = [];
    if (this.#previous >= 0) this.#rule.match(this.#previous);
  }

  /** No further item matches, so only skipped text may be left. */
  #finish(stream: StreamWindow): false {
    const state = this.#state;
    const { skip, atLeastOne } = this.#rule;
    const hasEnough = !atLeastOne || this.#previous >= 0;
    const rest = skip?.(this.#next) ?? this.#next;
    noteReach(state, rest);
    if (stream.starved || (rest === state.text.length && hasEnough)) return false;
    this.#matchPreviousAgain();
    if (hasEnough) fail(state, rest, 0);
    throw new Halt();
  }
}

async function* streamBatches<Item>(
  reader: StreamReader<Item>,
  chunks: Chunks,
): AsyncGenerator<Item[], void, undefined> {
  const decoder = new ChunkDecoder(() => reader.errorAtEnd("encoding", "the bytes from here on are not all UTF-8"));
  const source = (async function* (): AsyncGenerator<string, void, undefined> {
    for await (const chunk of iterableOf(chunks)) yield typeof chunk === "string" ? chunk : decoder.decode(chunk);
    decoder.finish();
  })();
  let isWaiting = false;
  let isFailing = false;
  try {
    for (let isFinal = false; !isFinal;) {
      const next = source.next();
      isWaiting = true;
      const { patience } = reader;
      // What has arrived may be whole items, which must not be held up by a source that pauses or fails.
      if (patience !== undefined && (await pausesOrFails(patience, next))) {
        reader.retryAtOnce();
        yield* batchesAtHand(reader, false);
      }
      const chunk = await next;
      isWaiting = false;
      isFinal = chunk.done === true;
      reader.append(chunk.value || "", isFinal);
      for (const batch of batchesAtHand(reader, isFinal)) yield batch;
    }
  } catch (error) {
    isFailing = true;
    throw error;
  } finally {
    // A source cannot be closed before it has given the chunk that it was asked for, which may take for ever.
    const closed = source.return();
    const settled = closed.catch(() => undefined);
    if (!isWaiting) await (isFailing ? settled : closed);
  }
}

function* batchesAtHand<Item>(reader: StreamReader<Item>, isFinal: boolean): Generator<Item[], void, undefined> {
  for (let more = true; more;) {
    const items: Item[] = [];
    let thrown: [unknown] | undefined;
    try {
      more = reader.read(items, isFinal);
    } catch (error) {
      thrown = [error];
    }
    // The items before an error are certain all the same.
    if (items.length > 0) yield items;
    if (thrown) throw thrown[0];
  }
}

export function streamItems<Item>(
  state: ParserState,
  rule: ItemRule<Item>,
  chunks: Chunks,
  options: StreamOptions = {},
): AsyncGenerator<Item, void, undefined> {
  return itemsOfBatches(streamBatches(new StreamReader(state, rule, options), chunks));
}
