// `descant/codemirror`: makes a parser that was built with `%editor` into a CodeMirror extension.
import {
  autocompletion,
  type Completion,
  type CompletionContext,
  type CompletionResult,
} from "@codemirror/autocomplete";
import { defaultHighlightStyle, foldService, highlightingFor, syntaxHighlighting } from "@codemirror/language";
import { linter, type Diagnostic } from "@codemirror/lint";
import { EditorState, type Extension, type Text } from "@codemirror/state";
import { Decoration, EditorView, ViewPlugin, type DecorationSet, type ViewUpdate } from "@codemirror/view";
import { tags, type Tag } from "@lezer/highlight";
import { markOf } from "../tools/editor/errors.js";
import { foldsOf, type TreeItem } from "../tools/editor/folding.js";

interface Tree {
  readonly root: TreeItem;
  readonly errors: readonly { readonly message: string; readonly offset: number }[];
}

interface Offer {
  readonly kind: "keyword" | "literal" | "rule";
  readonly text?: string | undefined;
  readonly start: number;
}

/** The exports of a module that was built with `%editor`. */
export interface EditorParser<OwnTree extends Tree, OwnOffer extends Offer, Options> {
  parseTree(text: string, options?: Options): OwnTree;
  complete(text: string, offset: number, options?: Options): readonly OwnOffer[];
  highlight(text: string, options?: Options): readonly { start: number; end: number; type: string }[];
}

type Names = readonly (string | Completion)[] | undefined;

export interface LanguageOptions<OwnTree, OwnOffer, Options> {
  /** The program's own names for a completion of the kind `rule`. */
  readonly complete?:
    ((offer: OwnOffer, place: { text: string; offset: number; tree: OwnTree }) => Names | Promise<Names>) | undefined;
  /** Passed to each of the parser's functions: `start`, `context` and so on. */
  readonly options?: Options | undefined;
}

const TAGS: Readonly<Record<string, Tag>> = {
  keyword: tags.keyword,
  string: tags.string,
  number: tags.number,
  comment: tags.comment,
  operator: tags.operator,
  punctuation: tags.punctuation,
  invalid: tags.invalid,
  namespace: tags.namespace,
  type: tags.typeName,
  class: tags.className,
  enum: tags.typeName,
  interface: tags.typeName,
  struct: tags.typeName,
  typeParameter: tags.typeName,
  property: tags.propertyName,
  enumMember: tags.atom,
  function: tags.function(tags.variableName),
  method: tags.function(tags.propertyName),
  macro: tags.macroName,
  modifier: tags.modifier,
  regexp: tags.regexp,
  decorator: tags.annotation,
  label: tags.labelName,
};

/** A document never changes, so what is read from it holds for as long as it lives. */
function oncePerDocument<Value extends object>(
  read: (text: string, document: Text) => Value,
): (document: Text) => Value {
  const known = new WeakMap<Text, Value>();
  return (document) => {
    const value = known.get(document) ?? read(document.toString(), document);
    known.set(document, value);
    return value;
  };
}

function highlighting(
  rangesOf: (document: Text) => readonly { start: number; end: number; type: string }[],
): Extension {
  const decorate = ({ state, viewport }: EditorView): DecorationSet =>
    Decoration.set(
      rangesOf(state.doc)
        .filter(({ start, end }) => end > viewport.from && start < viewport.to)
        .map(({ start, end, type }) => {
          const themed = highlightingFor(state, [TAGS[type] ?? tags.variableName]);
          return Decoration.mark({ class: `tok-${type}${themed ? ` ${themed}` : ""}` }).range(start, end);
        }),
    );
  const plugin = ViewPlugin.define(
    (view) => ({
      decorations: decorate(view),
      update({ docChanged, viewportChanged, transactions }: ViewUpdate) {
        if (docChanged || viewportChanged || transactions.some((each) => each.reconfigured))
          this.decorations = decorate(view);
      },
    }),
    { decorations: ({ decorations }) => decorations },
  );
  return [plugin, syntaxHighlighting(defaultHighlightStyle, { fallback: true })];
}

function diagnosticsOf({ errors }: Tree, text: string): Diagnostic[] {
  return errors.map((error) => ({ ...markOf(error, text), severity: "error" }));
}

/** Highlighting, error marks, completion and folding for the language of `parser`. */
export function languageSupport<OwnTree extends Tree, OwnOffer extends Offer, Options>(
  parser: EditorParser<OwnTree, OwnOffer, Options>,
  { complete, options }: LanguageOptions<OwnTree, OwnOffer, NoInfer<Options>> = {},
): Extension {
  const treeOf = oncePerDocument((text) => parser.parseTree(text, options));
  const foldsIn = oncePerDocument((text, document) => foldsOf(treeOf(document).root, text));

  async function autocomplete({ state, pos: offset, explicit }: CompletionContext): Promise<CompletionResult | null> {
    const text = state.doc.toString();
    const offers = parser.complete(text, offset, options);
    const choicesFor = async (offer: OwnOffer): Promise<Completion[]> => {
      if (offer.text !== undefined) {
        const isNew =
          offer.text.trim() !== "" && (offer.kind === "keyword" || offer.text !== text.slice(offer.start, offset));
        return isNew
          ? [{ label: offer.text, ...(offer.kind === "keyword" ? { type: "keyword" } : { boost: -1 }) }]
          : [];
      }
      const names = (await complete?.(offer, { text, offset, tree: treeOf(state.doc) })) ?? [];
      return names.map((name) => (typeof name === "string" ? { label: name, type: "variable", boost: 1 } : name));
    };
    // A list replaces one range, so what is being typed comes before what could follow it.
    for (const from of [...new Set(offers.map(({ start }) => start))].sort((a, b) => a - b)) {
      if (from === offset && !explicit) break;
      const choices = (await Promise.all(offers.filter(({ start }) => start === from).map(choicesFor))).flat();
      if (choices.length > 0)
        return { from, options: [...new Map(choices.map((each) => [each.label, each])).values()] };
    }
    return null;
  }

  const languageData = [{ autocomplete }];
  return [
    highlighting(oncePerDocument((text) => parser.highlight(text, options))),
    linter(({ state }) => diagnosticsOf(treeOf(state.doc), state.doc.toString()), { delay: 300 }),
    foldService.of(({ doc }, _lineStart, lineEnd) => foldsIn(doc).get(lineEnd) ?? null),
    EditorState.languageData.of(() => languageData),
    autocompletion(),
  ];
}
