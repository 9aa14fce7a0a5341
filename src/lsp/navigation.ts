import {
  DocumentHighlightKind,
  LSPErrorCodes,
  ResponseError,
  SymbolKind,
  type Connection,
  type TextDocumentPositionParams,
  type TextEdit,
} from "vscode-languageserver";
import { outlineOf } from "../tools/language/outline.js";
import { obstacleToRenaming, rename, RenameRefused } from "../tools/language/rename.js";
import { occurrencesOf, symbolAt, type GrammarSymbol } from "../tools/language/symbols.js";
import type { GrammarView } from "../tools/language/view.js";
import type { Workspace } from "./workspace.js";

/** Definition, references, rename and the outline. */
export function serveNavigation(connection: Connection, workspace: Workspace): void {
  async function find({
    textDocument,
    position,
  }: TextDocumentPositionParams): Promise<{ view: GrammarView; symbol: GrammarSymbol } | undefined> {
    const view = workspace.viewOf(textDocument.uri);
    const symbol = view && (await symbolAt(view, workspace.offsetAt(view, position)));
    return symbol && { view, symbol };
  }

  connection.onDefinition(async (place) => {
    const view = workspace.viewOf(place.textDocument.uri);
    if (!view) return null;
    const offset = workspace.offsetAt(view, place.position);
    const imported = view.loaded().root?.imports.find(({ span }) => span.start <= offset && offset <= span.end);
    if (imported) return [workspace.locationOf({ file: imported.module.file, start: 0, end: 0 })];
    const token = view.tokenAt(offset);
    // From the name of an override, and from `@super`, the way leads to the rule that is replaced.
    const own =
      token?.text === "@super"
        ? outlineOf(view).find(({ name }) => name.declaration === token.declaration)?.name
        : token;
    const symbol = await symbolAt(view, own === token ? offset : (own?.start ?? offset));
    const all = symbol?.definitions ?? [];
    const spans =
      symbol?.kind !== "rule" ? all : all.slice(own?.role === "definition" && all.length > 1 ? 1 : 0).slice(0, 1);
    return spans.map((span) => workspace.locationOf(span));
  });

  connection.onReferences(async (place) => {
    const found = await find(place);
    if (!found) return null;
    const all = await occurrencesOf(found.symbol, await workspace.viewsWith(found.symbol.name, found.view));
    return all
      .filter(({ isDefinition }) => !isDefinition || place.context.includeDeclaration)
      .map(({ span }) => workspace.locationOf(span));
  });

  connection.onDocumentHighlight(async (place) => {
    const found = await find(place);
    const all = found ? await occurrencesOf(found.symbol, [found.view]) : [];
    return all
      .filter(({ span }) => span.file === found?.view.file)
      .map(({ span, isDefinition }) => ({
        range: workspace.rangeOf(span),
        kind: isDefinition ? DocumentHighlightKind.Write : DocumentHighlightKind.Read,
      }));
  });

  connection.onPrepareRename(async (place) => {
    const symbol = (await find(place))?.symbol;
    const obstacle = symbol && obstacleToRenaming(symbol);
    if (obstacle) return new ResponseError(LSPErrorCodes.RequestFailed, obstacle);
    return symbol ? { range: workspace.rangeOf(symbol.span), placeholder: symbol.name } : null;
  });

  connection.onRenameRequest(async (place) => {
    const found = await find(place);
    if (!found) return null;
    const changes: Record<string, TextEdit[]> = {};
    try {
      for (const { span, text } of await rename(
        found.symbol,
        place.newName,
        await workspace.viewsWith(found.symbol.name, found.view),
      )) {
        (changes[workspace.uriOf(span.file.path)] ??= []).push(workspace.editOf(span, text));
      }
    } catch (error) {
      if (error instanceof RenameRefused) return new ResponseError(LSPErrorCodes.RequestFailed, error.message);
      throw error;
    }
    return { changes };
  });

  connection.onDocumentSymbol(({ textDocument }) => {
    const view = workspace.viewOf(textDocument.uri);
    if (!view) return null;
    const rangeOf = (item: { start: number; end: number }) => workspace.rangeOf(view.span(item));
    return outlineOf(view).map((entry) => ({
      name: entry.name.text,
      kind: SymbolKind.Function,
      range: rangeOf(entry),
      selectionRange: rangeOf(entry.name),
      children: entry.tags.map((tag) => ({
        name: tag.text,
        kind: SymbolKind.EnumMember,
        range: rangeOf(tag),
        selectionRange: rangeOf(tag),
      })),
    }));
  });
}
