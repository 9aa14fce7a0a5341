import { inspect } from "node:util";
import picocolors from "picocolors";
import { codeFrame, printable } from "../../runtime/core/frame.js";
import type { LoadedParseError } from "../node/load-parser.js";
import type { Diagnostic } from "../compiler/text/diagnostic.js";
import { Failure, Status, raiseStatus } from "./failure.js";

/** Colours for `stream`. Left alone, picocolors would look only at standard output, and colour every CI log. */
export function coloursFor(stream: NodeJS.WriteStream): ReturnType<typeof picocolors.createColors> {
  const { NO_COLOR, FORCE_COLOR, TERM } = process.env;
  const wanted = FORCE_COLOR === undefined ? stream.isTTY && TERM !== "dumb" : !["0", "false"].includes(FORCE_COLOR);
  return picocolors.createColors(!NO_COLOR && Boolean(wanted));
}

const { bold, dim, red, yellow } = coloursFor(process.stderr);

/** Says something on standard error that is not an error. */
export function note(message: string): void {
  process.stderr.write(`${dim(message)}\n`);
}

/** Prints an error and raises the exit status. What is not a Failure is unexpected; DESCANT_DEBUG shows its stack. */
export function reportFailure(error: unknown): void {
  if (error instanceof Failure) {
    show(error.position, `${red("error")}: ${safe(error.message)}`);
    raiseStatus(error.status);
    return;
  }
  const detail = process.env["DESCANT_DEBUG"]
    ? inspect(error)
    : `${describeThrown(error)} (DESCANT_DEBUG=1 says where)`;
  show(undefined, `${red("error")}: unexpected ${safe(detail)}`);
  raiseStatus(Status.unusable);
}

/** Runs one of a command's independent steps: if it fails, that is reported and the result is undefined. */
export async function attempt<T>(step: () => T | Promise<T>): Promise<T | undefined> {
  try {
    return await step();
  } catch (error) {
    reportFailure(error);
    return undefined;
  }
}

/** The diagnostics of several grammars. An error in a file that many of them import is listed once. */
export function diagnosticsOf(results: readonly { readonly diagnostics: readonly Diagnostic[] }[]): Diagnostic[] {
  const all = results.flatMap(({ diagnostics }) => diagnostics);
  return [...new Map(all.map((found) => [`${formatPosition(found.file, found)} ${found.message}`, found])).values()];
}

/** Leaves the exit status alone, since warnings may or may not count. */
export function reportDiagnostics(diagnostics: readonly Diagnostic[]): void {
  for (const diagnostic of diagnostics) {
    const { severity, code, message, file, line, frame } = diagnostic;
    const label = (severity === "error" ? red : yellow)(`${severity}[${code}]`);
    show(formatPosition(file, diagnostic), `${label}: ${safe(message)}`, framed(frame, line));
  }
}

/** Prints something that `descant import` could not carry over. */
export function reportTodo(position: string | undefined, message: string): void {
  show(position, `${yellow("TODO")}: ${safe(message)}`);
}

/** Prints every error that the parser found in the input called `name`. */
export function reportParseError(error: LoadedParseError, name: string): void {
  for (const each of error.errors) {
    const position = formatPosition(name, each);
    const message = each.message.startsWith(`${position}: `) ? each.message.slice(position.length + 2) : each.message;
    show(position, safe(message), framed(each.frame(), each.line));
  }
  raiseStatus(Status.rejected);
}

/** Prints what an action threw. The parser adds the position to it, unless it is a primitive or frozen. */
export function reportActionError(thrown: unknown, name: string, text: string): void {
  const message = `${red("error")}: an action threw ${safe(describeThrown(thrown))}`;
  const { offset, line, column } = Object(thrown) as Record<string, unknown>;
  if (typeof offset === "number" && typeof line === "number" && typeof column === "number") {
    show(formatPosition(name, { line, column }), message, framed(codeFrame(text, offset), line));
  } else {
    show(name, message);
  }
  raiseStatus(Status.rejected);
}

/** Anything that can be thrown, without a stack trace. */
export function describeThrown(thrown: unknown): string {
  return thrown instanceof Error ? `${thrown.name}: ${thrown.message}` : inspect(thrown, { breakLength: Infinity });
}

export function formatPosition(file: string, { line, column }: { line: number; column: number }): string {
  return `${file}:${line}:${column}`;
}

function show(position: string | undefined, message: string, frame = ""): void {
  process.stderr.write(`${position === undefined ? "" : `${bold(printable(position))}: `}${message}\n${frame}`);
}

function framed(frame: string, line: number): string {
  const [text = "", caret = ""] = frame.split("\n");
  const number = ` ${line} `;
  return `${dim(`${number}|`)} ${text}\n${dim(`${" ".repeat(number.length)}|`)} ${red(caret)}\n`;
}

/** A message may quote the input, whose control characters must not reach the terminal. */
function safe(message: string): string {
  return message.split("\n").map(printable).join("\n");
}
