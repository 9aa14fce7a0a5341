import type { Definition } from "../syntax/descant.js";
import { standardLibrary } from "../syntax/load.js";
import { spanIn } from "../syntax/read.js";
import type { Report } from "../text/diagnostic.js";
import type { Span } from "../text/source.js";
import { didYouMean } from "../text/suggest.js";
import { fixForForeignName } from "./foreign-names.js";
import { isLaterAddition } from "./released-rules.js";
import { describePosition, type Unit, type Units } from "./units.js";

export interface Target {
  readonly definition: Definition;
  readonly unit: Unit;
}

export function nameSpanOf({ definition, unit }: Target): Span {
  return spanIn(unit.module.file, definition.name);
}

function isLater({ definition, unit }: Target): boolean {
  return isLaterAddition(unit.module.shippedAs ?? unit.module.file.path, definition.name.text);
}

/** Finds the definition that a name means, through imports and overrides. */
export class Lookup {
  readonly #replacements = new Map<Definition, Target>();
  readonly #supers = new Map<Definition, Target>();
  readonly #units: Units;
  readonly #report: Report;

  constructor(units: Units, report: Report) {
    this.#units = units;
    this.#report = report;
    for (const unit of [...units.all]) {
      for (const definition of unit.definitions.values()) this.#register({ definition, unit });
    }
  }

  /** What `name` means in `unit`. Reports if it means nothing, or more than one thing. */
  find(name: string, unit: Unit, span: Span, alsoKnown: readonly string[] = []): Target | undefined {
    const [target, other] = this.#meanings(name, unit);
    if (!target) {
      const fix = didYouMean(name, [...alsoKnown, ...this.visibleNames(unit)]);
      const standard = !fix && this.#standard(unit).definitions.has(name) ? `did you mean \`std.${name}\`?` : undefined;
      const otherwise = `define it, or write \`"${name}"\` for the text itself`;
      this.#report(
        "undefined-rule",
        span,
        `there is no rule \`${name}\``,
        fixForForeignName(name) ?? fix ?? standard ?? otherwise,
      );
    } else if (other) {
      const positions = [target, other].map((each) => describePosition(nameSpanOf(each), true)).join(" and ");
      this.#report("duplicate-rule", span, `\`${name}\` is defined ${positions}`, "import one of them with `as`");
    }
    return target;
  }

  /** The same without a report. */
  meaningOf(name: string, unit: Unit): Target | undefined {
    return this.#meanings(name, unit)[0];
  }

  #meanings(name: string, unit: Unit): Target[] {
    const all = this.#candidates(name, unit, new Set());
    return all.every(isLater) ? all : all.filter((each) => !isLater(each));
  }

  /** Whether a rule of the standard library is overridden, so that its actions may be given other types. */
  get overridesStandard(): boolean {
    return [...this.#supers.values()].some(({ unit }) => unit.module === standardLibrary());
  }

  /** The rule that `definition` overrides. */
  superOf(definition: Definition): Target | undefined {
    return this.#supers.get(definition);
  }

  #register(target: Target): void {
    const { definition, unit } = target;
    if (this.#supers.has(definition)) return;
    const name = definition.name.text;
    const span = nameSpanOf(target);
    const old = this.#imported(name, unit, new Set([`${unit.id} ${name}`])).find(
      (each) => each.definition !== definition,
    );
    const overrides = definition.annotations.some((each) => each.kind === "Annotation" && each.name === "@override");
    if (overrides && old) {
      this.#supers.set(definition, old);
      this.#replacements.set(old.definition, target);
    } else if (overrides) {
      const fix = didYouMean(name, this.visibleNames(unit)) ?? "remove `@override`";
      this.#report("bad-override", span, `no imported rule is called \`${name}\``, fix);
    } else if (name.includes(".")) {
      this.#report("syntax", span, "a rule's name cannot hold a dot", "write `@override` to replace an imported rule");
    } else if (old && !isLater(old)) {
      const message = `\`${name}\` is already defined ${describePosition(nameSpanOf(old), true)}`;
      this.#report("duplicate-rule", span, message, "write `@override` to replace it, or rename this one");
    }
  }

  #candidates(name: string, unit: Unit, visited: Set<string>): Target[] {
    if (visited.has(`${unit.id} ${name}`)) return [];
    visited.add(`${unit.id} ${name}`);
    const definition = unit.definitions.get(name);
    return definition ? [this.#latest({ definition, unit })] : this.#imported(name, unit, visited);
  }

  #imported(name: string, unit: Unit, visited: Set<string>): Target[] {
    const found = unit.imports.flatMap(({ unit: imported, prefix }) => {
      if (prefix === undefined) return this.#candidates(name, imported, visited);
      return name.startsWith(`${prefix}.`) ? this.#candidates(name.slice(prefix.length + 1), imported, visited) : [];
    });
    if (found.length === 0 && name.startsWith("std.")) {
      return this.#candidates(name.slice("std.".length), this.#standard(unit), visited);
    }
    // Each file has its own view of the standard library, and the nearest counts.
    if (name.startsWith("std.") && found[0]?.unit.module === standardLibrary()) {
      return [{ definition: found[0].definition, unit: this.#standard(unit) }];
    }
    return found.filter((each, index) => found.findIndex((other) => other.definition === each.definition) === index);
  }

  #latest(target: Target): Target {
    const replacement = this.#replacements.get(target.definition);
    return replacement ? this.#latest(replacement) : target;
  }

  #standard(unit: Unit): Unit {
    return this.#units.of(standardLibrary(), [unit]);
  }

  visibleNames(unit: Unit, visited = new Set<Unit>()): string[] {
    if (visited.has(unit)) return [];
    const standard = visited.size === 0 ? [{ unit: this.#standard(unit), prefix: "std" }] : [];
    visited.add(unit);
    const imported = [...unit.imports, ...standard].flatMap(({ unit: each, prefix }) =>
      this.visibleNames(each, visited).map((name) => (prefix ? `${prefix}.${name}` : name)),
    );
    return [...unit.definitions.keys(), ...imported];
  }
}
