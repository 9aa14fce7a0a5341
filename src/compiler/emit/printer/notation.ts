import type { PrintForm } from "../../../../runtime/print/forms.js";
import type { RegexText } from "../../model/regex.js";
import { quote } from "../../text/typescript.js";

/** The code of each field. One that is undefined or false is left out. */
export type Fields = Readonly<Record<string, string | number | boolean | undefined>>;

export function object(fields: Fields): string {
  const given = Object.entries(fields).filter(([, code]) => code !== undefined && code !== false);
  return `{ ${given.map(([name, code]) => `${name}: ${code}`).join(", ")} }`;
}

/** The code of a form of the printer's runtime. */
export function form(kind: PrintForm["kind"], fields: Fields = {}): string {
  return object({ kind: quote(kind), ...fields });
}

export function list(items: readonly (string | number)[]): string {
  return `[${items.join(", ")}]`;
}

/** Undefined if there are none. */
export function strings(texts: Iterable<string>): string | undefined {
  const quoted = [...texts].map(quote);
  return quoted.length > 0 ? list(quoted) : undefined;
}

export function regexLiteral({ source, flags }: RegexText): string {
  return String(new RegExp(source, `${flags.replace(/[uy]/g, "")}uy`));
}
