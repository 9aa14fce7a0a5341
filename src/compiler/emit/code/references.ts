/** Strings, comments, members after a dot and keys before a colon are passed over; the group takes what is left. */
const REFERENCE =
  /"(?:[^"\\]|\\.)*"|\/\*[^]*?\*\/|\/\/.*|(?<!\.\.)\.[\p{ID_Start}_$][\p{ID_Continue}$]*|(?<=[{,;(]\s*(?:readonly )?)[\p{ID_Start}_$][\p{ID_Continue}$]*(?=\??:)|\d[\w.]*|([\p{ID_Start}_$][\p{ID_Continue}$]*)/gu;

/** The variables and types that emitted code refers to, with repeats. It must hold no regex literal. */
export function referencesIn(code: string): string[] {
  const names: string[] = [];
  for (const [, name] of code.matchAll(REFERENCE)) if (name !== undefined) names.push(name);
  return names;
}

/** `code` with each variable replaced by what `replace` gives for it, if anything. */
export function replaceReferences(code: string, replace: (name: string) => string | undefined): string {
  let result = "";
  let copied = 0;
  for (const { 1: name, index } of code.matchAll(REFERENCE)) {
    const replacement = name === undefined ? undefined : replace(name);
    if (name === undefined || replacement === undefined || replacement === name) continue;
    result += code.slice(copied, index);
    copied = index + name.length;
    // `{ key: key }` is `{ key }`.
    const isOwnKey = /^\s*[,}]/.test(code.slice(copied, copied + 2)) && result.endsWith(` ${replacement}: `);
    result = isOwnKey && /^\p{ID_Start}/u.test(replacement) ? result.slice(0, -2) : result + replacement;
  }
  return result + code.slice(copied);
}
