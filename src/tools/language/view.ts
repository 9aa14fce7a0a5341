import { resolve } from "pathe";
import type { SourceGrammar } from "../../compiler/model/grammar.js";
import { Lookup, nameSpanOf, type Target } from "../../compiler/resolve/lookup.js";
import { resolveGrammar } from "../../compiler/resolve/resolve.js";
import { Units, type Unit } from "../../compiler/resolve/units.js";
import { loadModules, type Loaded } from "../../compiler/syntax/load.js";
import { LimitExceeded } from "../../compiler/text/diagnostic.js";
import type { Host } from "../../compiler/text/host.js";
import type { SourceFile, Span } from "../../compiler/text/source.js";
import { declarationsOf, type Item } from "../syntax/tree.js";
import { resultNamesOf, type ResultNames } from "./result-names.js";
import { tokensOf, type Token } from "./tokens.js";

function once<Value>(make: () => Value): () => Value {
  let known: [Value] | undefined;
  return () => (known ??= [make()])[0];
}

const ignore = (): void => {};

/** The same for one position, whichever way its file was read. */
export function keyOf({ file, start }: Span): string {
  return `${start} ${resolve(file.path)}`;
}

/** One text of a grammar file, as an editor asks about it. It may have errors. Each part is made when first needed. */
export class GrammarView {
  readonly file: SourceFile;
  readonly declarations: () => readonly Item[];
  readonly tokens: () => readonly Token[];
  /** With all that it imports. */
  readonly loaded: () => Loaded;
  readonly resultNames: () => ResultNames;
  readonly #scope: () => { lookup: Lookup; unit: Unit } | undefined;

  constructor(file: SourceFile, host: Host) {
    this.file = file;
    this.declarations = once(() => declarationsOf(file));
    this.tokens = once(() => tokensOf(this.declarations(), file.text));
    this.loaded = once(() => loadModules(file, host, ignore));
    this.resultNames = once(() => resultNamesOf(this.#resolve()?.rules.values() ?? []));
    this.#scope = once(() => {
      const { root } = this.loaded();
      const units = new Units(ignore);
      const unit = root && units.of(root, []);
      return unit && { unit, lookup: new Lookup(units, ignore) };
    });
  }

  span({ start, end }: { start: number; end: number }): Span {
    return { file: this.file, start, end };
  }

  /** The token that holds `offset` or, if that is no more than a mark, one that ends there. */
  tokenAt(offset: number): Token | undefined {
    const touching = this.tokens().filter(({ start, end }) => start <= offset && offset <= end);
    return touching.findLast(({ role }) => role !== "mark") ?? touching.at(-1);
  }

  /** The definition that `name` means here, then the one that it overrides, and so on. */
  targetsOf(name: string): Target[] {
    const scope = this.#scope();
    const targets: Target[] = [];
    let target = scope?.lookup.meaningOf(name, scope.unit);
    for (; target && !targets.includes(target); target = scope?.lookup.superOf(target.definition)) targets.push(target);
    return targets;
  }

  /** Where the names of those definitions stand. That of a broken one is found too, if it is in this file. */
  definitionsOf(name: string): Span[] {
    const spans = this.targetsOf(name).map(nameSpanOf);
    const own = this.tokens().find(({ role, text }) => role === "definition" && text === name);
    return own && !spans.some(({ file }) => file === this.file) ? [this.span(own), ...spans] : spans;
  }

  ruleNames(): string[] {
    const scope = this.#scope();
    const own = this.tokens().flatMap(({ role, text }) => (role === "definition" ? text : []));
    return [...new Set([...own, ...(scope?.lookup.visibleNames(scope.unit) ?? [])])];
  }

  #resolve(): SourceGrammar | undefined {
    const { root } = this.loaded();
    try {
      return root && resolveGrammar(root, ignore);
    } catch (error) {
      if (error instanceof LimitExceeded) return undefined;
      throw error;
    }
  }
}
