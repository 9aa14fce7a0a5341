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
]);

const DIRECTIVES = [...SETTINGS.keys(), "start", "skip", "wordChars", "context", "code", "import", "test"];

const REPEATABLE = new Set(["Code", "Import", "Test", "Start", "Definition"]);

/** The directives that `module` itself states. */
export function statedSettings({ file, items }: Module, report: Report): Stated {
  const stated: Stated = {};
  const seen = new Set<string>();
  for (const item of items) {
    const name = item.kind === "Setting" ? item.name.text : item.kind;
    if (seen.has(name) && !REPEATABLE.has(item.kind)) {
      report("bad-directive", spanIn(file, item), "this directive is already given in this file", "keep one of them");
    }
    seen.add(name);

    if (item.kind === "Skip") stated.skip = item.expression;
    if (item.kind === "WordChars")
      stated.wordChars = readClass(item.class.text, spanIn(file, item.class), report) ?? ANY_CHARACTER;
    if (item.kind !== "Setting") continue;
    const fault = faultIn(item);
    if (fault) report(fault.code, spanIn(file, item), fault.message, fault.fix);
    else if (name === "literals") stated.dropLiterals = item.argument?.text === "drop";
    else if (name === "results") stated.full = item.argument?.text === "full";
    else if (name === "spans") stated.spans = true;
    else if (name === "tagField" && item.argument) stated.tagField = item.argument.text;
  }
  return stated;
}

interface Fault {
  readonly code: "unknown-directive" | "bad-directive";
  readonly message: string;
  readonly fix: string;
}

function faultIn({ name: { text: name }, argument }: Extract<Directive, { kind: "Setting" }>): Fault | undefined {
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
