import { lineComments } from "../comments.js";
import { completes, type Block, type Statement } from "./statements.js";

/** Where an unlabelled `break` and `continue` would go. */
interface Targets {
  readonly break?: string | undefined;
  readonly continue?: string | undefined;
}

/** The statements as TypeScript, one a line; Prettier lays them out. */
export function printBlock(body: Block): string {
  const spelledOut = new Set<string>();

  function lines(block: Block, targets: Targets): string {
    return block.map((statement) => line(statement, targets)).join("\n");
  }

  function branch(block: Block, targets: Targets): string {
    const [only] = block;
    const isSimple =
      block.length === 1 && only && !["if", "comment", "declare", "block", "loop", "switch", "try"].includes(only.kind);
    return isSimple ? line(only, targets) : `{\n${lines(block, targets)}\n}`;
  }

  function arm(block: Block, targets: Targets, isLast: boolean): string {
    const text = `${lines(block, { ...targets, break: undefined })}${completes(block) && !isLast ? "\nbreak;" : ""}`;
    return block.some(({ kind }) => kind === "declare") ? `{\n${text}\n}` : `\n${text}`;
  }

  function line(statement: Statement, targets: Targets): string {
    switch (statement.kind) {
      case "comment":
        return lineComments(statement.text);
      case "do":
        return `${statement.code};`;
      case "declare": {
        const { mutable, name, type, value } = statement;
        return `${mutable ? "let" : "const"} ${name}${type ? `: ${type}` : ""}${value ? ` = ${value}` : ""};`;
      }
      case "assign":
        return `${statement.name} ${statement.operator} ${statement.value};`;
      case "if": {
        const { test, then, otherwise } = statement;
        const head = `if (${test.yes}) ${branch(then, targets)}`;
        if (otherwise.length === 0) return head;
        return `${head} else ${otherwise.length === 1 && otherwise[0]?.kind === "if" ? lines(otherwise, targets) : branch(otherwise, targets)}`;
      }
      case "block":
        return `${statement.label}: {\n${lines(statement.body, targets)}\n}`;
      case "loop": {
        const { label, test } = statement;
        // An earlier loop may have had the same label.
        spelledOut.delete(label);
        const inside = lines(statement.body, { break: label, continue: label });
        return `${spelledOut.has(label) ? `${label}: ` : ""}${test ? `while (${test.yes})` : "for (;;)"} {\n${inside}\n}`;
      }
      case "switch": {
        const cases = statement.cases.map(
          ({ values, body }) => `${values.map((value) => `case ${value}:`).join("\n")} ${arm(body, targets, false)}`,
        );
        if (statement.otherwise.length > 0) cases.push(`default: ${arm(statement.otherwise, targets, true)}`);
        return `switch (${statement.on}) {\n${cases.join("\n")}\n}`;
      }
      case "try":
        return `try {\n${lines(statement.body, targets)}\n} catch (${statement.caught}) {\n${lines(statement.handler, targets)}\n}`;
      case "break":
      case "continue":
        if (targets[statement.kind] === statement.label) return `${statement.kind};`;
        spelledOut.add(statement.label);
        return `${statement.kind} ${statement.label};`;
      case "return":
      case "throw":
        return `${statement.kind} ${statement.value};`;
    }
  }

  return lines(body, {});
}
