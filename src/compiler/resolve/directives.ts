import { ANY_CHARACTER } from "../model/char-class.js";
import type { Choice, Directive } from "../syntax/descant.js";
import type { Module } from "../syntax/load.js";
import { spanIn } from "../syntax/read.js";
import type { Report } from "../text/diagnostic.js";
import { didYouMean } from "../text/suggest.js";
import { readClass } from "./terminals.js";
import type { Settings } from "./units.js";

type Stated = { -readonly [K in Exclude<keyof Settings, "skip">]?: Settings[K] } & { skip?: Choice };

/** The words that each simple directive takes; `undefined` stands for no word. */
const SETTINGS = new Map<string, readonly (string | undefined)[] | "any word">([
  ["literals", ["drop", "keep"]],
  ["results", ["full", "plain"]],
  ["tagField", "any word"],
  ["spans", [undefined]],
  ["printer", [undefined]],
  ["stream", [undefined]],
  ["editor", [undefined]],
  ["untyped", [undefined]],
  ["codeUnits", [undefined]],
  ["locals", "any word"],
]);

const DIRECTIVES = [...SETTINGS.keys(), "start", "skip", "wordChars", "context", "code", "import", "test"];

const REPEATABLE = new Set(["Code", "Import", "Test", "Start", "Definition"]);

/** The settings that `module` itself gives, without those that it inherits. */
export function statedSettings({ file, declarations }: Module, report: Report): Stated {
  const stated: Stated = {};
  const seen = new Set<string>();
  for (const declaration of declarations) {
    const name = declaration.kind === "Setting" ? declaration.name.text : declaration.kind;
    if (seen.has(name) && !REPEATABLE.has(declaration.kind)) {
      report(
        "bad-directive",
        spanIn(file, declaration),
        "this directive is already given in this file",
        "keep one of them",
      );
    }
    seen.add(name);

    if (declaration.kind === "Skip") stated.skip = declaration.expression;
    if (declaration.kind === "WordChars")
      stated.wordChars = readClass(declaration.class.text, spanIn(file, declaration.class), report) ?? ANY_CHARACTER;
    if (declaration.kind !== "Setting") continue;
    const error = errorIn(declaration);
    if (error) report(error.code, spanIn(file, declaration), error.message, error.fix);
    else if (name === "literals") stated.dropLiterals = declaration.argument?.text === "drop";
    else if (name === "results") stated.full = declaration.argument?.text === "full";
    else if (name === "spans") stated.spans = true;
    else if (name === "tagField" && declaration.argument) stated.tagField = declaration.argument.text;
  }
  return stated;
}

interface SettingError {
  readonly code: "unknown-directive" | "bad-directive";
  readonly message: string;
  readonly fix: string;
}

function errorIn({
  name: { text: name },
  argument,
}: Extract<Directive, { kind: "Setting" }>): SettingError | undefined {
  const allowed = SETTINGS.get(name);
  if (!allowed) {
    const fix = didYouMean(name, DIRECTIVES, "%") ?? `there are ${DIRECTIVES.map((each) => `%${each}`).join(", ")}`;
    return { code: "unknown-directive", message: `there is no directive \`%${name}\``, fix };
  }
  if (argument !== null && (allowed === "any word" ? argument : allowed.includes(argument?.text))) return undefined;
  const forms = (allowed === "any word" ? ["name"] : allowed).map((word) => `\`%${name}${word ? ` ${word}` : ""};\``);
  return {
    code: "bad-directive",
    message: `\`%${name}\` is not written like this`,
    fix: `write ${forms.join(" or ")}`,
  };
}
