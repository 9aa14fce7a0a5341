import { inexpressible, type PrintError } from "./errors.js";
import { ownFieldOf, shallowPlainValue } from "./values.js";

/** A member of a dict, as the record that `@dict` takes. `index` is set where each key has an array. */
export class DictEntry {
  readonly key: unknown;
  readonly value: unknown;
  readonly index: number | undefined;

  constructor(key: unknown, value: unknown, index?: number) {
    this.key = key;
    this.value = value;
    this.index = index;
  }
}

/** A part of the value, and the way to it. */
export interface TrailStep {
  readonly parent: TrailStep | undefined;
  readonly key: string | number;
  readonly value: unknown;
  readonly depth: number;
}

/** The quoting that a part should have where it can, by the object or array that holds it and its key there. */
export type QuotingGuide = (holder: unknown, key: string | number) => string | undefined;

/** Follows a careful printer through the value, and remembers the innermost part that stood in its way. */
export class PrintTrail {
  current: TrailStep;
  readonly guide: QuotingGuide | undefined;
  /** What `@print` functions threw, by their arguments. */
  readonly thrown: Map<unknown, unknown> = new Map();
  blamed: { readonly step: TrailStep; readonly progress: number } | undefined;

  constructor(value: unknown, guide: QuotingGuide | undefined) {
    this.current = { parent: undefined, key: "", value, depth: 0 };
    this.guide = guide;
  }

  /** The step to a part of the current value. `items` is its array, which may be a list of the current record. */
  stepTo(key: string | number, value: unknown, items?: readonly unknown[]): TrailStep {
    let parent = this.current;
    const record = items && items !== parent.value && shallowPlainValue(parent.value);
    if (record && !Array.isArray(record) && !(value instanceof DictEntry)) {
      const name = Object.entries(record).find(([, field]) => shallowPlainValue(field) === items)?.[0] ?? "";
      parent = this.stepTo(name, items);
    }
    return { parent, key, value, depth: parent.depth + 1 };
  }

  quotingAt({ parent, key }: TrailStep): string | undefined {
    const entry = parent?.value;
    if (!(entry instanceof DictEntry)) return this.guide?.(entry, key);
    return this.guide?.(parent?.parent?.value, `${key} ${entry.index ?? 0} ${entry.key}`);
  }

  /** Of two parts at one depth, the one that the text had got further with is blamed. */
  blame(step: TrailStep, progress: number): void {
    const { blamed } = this;
    const deeper = step.depth - (blamed?.step.depth ?? 0);
    if (!blamed || deeper > 0 || (deeper === 0 && progress > blamed.progress)) this.blamed = { step, progress };
  }

  /** `step` has been written. `before` is who was blamed when it was begun, perhaps for another attempt at it. */
  clear(step: TrailStep, before: PrintTrail["blamed"]): void {
    let other = before?.step;
    while (other && other.depth > step.depth) other = other.parent;
    this.blamed = other?.key === step.key && other.parent?.value === step.parent?.value ? undefined : before;
  }

  /** Whether `record` has all of `names` but those that end in `?`, and no others. If not, that name is blamed. */
  checkNames(record: Readonly<Record<string, unknown>>, names: string): boolean {
    if (record instanceof DictEntry) return true;
    const list = names.split(" ");
    const keys = Object.keys(record).filter((key) => record[key] !== undefined);
    const unknown = keys.filter((key) => !list.includes(key) && !list.includes(`${key}?`));
    const wrong = unknown[0] ?? list.find((name) => !name.endsWith("?") && !keys.includes(name));
    if (wrong === undefined) return true;
    // A record with none of the names is meant for another rule.
    if (unknown.length < keys.length || keys.length === 0)
      this.blame(this.stepTo(wrong, ownFieldOf(record, wrong)), -1 - unknown.length);
    return false;
  }

  /** `tagFields` are the names under which the grammar's records have their tags. */
  error(tagFields: readonly string[]): PrintError {
    let last = this.blamed?.step ?? this.current;
    const record = shallowPlainValue(last.value);
    if (typeof record === "object" && record !== null) {
      // No rule took it for one of its own records, so what tells them apart is wrong.
      const isOperation = "left" in record || "operand" in record;
      const names = record instanceof DictEntry ? ["value"] : [...(isOperation ? ["op"] : []), ...tagFields];
      const key = names.find((name) => Object.hasOwn(record, name));
      if (key !== undefined) last = { parent: last, key, value: ownFieldOf(record, key), depth: 0 };
    }
    const path: (string | number)[] = [];
    for (let step = last; step.parent; step = step.parent) {
      const entry = step.parent.value;
      if (entry instanceof DictEntry)
        path.push(...(step.key === "key" ? [] : [entry.index ?? []].flat()), String(entry.key));
      else if (!(step.value instanceof DictEntry)) path.push(step.key);
    }
    const isKey = last.key === "key" && last.parent?.value instanceof DictEntry;
    return inexpressible(path.reverse(), last.value, isKey, this.thrown.get(last.value));
  }
}
