import type { Constant } from "../model/expression.js";

export interface Field {
  readonly name: string;
  readonly type: Type;
  readonly optional: boolean;
}

/** The type of an item or a value. Under `%results full`, `items` is the type of what a result keeps beside its names. */
export type Type =
  | { readonly kind: "primitive"; readonly name: "string" | "number" | "undefined" | "syntaxItem" }
  | { readonly kind: "constant"; readonly value: Constant }
  | { readonly kind: "union"; readonly members: readonly Type[] }
  | { readonly kind: "array"; readonly item: Type; readonly full: boolean }
  | { readonly kind: "record"; readonly fields: readonly Field[]; readonly items?: Type | undefined }
  | { readonly kind: "dict"; readonly value: Type; readonly items?: Type | undefined }
  /** Defined in `Types.aliases`; this is how types recur. */
  | { readonly kind: "alias"; readonly key: string }
  /** The result of the action with this id, which only TypeScript can tell. */
  | { readonly kind: "action"; readonly id: number }
  /** TypeScript that the user wrote. */
  | { readonly kind: "written"; readonly text: string; readonly file: string }
  /** A field of `of`; with no `field`, an item of it. */
  | { readonly kind: "part"; readonly of: Type; readonly field?: string | undefined };

export const STRING: Type = { kind: "primitive", name: "string" };
export const NUMBER: Type = { kind: "primitive", name: "number" };
export const UNDEFINED: Type = { kind: "primitive", name: "undefined" };
/** A node or a leaf of a syntax tree. */
export const SYNTAX_ITEM: Type = { kind: "primitive", name: "syntaxItem" };
export const NOTHING: Type = { kind: "union", members: [] };

export function membersOf(type: Type): readonly Type[] {
  return type.kind === "union" ? type.members : [type];
}

export function union(types: readonly Type[]): Type {
  const members = [...new Set(types.flatMap(membersOf))];
  return members.length === 1 && members[0] ? members[0] : { kind: "union", members };
}

export function required(name: string, type: Type): Field {
  return { name, type, optional: false };
}

export const SPAN: Type = { kind: "record", fields: [required("start", NUMBER), required("end", NUMBER)] };

/** The types directly inside `type`. */
export function partsOf(type: Type): readonly Type[] {
  switch (type.kind) {
    case "union":
      return type.members;
    case "array":
      return [type.item];
    case "record":
      return [...type.fields.map((field) => field.type), type.items ?? NOTHING];
    case "dict":
      return [type.value, type.items ?? NOTHING];
    case "part":
      return [type.of];
    case "primitive":
    case "constant":
    case "alias":
    case "action":
    case "written":
      return [];
  }
}
