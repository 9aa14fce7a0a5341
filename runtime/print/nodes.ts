import type { PrintScope } from "./forms.js";
import type { PrintAnswer, PrintGoal } from "./goals.js";
import { ownFieldOf, shallowPlainValue, type PrintPath } from "../writer/values.js";
import { isPlainObject } from "../cells/objects.js";

/** Each overrules those before it. */
const PRINT_STATUSES = [undefined, "refused", "known", "failed", "written"];

/** A part of the value that is being printed, with what has been tried on it. */
export class PrintNode {
  readonly value: unknown;
  /** The value as an array or an object, if it is a ParseResults. */
  readonly plain: unknown;
  readonly parent: PrintNode | undefined;
  /** Undefined where the node is no step of a path. */
  readonly key: string | number | undefined;
  /** An entry of a dict has only a key and a value, and its key may stand for a number. */
  role: "entry" | "key" | undefined;
  /** A node is `refused` by a record that has no room for it, and `failed` if it could not be written. */
  status: "refused" | "known" | "failed" | "written" | undefined;
  answers: { readonly goal: PrintGoal; readonly answer: PrintAnswer }[] | undefined;
  /** What a `@print` function threw for this value. */
  thrown: unknown;
  #fields: Map<string, PrintNode> | undefined;
  #items: readonly PrintNode[] | undefined;
  #isRun = false;
  /** The runs inside other runs that end with this item, by their length. */
  #runs: Map<number, PrintNode> | undefined;
  #entries: readonly PrintNode[] | undefined;
  #entriesOfAll: readonly PrintNode[] | undefined;

  constructor(value: unknown, parent?: PrintNode, key?: string | number, items?: readonly PrintNode[]) {
    this.value = value;
    this.plain = shallowPlainValue(value);
    this.parent = parent;
    this.key = key;
    this.#items = items;
  }

  /** The outermost of it and the nodes around it that holds a value from further out. */
  cycle(): PrintNode | undefined {
    const chain: PrintNode[] = [this];
    for (let node = this.parent; node; node = node.parent) chain.push(node);
    const met = new Set<unknown>();
    return chain.reverse().find(({ value }) => typeof value === "object" && met.size === met.add(value).size);
  }

  get path(): PrintPath {
    const path = this.key === undefined ? [] : [this.key];
    for (let node = this.parent; node; node = node.parent) if (node.key !== undefined) path.push(node.key);
    return path.reverse();
  }

  field(name: string): PrintNode {
    let node = (this.#fields ??= new Map()).get(name) as PrintNode | undefined;
    if (!node) this.#fields.set(name, (node = new PrintNode(ownFieldOf(this.plain as object, name), this, name)));
    return node;
  }

  /** Undefined unless it is an array. */
  items(): readonly PrintNode[] | undefined {
    if (!Array.isArray(this.plain)) return undefined;
    return (this.#items ??= Array.from(this.plain, (item: unknown, index) => new PrintNode(item, this, index)));
  }

  /** Some of its items as an array. A recursive rule reaches one run in very many ways, so they share their answers. */
  run(items: readonly PrintNode[]): PrintNode {
    const last = this.#isRun ? items.at(-1) : undefined;
    const known = last && (last.#runs ??= new Map<number, PrintNode>());
    const run =
      known?.get(items.length) ??
      new PrintNode(
        items.map(({ value }) => value),
        this,
        undefined,
        items,
      );
    run.#isRun = true;
    known?.set(items.length, run);
    return run;
  }

  /** The records that `@dict` would make this object from. With `all`, each key has an array of values. */
  entries(all: boolean): readonly PrintNode[] | undefined {
    if (!isPlainObject(this.plain)) return undefined;
    const known = all ? this.#entriesOfAll : this.#entries;
    if (known) return known;
    const entries: PrintNode[] = [];
    for (const key of Object.keys(this.plain)) {
      const field = this.field(key);
      const values = all ? field.items() : [field];
      if (!values) return void field.note("failed");
      for (const value of values) {
        const entry = new PrintNode({ key, value: value.value }, this);
        const name = new PrintNode(key, this, key);
        [entry.role, name.role] = ["entry", "key"];
        entry.#fields = new Map([
          ["key", name],
          ["value", value],
        ]);
        entries.push(entry);
      }
    }
    return all ? (this.#entriesOfAll = entries) : (this.#entries = entries);
  }

  note(status: NonNullable<PrintNode["status"]>): void {
    if (PRINT_STATUSES.indexOf(status) > PRINT_STATUSES.indexOf(this.status)) this.status = status;
  }

  /** Whether this is a record with the tag and the names of `scope`. */
  matchesScope({ names, fixed = [], needs = [], lists = [], ignores }: PrintScope): boolean {
    const record = this.plain;
    if (typeof record !== "object" || record === null || Array.isArray(record)) return false;
    if (this.role === "entry") return true;
    for (const row of fixed) {
      const field = this.field(row[0]);
      const fits = row.includes(field.value as string, 1);
      if (fits || field.value !== undefined) field.note(fits ? "known" : "refused");
      if (!fits) return false;
    }
    let fits = true;
    for (const name of Object.keys(record)) {
      if (ownFieldOf(record, name) === undefined || ignores?.includes(name) || fixed[0]?.[0] === name) continue;
      this.field(name).note(names.includes(name) ? "known" : "refused");
      fits &&= names.includes(name);
    }
    if (!fits) return false;
    const lacking =
      needs.find((name) => ownFieldOf(record, name) === undefined) ?? lists.find((name) => !this.field(name).items());
    if (lacking !== undefined) this.field(lacking).status ??= "refused";
    return lacking === undefined;
  }

  /** The innermost part that stood in the way of writing this one. */
  innermostFailure(): PrintNode {
    const failedPartOf = (node: PrintNode): PrintNode | undefined => {
      const parts = [node.#entries, node.#entriesOfAll, node.#items, node.#fields?.values()].flatMap((each) => [
        ...(each ?? []),
      ]);
      const hasFailed = (part: PrintNode): boolean =>
        part.status === "failed" || (part.status === "known" && !!part.#items?.some(hasFailed));
      return parts.find(hasFailed) ?? parts.find(({ status }) => status === "refused");
    };
    let found = failedPartOf(this);
    for (let inner = found; inner; inner = failedPartOf(inner)) found = inner;
    if (found?.role !== "entry") return found ?? this;
    return found.field(found.field("value").value === undefined ? "value" : "key");
  }
}
