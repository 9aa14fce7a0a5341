// Writes TypeScript interfaces for the JSON that a json2cpp file describes.
// Usage: node jsf-to-typescript.js file.jsf [encoding]
import { readFileSync } from "node:fs";
import { safeParse } from "descant/grammars/jsf";

function typeText(type) {
  if (type.kind === "Vector") return `${typeText(type.item)}[]`;
  if (type.kind === "Named") return type.name;
  return { bool: "boolean", string: "string" }[type.name] ?? "number";
}

function comment(indent, { description, default: fallback }) {
  const parts = [description, fallback === undefined ? "" : `@default ${JSON.stringify(fallback)}`].filter(Boolean);
  return parts.length > 0 ? `${indent}/** ${parts.join(" ").replaceAll("*/", "*\\/")} */\n` : "";
}

function property(field) {
  const key = /^[A-Za-z_$][\w$]*$/.test(field.jsonName) ? field.jsonName : JSON.stringify(field.jsonName);
  const optional = field.optional || field.markedOptional ? "?" : "";
  return `${comment("  ", field)}  ${key}${optional}: ${typeText(field.type)};\n`;
}

function declaration(name, { base, fields }) {
  if (!base && fields.length === 1 && fields[0].jsonName === "") {
    return `export type ${name} = ${typeText(fields[0].type)};\n`;
  }
  return `export interface ${name}${base ? ` extends ${base}` : ""} {\n${fields.map(property).join("")}}\n`;
}

function declarations(definition) {
  const { kind, name, request, response } = definition;
  const texts =
    kind === "Class"
      ? [declaration(name, definition)]
      : [declaration(`${name}Request`, request), declaration(`${name}Response`, response)];
  return texts.map((text) => comment("", definition) + text);
}

const [file, encoding = "utf-8"] = process.argv.slice(2);
if (!file) {
  console.error("usage: node jsf-to-typescript.js file.jsf [encoding]");
  process.exit(2);
}

const result = safeParse(new TextDecoder(encoding).decode(readFileSync(file)), { source: file });
if (!result.ok) {
  console.error(result.error.message);
  process.exit(1);
}
process.stdout.write(result.value.definitions.flatMap(declarations).join("\n"));
