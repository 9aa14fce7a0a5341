// Runs a grammar's parser, and so its code. The page ends this worker for each new grammar, and when it hangs.
import type { SyntaxItem } from "../../../../runtime/editor/tree.js";
import type { Tracer } from "../../../../runtime/trace/trace.js";
import type { LoadedEditor, ParseOptions } from "../../../node/load-parser.js";
import { markOf } from "../../../tools/editor/errors.js";
import { wordsToOffer, type Word } from "../../../tools/editor/words.js";
import type { Highlight } from "../../../tools/language/highlight.js";
import type { ModuleKind } from "../../modules.js";
import { leftOut, MOST_DEPTH, MOST_ROWS, quoted, type Row } from "./outline.js";
import { ResultRows, Yields } from "./result.js";
import { serveInWorker } from "./serve.js";
import { TraceRows } from "./trace.js";

export type RunView = "result" | "tree" | "trace";

export interface Outcome {
  /** With its line and column. Undefined if the input is accepted. */
  readonly failure: string | undefined;
  readonly marks: readonly ReturnType<typeof markOf>[];
  readonly rows: readonly Row[];
  readonly highlights: readonly Highlight[] | undefined;
}

export type Modules = Partial<Record<ModuleKind, string>>;

const modules: { [Kind in ModuleKind]?: LoadedEditor & { $skippedRules: ReadonlySet<string> } } = {};

async function load(all: Modules): Promise<void> {
  for (const kind of ["parser", "editor"] as const) {
    const code = all[kind];
    if (code === undefined || modules[kind]) continue;
    const url = URL.createObjectURL(new Blob([code], { type: "text/javascript" }));
    modules[kind] = (await import(url).catch((cause: unknown) => {
      throw /^import /m.test(code)
        ? new Error("its code imports a module, and a page has none")
        : new Error("its code cannot be run", { cause });
    })) as Required<typeof modules>[ModuleKind];
  }
}

function treeRow(root: SyntaxItem, text: string): Row {
  let left = MOST_ROWS;
  const rowOf = (item: SyntaxItem, depth: number): Row => {
    if (left-- <= 0 || depth > MOST_DEPTH) return leftOut();
    const { name: key, start, end, kind, rule } = item;
    const range = { start, end };
    if (item.kind !== "rule") {
      return {
        key,
        range,
        kind: kind === "token" ? "string" : kind,
        text: kind === "missing" ? kind : quoted(text.slice(start, end)),
        note: kind === "error" ? kind : rule,
      };
    }
    const children = item.children.filter((each) => each.kind !== "space").slice(0, Math.max(left, 0) + 1);
    return {
      key,
      range,
      kind: "rule",
      text: item.rule,
      note: item.tag && `#${item.tag}`,
      children: children.map((each) => rowOf(each, depth + 1)),
    };
  };
  return rowOf(root, 0);
}

function parse(
  text: string,
  tracer: Tracer | undefined,
): { value?: unknown; error?: Error & { offset?: number; errors?: readonly { message: string; offset: number }[] } } {
  try {
    return modules.parser?.safeParse(text, { tracer } as ParseOptions) ?? {};
  } catch (thrown) {
    const { offset } = Object(thrown) as { offset?: number };
    return { error: Object.assign(new Error(`an action threw ${String(thrown)}`), { offset }) };
  }
}

const api = {
  async run(code: Modules, text: string, view: RunView): Promise<Outcome> {
    await load(code);
    const yields = new Yields();
    const { value, error } = parse(text, view === "result" ? yields : undefined);
    const tree = modules.editor?.parseTree(text);
    const rowsOf: Record<RunView, () => Row[]> = {
      result: () =>
        error && value === undefined ? [] : [new ResultRows(text, yields).rowOf(value, tree ? [tree.root] : [])],
      tree: () => (tree ? [treeRow(tree.root, text)] : []),
      trace() {
        const trace = new TraceRows(text, modules.parser?.$skippedRules ?? new Set(), error);
        parse(text, trace);
        return trace.rows;
      },
    };
    const own = error?.errors ?? (error ? [{ message: error.message, offset: error.offset ?? 0 }] : []);
    const later = error ? (tree?.errors.filter(({ offset }) => offset > (own.at(-1)?.offset ?? 0)) ?? []) : [];
    return {
      failure: error?.message,
      marks: [...own, ...later].slice(0, 100).map((each) => markOf(each, text)),
      rows: rowsOf[view](),
      highlights: modules.editor?.highlight(text),
    };
  },

  async complete(code: Modules, text: string, offset: number): Promise<Word[]> {
    await load(code);
    return modules.editor ? wordsToOffer(modules.editor, text, offset, {}) : [];
  },
};

export type RunnerApi = typeof api;

serveInWorker(api);
