import { cycles } from "../model/graph.js";
import { membersOf, NOTHING, union, type Type } from "./type.js";
import type { Alias } from "./types.js";

/** Answers questions about types that go through aliases. */
export class AliasTable {
  readonly #aliases: ReadonlyMap<string, Alias>;
  readonly #definitions = new Map<string, Type>();
  readonly #resolving = new Set<string>();
  #untangled: Map<string, Type> | undefined;

  constructor(aliases: ReadonlyMap<string, Alias>) {
    this.#aliases = aliases;
  }

  /** The members of `type` that are neither unions nor aliases. */
  concrete(type: Type): Type[] {
    const seen = new Set<string>();
    const all = new Set(membersOf(type));
    for (const member of all) {
      if (member.kind !== "alias" || seen.has(member.key)) continue;
      seen.add(member.key);
      for (const inner of membersOf(this.#definition(member.key))) all.add(inner);
    }
    return [...all].filter((member) => member.kind !== "alias");
  }

  /**
   * A definition that TypeScript accepts. It refuses `type A = B | X; type B = A | Y`,
   * so the first alias of such a cycle takes all its members, and the others become that one.
   */
  printable(key: string): Type {
    this.#untangled ??= this.#untangle();
    return this.#untangled.get(key) ?? this.#definition(key);
  }

  #untangle(): Map<string, Type> {
    const result = new Map<string, Type>();
    const keys = [...this.#aliases.keys()];
    const order = new Map(keys.map((key, index) => [key, index]));
    const direct = (key: string): string[] =>
      membersOf(this.#definition(key)).flatMap((member) => (member.kind === "alias" ? [member.key] : []));
    for (const cycle of cycles(keys, direct)) {
      const inCycle = new Set(cycle.sort((a, b) => (order.get(a) ?? 0) - (order.get(b) ?? 0)));
      const leader = cycle.find((key) => this.#aliases.get(key)?.role === "item") ?? cycle[0] ?? "";
      const members = cycle.flatMap((key) => membersOf(this.#definition(key)));
      for (const key of cycle) result.set(key, { kind: "alias", key: leader });
      result.set(leader, union(members.filter((member) => member.kind !== "alias" || !inCycle.has(member.key))));
    }
    return result;
  }

  #definition(key: string): Type {
    const definition = this.#definitions.get(key) ?? this.#aliases.get(key)?.definition ?? NOTHING;
    if (definition.kind !== "part" || this.#definitions.has(key)) return definition;
    // A part of itself adds nothing to what it already is.
    if (this.#resolving.has(key)) return NOTHING;
    this.#resolving.add(key);
    const resolved = union(this.concrete(definition.of).map((member) => partOf(member, definition.field)));
    this.#resolving.delete(key);
    if (this.#resolving.size === 0) this.#definitions.set(key, resolved);
    return resolved;
  }
}

function partOf(type: Type, field: string | undefined): Type {
  if (type.kind === "action" || type.kind === "written" || type.kind === "part")
    return { kind: "part", of: type, field };
  if (type.kind === "array" && field === undefined) return type.item;
  return type.kind === "record" ? (type.fields.find(({ name }) => name === field)?.type ?? NOTHING) : NOTHING;
}
