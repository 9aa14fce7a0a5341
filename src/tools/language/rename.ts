import { basename } from "pathe";
import { textOf, type Span } from "../../compiler/text/source.js";
import { mentionsIn, RESERVED_WORDS } from "../../compiler/text/typescript.js";
import { fieldsOf, occurrencesOf, type GrammarSymbol, type Occurrence } from "./symbols.js";
import type { GrammarView } from "./view.js";

export interface Edit {
  readonly span: Span;
  readonly text: string;
}

/** A rename that would change what the grammar means. The message says why. */
export class RenameRefused extends Error {}

/** Why `symbol` can have no other name, if it cannot. */
export function obstacleToRenaming({ name, definitions }: GrammarSymbol): string | undefined {
  if (definitions.length === 0) return `\`${name}\` is not defined in the grammar`;
  const foreign = definitions.find(({ file }) => /^descant\/grammars\/|(?:^|\/)node_modules\//.test(file.path));
  return foreign && `\`${name}\` is defined in ${basename(foreign.file.path)}, which belongs to a package`;
}

function isTaken(
  symbol: GrammarSymbol,
  newName: string,
  occurrences: readonly Occurrence[],
  views: readonly GrammarView[],
): boolean {
  if (symbol.kind === "name") return [...fieldsOf(symbol, views)].some(({ taken }) => taken.has(newName));
  return occurrences.some(({ span }) => {
    const view = views.find(({ file }) => file === span.file);
    const token = view?.tokenAt(span.start);
    if (!view || !token) return false;
    const around = view.tokens().filter(({ declaration }) => declaration === token.declaration);
    if (around.some(({ role, text }) => role === "parameter" && text === newName)) return true;
    if (symbol.kind === "rule")
      return view.definitionsOf(token.text.slice(0, -symbol.name.length) + newName).length > 0;
    const hides = ({ role, text }: typeof token): boolean =>
      role === "call"
        ? text === newName
        : token.role === "code" && (role === "code" || role === "name") && mentionsIn(text).has(newName);
    return around.some(hides);
  });
}

/** The edits in `views` that give `symbol`, which is in the first of them, another name. */
export async function rename(symbol: GrammarSymbol, newName: string, views: readonly GrammarView[]): Promise<Edit[]> {
  const refuse = (reason: string): never => {
    throw new RenameRefused(reason);
  };
  const obstacle = obstacleToRenaming(symbol);
  if (obstacle) refuse(obstacle);
  if (!/^[\p{ID_Start}_$][\p{ID_Continue}$]*$/u.test(newName))
    refuse(`\`${newName}\` is not a name; use letters, digits and \`_\``);
  if (newName === symbol.name) return [];
  const occurrences = await occurrencesOf(symbol, views);
  const touched = views.filter((view) => occurrences.some(({ span }) => span.file.path === view.file.path));
  const unread = touched.flatMap((view) => view.loaded().unread).find((span) => textOf(span).includes(symbol.name));
  if (unread) refuse(`fix the syntax error in ${basename(unread.file.path)} first`);
  if (isTaken(symbol, newName, occurrences, views)) refuse(`\`${newName}\` is already in use here`);
  const isInCode = ({ span }: Occurrence): boolean =>
    touched.some((view) => view.file.path === span.file.path && view.tokenAt(span.start)?.role === "code");
  if (RESERVED_WORDS.has(newName) && occurrences.some(isInCode)) refuse(`TypeScript reserves \`${newName}\``);
  const texts = { value: `${symbol.name}: ${newName}`, key: `${newName}: ${symbol.name}` };
  return occurrences.map(({ span, shorthand }) => ({ span, text: shorthand ? texts[shorthand] : newName }));
}
