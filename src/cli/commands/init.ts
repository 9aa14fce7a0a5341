import { mkdir, writeFile } from "node:fs/promises";
import { basename, dirname, relative, sep } from "node:path";
import type { Command } from "commander";
import { nearestPackage } from "../config.js";
import { Failure } from "../failure.js";
import { cannot } from "../files.js";
import { examples } from "../help.js";
import { print } from "../output.js";

const STARTER = String.raw`// Spaces, line breaks and comments may stand between any two tokens.
%skip [ \t\r\n] | comment;

/// A list of settings. The first rule is where parsing starts.
settings = setting* ;

/// Names make a record, here { name, value }.
setting = name:word "=" value:value ";" ;

// "=>" gives an alternative its value, and "~" leaves an item out of the result.
value = number | string | list | ${"`on`"} => true | ${"`off`"} => false ;
list  = ~"[" @group(@list(value, ",")?) ~"]" ;

// Nothing is skipped inside @token and @combine.
@token word     = [a-zA-Z_] [a-zA-Z0-9_]* ;
@token number   = "-"? [0-9]+ ("." [0-9]+)? => Number ;
@combine string = ~'"' [^"\r\n]* ~'"' ;
@token comment  = "#" [^\r\n]* ;

%test settings "width = 80; # columns" => [{ "name": "width", "value": 80 }];
%test value '[1.5, "two", on]' => [1.5, "two", true];
%test setting "width = ;" fails;
`;

export function addInit(program: Command): void {
  program
    .command("init")
    .summary("start a grammar")
    .description("Writes a starter grammar with tests, and shows what to add to package.json. It overwrites nothing.")
    .argument("<name>", "the grammar's path; .gram is added")
    .addHelpText("after", examples("descant init src/settings"))
    .action(init);
}

async function init(name: string): Promise<void> {
  const file = name.endsWith(".gram") ? name : `${name}.gram`;
  if (basename(file) === ".gram")
    throw new Failure(`give the grammar a name, as in: descant init ${dirname(file)}/settings`);
  try {
    await mkdir(dirname(file), { recursive: true });
    await writeFile(file, STARTER, { flag: "wx" });
  } catch (error) {
    const { code, syscall } = error as NodeJS.ErrnoException;
    throw code === "EEXIST" && syscall === "open"
      ? new Failure(`${file} already exists`)
      : cannot(`write ${file}`, error);
  }
  await print(nextSteps(file));
}

function nextSteps(file: string): string {
  const listed = relative(dirname(nearestPackage() ?? "."), file).replaceAll(sep, "/");
  return `wrote ${file}

Try it:

  npx descant parse ${/^[\w./\\-]+$/.test(file) ? file : `"${file}"`} --text "width = 80;"

To make it part of your build, add this to package.json:

  "scripts": {
    "grammar": "descant build",
    "grammar:watch": "descant build --watch",
    "grammar:check": "descant build --check",
    "grammar:test": "descant test"
  },
  "descant": { "grammars": [${JSON.stringify(listed)}] }
`;
}
