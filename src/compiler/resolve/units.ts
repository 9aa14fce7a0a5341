import { charClass, type CharClass } from "../model/char-class.js";
import type { Choice, Definition } from "../syntax/descant.js";
import type { Module } from "../syntax/load.js";
import { spanIn } from "../syntax/read.js";
import type { Report } from "../text/diagnostic.js";
import { lineAndColumn, type Span } from "../text/source.js";
import { statedSettings } from "./directives.js";

/** The directives that apply to a file's rules. */
export interface Settings {
  /** Undefined for the default. */
  readonly skip: { readonly expression: Choice; readonly unit: Unit } | undefined;
  readonly wordChars: CharClass;
  readonly dropLiterals: boolean;
  readonly full: boolean;
  readonly spans: boolean;
  readonly tagField: string;
}

/** A file under one set of directives. One file makes two units if importers with different directives reach it. */
export interface Unit {
  readonly id: number;
  readonly module: Module;
  readonly definitions: ReadonlyMap<string, Definition>;
  readonly imports: { readonly unit: Unit; readonly prefix: string | undefined }[];
  settings: Settings;
}

export class Units {
  /** Imported files before their importers. */
  readonly all: Unit[] = [];
  readonly #byKey = new Map<string, Unit>();
  readonly #report: Report;

  constructor(report: Report) {
    this.#report = report;
  }

  /** The unit of `module` as the last of `importers` sees it. */
  of(module: Module, importers: readonly Unit[]): Unit {
    const cycle = importers.find((unit) => unit.module === module);
    if (cycle) return cycle;

    const inherited = importers.at(-1)?.settings ?? defaultSettings();
    const { skip, ...stated } = statedSettings(module, this.#report);
    const settings = { ...inherited, ...stated };
    const { wordChars, dropLiterals, full, spans, tagField } = settings;
    const skipKey = skip ? "own" : inherited.skip?.unit.id;
    const key = JSON.stringify([module.file.path, skipKey, wordChars.source, dropLiterals, full, spans, tagField]);
    const known = this.#byKey.get(key);
    if (known) return known;

    const unit: Unit = { id: this.#byKey.size, module, definitions: this.#index(module), imports: [], settings };
    if (skip) unit.settings = { ...settings, skip: { expression: skip, unit } };
    this.#byKey.set(key, unit);
    for (const { module: imported, prefix } of module.imports) {
      unit.imports.push({ unit: this.of(imported, [...importers, unit]), prefix });
    }
    this.all.push(unit);
    return unit;
  }

  #index({ file, declarations }: Module): Map<string, Definition> {
    const definitions = new Map<string, Definition>();
    for (const declaration of declarations) {
      if (declaration.kind !== "Definition") continue;
      const first = definitions.get(declaration.name.text);
      if (!first) definitions.set(declaration.name.text, declaration);
      else {
        const message = `\`${declaration.name.text}\` is already defined ${describePosition(spanIn(file, first.name))}`;
        this.#report("duplicate-rule", spanIn(file, declaration.name), message, "rename one, or join them with `|`");
      }
    }
    return definitions;
  }
}

export function describePosition(span: Span, withFile = false): string {
  const { line } = lineAndColumn(span.file, span.start);
  return withFile ? `in ${span.file.path} on line ${line}` : `on line ${line}`;
}

function defaultSettings(): Settings {
  const wordChars = charClass("[\\p{ID_Continue}]");
  return { skip: undefined, wordChars, dropLiterals: false, full: false, spans: false, tagField: "type" };
}
