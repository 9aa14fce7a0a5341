import { docComment } from "./comments.js";
import type { TypeDeclaration } from "../types/type-printer.js";

export function typeDeclarationText({ name, definition, rule, exported }: TypeDeclaration): string {
  return `${rule?.doc ? `${docComment(rule.doc)}\n` : ""}${exported ? "export " : ""}type ${name} = ${definition};`;
}
