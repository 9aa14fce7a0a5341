import { isPlainObject } from "../cells/objects.js";
import { PrintError } from "./errors.js";
import { TokenOutput } from "./output.js";
import { PRINT_MARKS } from "./buffer.js";
import { DictEntry, type TrailStep } from "./trail.js";
import { pathOfCycle, shallowPlainValue } from "./values.js";

/** Writes a value, or returns false. An operand is also told the levels of the operators on either side of it. */
export type PrintFunction = (out: Printer, value: unknown, before?: number, after?: number) => boolean;

/** The name under which generated modules import the type alone. */
export type PrintOutput = Printer;

/** Thrown where so many ways have been tried in vain that the rest would take exponential time. */
export const PRINTER_GAVE_UP: unique symbol = /* @__PURE__ */ Symbol();

/** A part that lies too deep for the call stack, and the cells that were later written for it. */
interface DeferredPart {
  readonly write: () => boolean;
  from: number;
  to: number;
}

/** What generated functions write to: it takes values apart, and goes back where an alternative does not fit. */
export class Printer extends TokenOutput {
  /** Whether a value may be a ParseResults. */
  takesResults = false;
  readonly #deferred: DeferredPart[] = [];
  #depth = 0;
  /** A bit for each kind of parentheses around the current value. */
  #wraps = 0;
  #wasted = 0;
  #longest = 0;

  /** Writes the whole value. */
  run(write: PrintFunction, value: unknown): boolean {
    if (!(this.trail ? this.#follow(this.trail.current, write) : write(this, value))) return false;
    if (this.#deferred.length === 0) return true;
    const cycle = pathOfCycle(value);
    if (cycle) throw new PrintError(cycle, "it holds itself");
    return this.#writeDeferred();
  }

  /** Writes a field of the current record. */
  field(write: PrintFunction, value: unknown, name: string, before?: number, after?: number): boolean {
    return this.#part(write, value, this.trail?.stepTo(name, value), before, after);
  }

  item(write: PrintFunction, items: readonly unknown[], index: number, before?: number, after?: number): boolean {
    if (index >= items.length) return false;
    return this.#part(write, items[index], this.trail?.stepTo(index, items[index], items), before, after);
  }

  /** Writes the current value inside parentheses, unless it already stands in that kind. */
  enclosed(write: PrintFunction, value: unknown, kind: number): boolean {
    const outer = this.#wraps;
    if (outer & (1 << kind)) return false;
    this.#wraps |= 1 << kind;
    const isWritten = write(this, value);
    this.#wraps = outer;
    return isWritten;
  }

  /** Takes back what was written since `length` was `start`. */
  rewind(start: number): void {
    if (this.length > this.#longest) this.#longest = this.length;
    this.#wasted += this.length - start + 4;
    if (this.#wasted > 300_000 + 64 * this.#longest) throw PRINTER_GAVE_UP;
    this.length = start;
  }

  record(value: unknown): Readonly<Record<string, unknown>> | undefined {
    const plain = this.takesResults ? shallowPlainValue(value) : value;
    return typeof plain === "object" && plain !== null && !Array.isArray(plain) ? (plain as never) : undefined;
  }

  array(value: unknown): readonly unknown[] | undefined {
    const plain = this.takesResults ? shallowPlainValue(value) : value;
    return Array.isArray(plain) ? plain : undefined;
  }

  /** The records that `@dict` would make `value` from. With `all`, each key has an array of values. */
  entries(value: unknown, all = false, keysAreNumbers = false): readonly unknown[] | undefined {
    const dict = this.record(value);
    if (!isPlainObject(dict)) return undefined;
    const entries: DictEntry[] = [];
    for (const name in dict) {
      const key = keysAreNumbers && String(Number(name)) === name ? Number(name) : name;
      const values = all ? this.array(dict[name]) : undefined;
      if (values) values.forEach((each, index) => entries.push(new DictEntry(key, each, index)));
      else if (!all) entries.push(new DictEntry(key, dict[name]));
      else return void this.trail?.blame(this.trail.stepTo(name, dict[name]), this.length);
    }
    return entries;
  }

  /** A careful printer tests that `record` has just these names, so that it can tell which is wrong. */
  hasNames(record: Readonly<Record<string, unknown>>, names: string): boolean {
    return !this.trail || this.trail.checkNames(record, names);
  }

  refuseField(name: string): false {
    const { trail } = this;
    trail?.blame(trail.stepTo(name, this.record(trail.current.value)?.[name]), -1);
    return false;
  }

  /** Whether `items` end at `index`. If not, the item there is blamed. */
  usesUp(items: readonly unknown[], index: number): boolean {
    if (index < items.length) this.trail?.blame(this.trail.stepTo(index, items[index], items), -1);
    return index >= items.length;
  }

  /** `mark` is one of `PRINT_MARKS`. */
  mark(mark: number): void {
    this.add(mark, 0, 0);
  }

  #part(write: PrintFunction, value: unknown, step: TrailStep | undefined, before?: number, after?: number): boolean {
    if (this.#depth > 300 && typeof value === "object") return this.#defer(write, value, step, before, after);
    const outer = this.#wraps;
    this.#wraps = 0;
    this.#depth++;
    const isWritten = step ? this.#follow(step, write, before, after) : write(this, value, before, after);
    this.#depth--;
    this.#wraps = outer;
    return isWritten;
  }

  #follow(step: TrailStep, write: PrintFunction, before?: number, after?: number): boolean {
    const trail = this.trail!;
    const { current, blamed } = trail;
    const [start, outer] = [this.length, this.quoting];
    trail.current = step;
    this.quoting = typeof step.value === "object" ? undefined : trail.quotingAt(step);
    let isWritten = write(this, step.value, before, after);
    if (!isWritten && this.quoting !== undefined) {
      [this.length, this.quoting] = [start, undefined];
      isWritten = write(this, step.value, before, after);
    }
    [trail.current, this.quoting] = [current, outer];
    if (isWritten) trail.clear(step, blamed);
    else trail.blame(step, start);
    return isWritten;
  }

  #defer(write: PrintFunction, value: unknown, step: TrailStep | undefined, before?: number, after?: number): boolean {
    const part = { write: () => this.#part(write, value, step, before, after), from: 0, to: 0 };
    this.add(PRINT_MARKS.deferred, this.#deferred.push(part) - 1, 0);
    return true;
  }

  /** Writes each deferred part after all else, from an empty stack, and then copies the entries into their order. */
  #writeDeferred(): boolean {
    const ranges = [{ from: 0, to: this.length }];
    for (let at = 0; at < this.length; at += 4) {
      const part = this.cells[at] === PRINT_MARKS.deferred ? this.#deferred[this.cells[at + 1]!] : undefined;
      if (!part) continue;
      this.add(PRINT_MARKS.deferred, -1, 0);
      part.from = this.length;
      if (!part.write()) return false;
      part.to = this.length;
    }
    const cells = this.cells.slice(0, this.length);
    this.length = 0;
    for (let range = ranges.at(-1); range; range = ranges.at(-1)) {
      const at = range.from;
      range.from += 4;
      if (at === range.to) ranges.pop();
      else if (cells[at] === PRINT_MARKS.deferred) ranges.push(this.#deferred[cells[at + 1]!]!);
      else this.add(cells[at]!, cells[at + 1]!, cells[at + 2]!);
    }
    return true;
  }
}
