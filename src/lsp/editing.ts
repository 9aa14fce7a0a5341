import {
  CodeActionKind,
  CompletionItemKind,
  FoldingRangeKind,
  LSPErrorCodes,
  MarkupKind,
  ResponseError,
  type Connection,
} from "vscode-languageserver";
import { prettierSettings } from "../node/prettier.js";
import { formatGrammar, syntaxErrorIn } from "../tools/format/format.js";
import { suggestionsAt, type Suggestion } from "../tools/language/completion.js";
import { quickFixesFor } from "../tools/language/fixes.js";
import { highlightGrammar } from "../tools/language/highlight.js";
import { hoverAt } from "../tools/language/hover.js";
import { foldableIn } from "../tools/language/outline.js";
import type { Checker } from "./checker.js";
import { encodeTokens } from "./semantic-tokens.js";
import type { Workspace } from "./workspace.js";

const KINDS: Record<Suggestion["kind"], CompletionItemKind> = {
  rule: CompletionItemKind.Function,
  parameter: CompletionItemKind.TypeParameter,
  name: CompletionItemKind.Variable,
  builtin: CompletionItemKind.Keyword,
  keyword: CompletionItemKind.Keyword,
};

/** Hover, completion, quick fixes, formatting, colours and folding. */
export function serveEditing(connection: Connection, workspace: Workspace, checker: Checker): void {
  connection.onHover(async ({ textDocument, position }) => {
    const view = workspace.viewOf(textDocument.uri);
    const hover =
      view && (await hoverAt(view, workspace.offsetAt(view, position), () => checker.typesOf(view.file.path)));
    if (!view || !hover) return null;
    const value = `\`\`\`${hover.language}\n${hover.code}\n\`\`\`\n\n${hover.text}`.trimEnd();
    return { range: workspace.rangeOf(view.span(hover)), contents: { kind: MarkupKind.Markdown, value } };
  });

  connection.onCompletion(({ textDocument, position }) => {
    const view = workspace.viewOf(textDocument.uri);
    if (!view) return null;
    const end = workspace.offsetAt(view, position);
    const { start, items } = suggestionsAt(view, end);
    const range = workspace.rangeOf(view.span({ start, end }));
    return items.map(({ label, kind, detail, doc }) => ({
      label,
      kind: KINDS[kind],
      detail,
      documentation: doc && { kind: MarkupKind.Markdown, value: doc },
      textEdit: { range, newText: label },
    }));
  });

  connection.onCodeAction(({ textDocument: { uri }, context }) => {
    const view = workspace.viewOf(uri);
    if (!view) return null;
    const own = context.diagnostics.filter(
      ({ source, relatedInformation }) => source === "descant" && !relatedInformation?.length,
    );
    return own.flatMap((diagnostic) => {
      const { range, code, message } = diagnostic;
      const [start, end] = [workspace.offsetAt(view, range.start), workspace.offsetAt(view, range.end)];
      const text = typeof message === "string" ? message : message.value;
      return quickFixesFor(view, { start, end, code: String(code), message: text }).map(
        ({ title, changes }, index) => ({
          title,
          kind: CodeActionKind.QuickFix,
          diagnostics: [diagnostic],
          isPreferred: index === 0 && !title.startsWith("Allow"),
          edit: { changes: { [uri]: changes.map((change) => workspace.editOf(view.span(change), change.text)) } },
        }),
      );
    });
  });

  connection.onDocumentFormatting(async ({ textDocument }) => {
    const view = workspace.viewOf(textDocument.uri);
    if (!view || syntaxErrorIn(view.file.text, view.file.path)) return null;
    const { text, path } = view.file;
    const settings = await prettierSettings(path, checker.isTrusted).catch((error: Error) => {
      throw new ResponseError(LSPErrorCodes.RequestFailed, error.message);
    });
    // The edit takes the document's own line endings.
    const formatted = await formatGrammar(text, { ...settings, endOfLine: "lf" });
    return formatted === text ? [] : [workspace.editOf(view.span({ start: 0, end: text.length }), formatted)];
  });

  connection.languages.semanticTokens.on(({ textDocument }) => {
    const view = workspace.viewOf(textDocument.uri);
    return view
      ? encodeTokens(highlightGrammar(view), view.file.text, (at) => workspace.positionAt(view.file, at))
      : { data: [] };
  });

  connection.onFoldingRanges(({ textDocument }) => {
    const view = workspace.viewOf(textDocument.uri);
    if (!view) return null;
    return foldableIn(view).flatMap((item) => {
      const { start, end } = workspace.rangeOf(view.span(item));
      return end.line > start.line
        ? [{ startLine: start.line, endLine: end.line, ...(item.isComment && { kind: FoldingRangeKind.Comment }) }]
        : [];
    });
  });
}
