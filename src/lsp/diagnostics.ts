import { basename, resolve } from "pathe";
import { DiagnosticSeverity, DiagnosticTag, type Diagnostic, type Range } from "vscode-languageserver";
import type { Diagnostic as Found } from "../compiler/text/diagnostic.js";
import type { Module } from "../compiler/syntax/load.js";
import { reachable } from "../compiler/model/graph.js";
import type { Location } from "../compiler/text/source.js";
import type { GrammarView } from "../tools/language/view.js";
import type { Status } from "./checker.js";
import type { Workspace } from "./workspace.js";

export function rangeOfLocation({ file, line, column, endLine, endColumn }: Location, workspace: Workspace): Range {
  return {
    start: workspace.positionOf(file, { line, column }),
    end: workspace.positionOf(file, { line: endLine, column: endColumn }),
  };
}

/** The `%import` of `view` that leads to the file at `path`. */
function importOf(path: string, view: GrammarView): { start: number; end: number } {
  const leadsThere = (module: Module): boolean =>
    [...reachable([module], ({ imports }) => imports.map((each) => each.module))].some(
      ({ file }) => resolve(file.path) === resolve(path),
    );
  return view.loaded().root?.imports.find(({ module }) => leadsThere(module))?.span ?? { start: 0, end: 0 };
}

/** What to mark in the document of `view`. A problem in another file is marked at the import that leads there. */
export function diagnosticsOf({ diagnostics, tests }: Status, view: GrammarView, workspace: Workspace): Diagnostic[] {
  const convert = (found: Found): Diagnostic => {
    const { code, message, file, line } = found;
    const range = rangeOfLocation(found, workspace);
    const common = {
      source: "descant",
      code,
      severity: found.severity === "error" ? DiagnosticSeverity.Error : DiagnosticSeverity.Warning,
    };
    if (file === view.file.path)
      return { ...common, range, message, ...(code === "unused-rule" && { tags: [DiagnosticTag.Unnecessary] }) };
    return {
      ...common,
      range: workspace.rangeOf(view.span(importOf(file, view))),
      message: `in ${basename(file)} on line ${line}: ${message}`,
      relatedInformation: [{ location: { uri: workspace.uriOf(file), range }, message }],
    };
  };
  const failures = tests
    .filter(({ outcome }) => outcome === "fails")
    .map(({ location, reason }) => ({
      source: "descant",
      code: "test",
      severity: DiagnosticSeverity.Error,
      range: rangeOfLocation(location, workspace),
      message: `this test fails: ${reason}`,
    }));
  return [...diagnostics.map(convert), ...failures];
}
