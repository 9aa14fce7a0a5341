import type { Analysis } from "./analysis.js";
import { Facts } from "./facts.js";
import { boundNames } from "./names.js";
import type { Expression, ResultBuilder } from "../model/expression.js";
import { bindsNames } from "../model/walk.js";
import { textOf } from "../text/source.js";
import { quote } from "../text/typescript.js";

/** How the printer gets from the item of a scope back to what its body matched. */
export type Inverse =
  | { readonly kind: "record" }
  | { readonly kind: "name"; readonly name: string }
  /** `code` is the constant as TypeScript. */
  | { readonly kind: "constant"; readonly code: string }
  /** The function `code` was given the body's one string. */
  | { readonly kind: "convert"; readonly code: string }
  /** The item is the body's text, or its value. */
  | { readonly kind: "text" | "value" }
  | { readonly kind: "none" };

const CONSTANT =
  /^(?:undefined|null|true|false|NaN|-?Infinity|-?\d[\d_.]*(?:e[+-]?\d+)?n?|"[^"\\]*"|'[^'\\]*'|\[\s*\]|\{\s*\})$/i;

export function inverseOf(
  { result }: ResultBuilder,
  body: Expression,
  { facts, types, aliases }: Pick<Analysis, "types" | "aliases"> & { readonly facts: Facts },
): Inverse {
  if (result.kind === "record") return result;
  if (result.kind === "node") return { kind: "none" };
  if (result.kind === "constant") {
    return { kind: "constant", code: typeof result.value === "string" ? quote(result.value) : String(result.value) };
  }
  if (result.kind === "name") return boundNames(body).has(result.name) ? result : { kind: "none" };

  const code = textOf(result.code.span).replace(/^\(\s*([^]*?)\s*\)$/, "$1");
  if (result.code.form === "expression") {
    if (CONSTANT.test(code) && !boundNames(body).has(code)) return { kind: "constant", code };
    if (boundNames(body).has(code)) return { kind: "name", name: code };
    if (code === "$text") return { kind: "text" };
    if (code === "$value" && bindsNames(body)) return { kind: "record" };
    if (code === "$value" && facts.shape(body) === "one") return { kind: "value" };
  }
  if (result.code.form !== "function" || bindsNames(body) || facts.shape(body) !== "one") return { kind: "none" };
  const takesText = aliases
    .concrete(types.typerFor(facts).item(body))
    .every((type) =>
      type.kind === "constant" ? typeof type.value === "string" : type.kind === "primitive" && type.name === "string",
    );
  return takesText && !code.startsWith("$") ? { kind: "convert", code } : { kind: "none" };
}
