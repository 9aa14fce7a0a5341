/** `text` as line comments. Nothing in it can end one early, or read as an instruction to a tool. */
export function lineComments(text: string): string {
  return text
    .split(/[\n\u2028\u2029]/)
    .map((line) =>
      `// ${line.replace(/^(\s*)(?=[@#/*]+\s*(?:ts-|source|jsx|__PURE)|prettier-|eslint)/, "$1· ")}`.trimEnd(),
    )
    .join("\n");
}

export function docComment(text: string): string {
  const lines = text
    .replace(/\*\//g, "*\\/")
    .replace(/@(?=ts-|internal|jsx)/g, "@ ")
    .split(/[\n\u2028\u2029]/);
  return lines.length === 1
    ? `/** ${lines[0]} */`
    : `/**\n${lines.map((line) => ` * ${line}`.trimEnd()).join("\n")}\n */`;
}
