import { InvalidArgumentError, type Command } from "commander";
import { mkdir, writeFile } from "node:fs/promises";
import type { AddressInfo } from "node:net";
import { join } from "node:path";
import type { Subject } from "../../playground/prepare.js";
import type { Site } from "../../playground/site.js";
import { Failure } from "../failure.js";
import { cannot, readText } from "../files.js";
import { readGrammar } from "../grammars.js";
import { examples } from "../help.js";
import { print } from "../output.js";

const USUAL_PORT = 4747;

export function addPlayground(program: Command): void {
  program
    .command("playground")
    .summary("try a grammar in the browser")
    .description("Serves a page on 127.0.0.1 on which to edit a grammar and an input, and see what comes of them.")
    .argument("[grammar]", "the grammar to begin with")
    .argument("[input]", "the file with the input to begin with")
    .option("-p, --port <number>", `the port (default: ${USUAL_PORT} if it is free)`, portNumber)
    .option("-o, --output <folder>", "instead write the page as static files, for any host")
    .addHelpText("after", examples("descant playground", "descant playground json.gram a.json --output site"))
    .action(playground);
}

function portNumber(text: string): number {
  if (/^\d+$/.test(text) && Number(text) < 65536) return Number(text);
  throw new InvalidArgumentError("It must be a number from 0 to 65535.");
}

async function playground(
  name: string | undefined,
  inputFile: string | undefined,
  { port, output }: { readonly port?: number; readonly output?: string },
): Promise<void> {
  async function subject(): Promise<Subject | undefined> {
    if (name === undefined) return undefined;
    const { file, text } = await readGrammar(name);
    return {
      file,
      grammar: text,
      input: inputFile === undefined ? "" : await readText(inputFile, { fix: "save it as UTF-8" }),
    };
  }

  const site = (await import("../../playground/site.js")).siteOf(subject);
  // What cannot be read is reported now and not on the page, and the first load finds the parser made.
  await site.get("session.json")?.();
  if (output !== undefined) return write(site, output);

  const { serve } = await import("../../playground/server.js");
  const server = await serve(site, port ?? USUAL_PORT).catch((error: NodeJS.ErrnoException) => {
    if (port === undefined) return serve(site, 0);
    throw new Failure(`cannot use port ${port}: ${error.code === "EADDRINUSE" ? "it is taken" : error.message}`);
  });
  await print(
    `The playground is at http://127.0.0.1:${(server.address() as AddressInfo).port}/\nPress Ctrl+C to stop it.\n`,
  );
}

async function write(site: Site, folder: string): Promise<void> {
  const page = await readText(join(folder, "index.html"), { fix: "" }).catch(() => undefined);
  if (page !== undefined && !page.includes('<meta name="generator" content="Descant"')) {
    throw new Failure(`${join(folder, "index.html")} was not written by Descant; name another folder`);
  }
  try {
    await mkdir(folder, { recursive: true });
    for (const [name, make] of site) await writeFile(join(folder, name), await make());
  } catch (error) {
    throw cannot(`write ${folder}`, error);
  }
  await print(`wrote ${folder}; serve it over HTTP, as a page opened from a file cannot start workers\n`);
}
