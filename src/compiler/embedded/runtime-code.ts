import { reachable } from "../model/graph.js";
import { RUNTIME_CODE } from "./runtime-code.generated.js";
import { runtimeDeclarations, type RuntimeDeclaration } from "./runtime.js";

/** The runtime is embedded three times: as its source, and as the two files that TypeScript makes of that. */
export type RuntimeForm = keyof typeof RUNTIME_CODE;

/** The declarations that exist in a form. JavaScript lacks the types, and a declaration file what is private. */
export function declarationsInForm(form: RuntimeForm): RuntimeDeclaration[] {
  return [...runtimeDeclarations().values()].filter(({ name }) => Object.hasOwn(RUNTIME_CODE[form], name));
}

/** The names of the declarations that one refers to. */
export function runtimeReferences(name: string, form: RuntimeForm): string[] {
  return RUNTIME_CODE[form][name]?.references.map(([, each]) => each) ?? [];
}

/** The declarations of `names` and of all that they need. */
export function runtimeClosure(names: Iterable<string>, form: RuntimeForm): RuntimeDeclaration[] {
  const needed = reachable(names, (name) => runtimeReferences(name, form));
  return declarationsInForm(form).filter(({ name }) => needed.has(name));
}

/** A declaration with its comment. `rename` is applied to its own name and to those that it refers to. */
export function runtimeText(
  name: string,
  form: RuntimeForm,
  { exported = false, rename = (each) => each }: { exported?: boolean; rename?: (name: string) => string },
): string {
  const code = RUNTIME_CODE[form][name];
  if (!code) throw new Error(`internal error: the runtime has no ${name} in its ${form}`);
  let text = code.comment + (exported ? "export " : "");
  let copied = 0;
  for (const [offset, reference] of code.references) {
    text += code.text.slice(copied, offset) + rename(reference);
    copied = offset + reference.length;
  }
  return text + code.text.slice(copied);
}
