/** Strings, comments, members after a dot and keys before a colon are passed over; the group takes what is left. */
const REFERENCE =
  /"(?:[^"\\]|\\.)*"|\/\*[^]*?\*\/|\/\/.*|(?<!\.\.)\.[\p{ID_Start}_$][\p{ID_Continue}$]*|(?<=[{,;(]\s*(?:readonly )?)[\p{ID_Start}_$][\p{ID_Continue}$]*(?=\??:)|\d[\w.]*|([\p{ID_Start}_$][\p{ID_Continue}$]*)/gu;

/** The variables and types that emitted code refers to, with repeats. It must hold no regex literal. */
export function referencesIn(code: string): string[] {
  const names: string[] = [];
  for (const [, name] of code.matchAll(REFERENCE)) if (name !== undefined) names.push(name);
  return names;
}

export function replaceReference(code: string, name: string, replacement: string): string {
  return code.replace(REFERENCE, (whole, found: string | undefined) => (found === name ? replacement : whole));
}
