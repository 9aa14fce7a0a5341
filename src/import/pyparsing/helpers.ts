// The rules and functions that a converted grammar may need. It gets only those that it uses.

import { reachable } from "../../compiler/model/graph.js";

/** Each gets its name, which is another if the grammar has a rule of that name. */
export const HELPER_RULES = {
  gathered: (name: string): string => `/// A Group, with the names that \`e\` has put among its items.
${name}<e> = @group(e) => gatherNames ;`,
  namedFirst: (
    name: string,
  ): string => `/// \`e\`, and a name for its first item. With a \`*\`, the name lists all of its matches.
${name}<name, e> = @ungroup(@group(e) => (addName(name, $value, false))) ;`,
  namedAll: (
    name: string,
  ): string => `/// \`e\`, and a name for the list of its items. With a \`*\`, the name lists all of its matches.
${name}<name, e> = @ungroup(@group(e) => (addName(name, $value, true))) ;`,
  namedResults: (name: string): string => `/// \`e\`, and a name for its items with their names.
${name}<name, e> = @ungroup(@group(e) => ([...toItems($value), new Named(name, gatherNames($value))])) ;`,
  dict: (name: string): string => `/// A Dict: the groups of \`e\`, each of them named by its first item.
${name}<e> = @ungroup(@group(e) => addKeys) ;`,
};

const CODE = {
  Named: `/** A results name. It travels among the items, up to the group that gathers it. */
class Named {
  readonly name: string;
  readonly value: unknown;
  readonly listsAll: boolean;

  constructor(name: string, value: unknown, listsAll = false) {
    this.name = name;
    this.value = value;
    this.listsAll = listsAll;
  }
}`,
  withoutNames: `function withoutNames(flow: Iterable<unknown>): unknown[] {
  return [...flow].filter((each) => !(each instanceof Named));
}`,
  addName: `function addName(name: string, flow: Iterable<unknown>, takesAll: boolean): unknown[] {
  const items = withoutNames(flow);
  const listsAll = name.endsWith("*");
  // As in pyparsing, such a name stops those inside it from listing all of their matches.
  const inner = [...flow].map((each) => (listsAll && each instanceof Named ? new Named(each.name, each.value) : each));
  if (items.length === 0 && !takesAll) return inner;
  const value = takesAll ? ParseResults.from(items) : items[0];
  return [...inner, new Named(listsAll ? name.slice(0, -1) : name, value, listsAll)];
}`,
  addRegexGroups: `function addRegexGroups(match: Iterable<unknown> & { toJSON(): object }): unknown[] {
  return [...match, ...Object.entries(match.toJSON()).map(([name, text]) => new Named(name, text))];
}`,
  addKeys: `function addKeys(flow: { slice(): unknown[] }): unknown[] {
  const all = flow.slice();
  for (const entry of flow.slice()) {
    if (!(entry instanceof ParseResults || Array.isArray(entry)) || entry.length === 0) continue;
    const items: unknown[] = entry.slice();
    let value: unknown = items.length === 1 ? "" : items.length === 2 ? items[1] : items.slice(1);
    if (entry instanceof ParseResults && (items.length > 2 || (value instanceof ParseResults && entry.keys().length > 0))) {
      const copy = entry.copy();
      copy.pop(0);
      value = copy;
    }
    all.push(new Named(String(items[0]), value));
  }
  return all;
}`,
  gatherNames: `function gatherNames(flow: { slice(): unknown[] }): ParseResults {
  const items: unknown[] = [];
  const names: Named[] = [];
  for (const each of flow.slice()) {
    if (each instanceof Named) names.push(each);
    else items.push(each);
  }
  const results = ParseResults.from(items) as ParseResults;
  for (const { name, value } of names) results.set(name, value);
  if (!names.some(({ listsAll }) => listsAll)) return results;
  for (const name of new Set(names.flatMap((each) => (each.listsAll ? [each.name] : [])))) {
    results.set(name, ParseResults.from(names.filter((each) => each.name === name).map(({ value }) => value)));
  }
  return results;
}`,
  // With their types declared, these can be used in a rule that calls itself.
  toItems: `function toItems(results: Iterable<unknown>): unknown[] {
  return [...results];
}`,
  ungroupFirst: `function ungroupFirst(results: Iterable<unknown>): unknown[] {
  return [...results].slice(0, 1).flatMap((first) => (first instanceof ParseResults ? [...(first as Iterable<unknown>)] : first));
}`,
  toPlainList: `function toPlainList(results: unknown): unknown[] {
  return (results as ParseResults).asList();
}`,
  toPlainObject: `function toPlainObject(results: unknown): Record<string, unknown> {
  return (results as ParseResults).asDict();
}`,
  joinItems: `/** The text of a Combine. */
function joinItems(items: Iterable<unknown>, separator: string): string {
  return [...items].map((each) => (each instanceof ParseResults ? joinItems(each, "") : String(each))).join(separator);
}`,
  joinKeepingNames: `function joinKeepingNames(flow: Iterable<unknown>, separator: string, isNamed: boolean): unknown[] {
  const names = [...flow].filter((each) => each instanceof Named);
  const all = [joinItems(withoutNames(flow), separator), ...names];
  return isNamed && names.length > 0 ? [gatherNames(all)] : all;
}`,
  decodeEscapes: String.raw`/** The groups of ${"`escapes`"} say what each stands for. */
function decodeEscapes(text: string, escapes: RegExp): string {
  return text.replace(escapes, (...match: unknown[]) => {
    const { blank, code, itself } = match[match.length - 1] as Record<string, string | undefined>;
    if (blank) return "\t\n\f\r".charAt("tnfr".indexOf(blank));
    if (!code) return itself ?? "";
    if (/^\\[ux]/.test(code)) return String.fromCodePoint(parseInt(code.slice(2), 16));
    return /^\\(?:0|\d{3})$/.test(code) ? String.fromCodePoint(parseInt(code.slice(1), 8)) : code.slice(1);
  });
}`,
  parsePythonFloat: `function parsePythonFloat(text: string): number {
  return Number(text.replace(/_/g, "").replace(/inf(?:inity)?/i, "Infinity"));
}`,
};

/** A result with one of these names would hide it from the actions after it. */
export const GLOBALS_IN_ACTIONS: readonly string[] = ["Number", "parseInt", ...Object.keys(CODE)];

function helpersIn(code: string): string[] {
  return Object.keys(CODE).filter((name) => new RegExp(`\\b${name}\\b`).test(code));
}

/** The `%code` that these actions need. */
export function codeFor(actions: readonly string[]): string {
  const code: Record<string, string> = CODE;
  const used = reachable(actions.flatMap(helpersIn), (name) => helpersIn(code[name] ?? ""));
  const parts = Object.entries(CODE).flatMap(([name, text]) => (used.has(name) ? [text] : []));
  return parts.length === 0 ? "" : `%code {\n${parts.join("\n\n").replace(/^(?=.)/gm, "  ")}\n}`;
}
