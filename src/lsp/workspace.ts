import { fileURLToPath, pathToFileURL } from "node:url";
import { dirname, normalize, resolve } from "pathe";
import { glob } from "tinyglobby";
import { TextDocuments, type Location, type Position, type Range, type TextEdit } from "vscode-languageserver";
import { TextDocument } from "vscode-languageserver-textdocument";
import { lineAndColumn, sourceFile, type SourceFile, type Span } from "../compiler/text/source.js";
import { packageFile } from "../node/package-files.js";
import { GrammarView } from "../tools/language/view.js";
import { overlayHost } from "./overlay.js";

/** A document that is not a file has its imports beside this. */
const UNTITLED = "/untitled/";

export function pathOf(uri: string): string {
  try {
    return normalize(fileURLToPath(uri));
  } catch {
    return UNTITLED + encodeURIComponent(uri);
  }
}

/** The open documents, and the grammars on disk around them. Offsets are those of the compiler's text, whose lines end in LF. */
export class Workspace {
  readonly documents = new TextDocuments(TextDocument);
  folders: string[] = [];
  readonly #views = new WeakMap<TextDocument, { view: GrammarView; generation: number }>();
  readonly #host = overlayHost((path) => this.#documentAt(path)?.getText());
  #generation = 0;

  /** Any file may have changed, and so what each imports. */
  forget(): void {
    this.#generation++;
  }

  unsavedTexts(): Map<string, string> {
    return new Map(this.documents.all().map((each) => [pathOf(each.uri), each.getText()]));
  }

  viewOf(uri: string): GrammarView | undefined {
    const document = this.documents.get(uri);
    const known = document && this.#views.get(document);
    if (!document || known?.generation === this.#generation) return known?.view;
    const view = new GrammarView(sourceFile(pathOf(uri), document.getText()), this.#host);
    this.#views.set(document, { view, generation: this.#generation });
    return view;
  }

  /** `view`, then every other grammar that holds `word`: the open ones, what those import, and those in the folders. */
  async viewsWith(word: string, view: GrammarView): Promise<GrammarView[]> {
    const search = (cwd: string, pattern: string): Promise<string[]> =>
      glob(pattern, { cwd, absolute: true, ignore: ["**/node_modules"], followSymbolicLinks: false }).catch(() => []);
    const found = await Promise.all([
      search(dirname(view.file.path), "*.gram"),
      ...this.folders.map((each) => search(each, "**/*.gram")),
    ]);
    const paths = new Set(
      [view.file.path, ...view.loaded().paths, ...this.unsavedTexts().keys(), ...found.flat()].map((each) =>
        resolve(each),
      ),
    );
    const others = [...paths].slice(1).flatMap((path) => {
      const text = this.#read(path);
      return text?.includes(word) ? new GrammarView(sourceFile(path, text), this.#host) : [];
    });
    return [view, ...others];
  }

  offsetAt({ file }: GrammarView, { line, character }: Position): number {
    const lines = file.text.split("\n", line + 1);
    if (line >= lines.length) return file.text.length;
    const start = lines.slice(0, -1).reduce((sum, each) => sum + each.length + 1, 0);
    return start + Math.min(Math.max(character - this.#markWidth(file.path, line), 0), lines.at(-1)?.length ?? 0);
  }

  positionAt(file: SourceFile, offset: number): Position {
    return this.positionOf(file.path, lineAndColumn(file, offset));
  }

  positionOf(path: string, { line, column }: { line: number; column: number }): Position {
    return { line: line - 1, character: column - 1 + this.#markWidth(path, line - 1) };
  }

  rangeOf({ file, start, end }: Span): Range {
    return { start: this.positionAt(file, start), end: this.positionAt(file, end) };
  }

  locationOf(span: Span): Location {
    return { uri: this.uriOf(span.file.path), range: this.rangeOf(span) };
  }

  editOf(span: Span, text: string): TextEdit {
    const hasCrlf = text.includes("\n") && this.#read(span.file.path)?.includes("\r\n");
    return { range: this.rangeOf(span), newText: hasCrlf ? text.replaceAll("\n", "\r\n") : text };
  }

  /** The client's own spelling, if the file is open. */
  uriOf(path: string): string {
    const real = path.startsWith("descant/grammars/") ? packageFile(path.slice("descant/".length)) : path;
    return this.#documentAt(real)?.uri ?? pathToFileURL(real).href;
  }

  #documentAt(path: string): TextDocument | undefined {
    return this.documents.all().find(({ uri }) => pathOf(uri) === resolve(path));
  }

  #read(path: string): string | undefined {
    try {
      return this.#host.readFile(path);
    } catch {
      return undefined;
    }
  }

  /** The compiler does not count a byte-order mark, and a client that sends one does. */
  #markWidth(path: string, line: number): number {
    return line === 0 && this.#documentAt(path)?.getText().startsWith("\ufeff") ? 1 : 0;
  }
}
