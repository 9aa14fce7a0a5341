import { describe, expect, test } from "vitest";
import { project } from "../../support/project.js";
import { PYTHONS } from "../../support/pyparsing.js";

const PEGGY = 'sum = a:int "+" b:int { return a + b; }\nint "an integer" = $[0-9]+ { return parseInt(text(), 10); }\n';

const PYTHON = `import sys
import pyparsing as pp

def shout(tokens):
    return tokens[0].upper()

word = pp.Word(pp.alphas).add_parse_action(shout)
pair = pp.Group(word("key") + pp.Suppress("=") + pp.common.integer("value"))
pairs = pp.delimited_list(pair)

def make():
    return pairs + ";"

print("testing", input() if len(sys.argv) > 1 else "")
sys.exit(0)
`;

describe("from Peggy", () => {
  test("writes a grammar beside the caller, and overwrites it only with --force", () => {
    const { descant, read, write } = project({ "src/sum.peggy": PEGGY });
    expect(descant(["import", "src/sum.peggy"])).toMatchObject({ status: 0, stdout: "wrote sum.gram, with no TODO\n" });
    expect(descant(["parse", "sum.gram", "--text", "1+22"]).stdout).toBe("23\n");
    write("sum.gram", "mine");
    expect(descant(["import", "src/sum.peggy"])).toMatchObject({
      status: 2,
      stderr: expect.stringContaining("--force"),
    });
    expect(read("sum.gram")).toBe("mine");
    expect(descant(["import", "src/sum.peggy", "--force"]).status).toBe(0);
    expect(read("sum.gram")).toContain('@label("an integer")');
  });

  test("reports, marks and counts what it cannot carry over", () => {
    const { descant, read } = project({ "a.txt": 'a = "x"\n  { return peg$currPos; }\n' });
    expect(descant(["import", "a.txt"])).toMatchObject({ status: 2, stderr: expect.stringContaining("--from") });
    const { stdout, stderr } = descant(["import", "a.txt", "--from", "peggy", "-o", "out/b.gram"]);
    expect(stderr).toContain("a.txt:2:12: TODO: peg$currPos");
    expect(stdout).toBe("wrote out/b.gram, with 1 TODO\n");
    expect(read("out/b.gram")).toContain("// TODO (a.txt:2): peg$currPos");
  });

  test("gives the place of an error in the source, and writes nothing", () => {
    const { descant, has } = project({ "a.pegjs": "a = b\n" });
    expect(descant(["import", "a.pegjs"])).toMatchObject({ status: 1, stderr: expect.stringContaining("a.pegjs:1:5") });
    expect(descant(["import", "missing.pegjs"]).status).toBe(2);
    expect(has("a.gram")).toBe(false);
  });
});

describe.skipIf(PYTHONS.length === 0)("from pyparsing (skipped without it)", () => {
  const python = ["--python", PYTHONS.at(-1)?.python];

  test("says that it runs the module, and quotes an action that it leaves out", () => {
    const { descant, read, has } = project({ "pairs.py": PYTHON });
    const { status, stdout, stderr } = descant(["import", "pairs.py:pairs", ...python]);
    expect({ status, stdout }).toEqual({ status: 0, stdout: "wrote pairs.gram, with 1 TODO\n" });
    expect(stderr).toContain("importing pairs.py, which runs its code");
    expect(stderr).toContain("pairs.py:4: TODO: the parse action shout is left out");
    expect(read("pairs.gram")).toMatch(
      /^\/\/ TODO \(pairs.py:4\).*\n\/\/ {3}def shout\(tokens\):\n.*upper.*\nword = /m,
    );
    expect(descant(["parse", "pairs.gram", "--text", "a=1, b=2"]).stdout).toBe(
      '[{"key":"a","value":1},{"key":"b","value":2}]\n',
    );
    expect(descant(["format", "--check", "pairs.gram"]).status).toBe(0);
    expect(has("__pycache__")).toBe(false);
  });

  test("takes a module of a package, a file with relative imports, and a function", () => {
    const { descant, has } = project({
      "lang/__init__.py": "",
      "lang/words.py": "import pyparsing\nword = pyparsing.Word('ab')\n",
      "lang/main.py": "from .words import word\ndef make():\n    return word[1, ...]\n",
    });
    expect(descant(["import", "lang.main:make", ...python]).stdout).toBe("wrote main.gram, with no TODO\n");
    expect(descant(["import", "lang/main.py:make()", "-o", "b.gram", ...python]).status).toBe(0);
    expect(descant(["parse", "b.gram", "--text", "ab ba"]).stdout).toBe('["ab","ba"]\n');
    expect(has("lang/__pycache__")).toBe(false);
  });

  test.each([
    ["pairs.py", 2, "name the grammar after a colon, as in pairs.py:pairs"],
    ["pairs.py:paris", 2, "pairs.py has no paris; its last elements are word, pair, pairs"],
    ["pairs.py:sys", 2, "sys gives a module, not a pyparsing element"],
    ["other.py:a", 2, "other.py does not exist"],
    ["no.such:a", 2, "No module named"],
    ["broken.py:a", 1, "broken.py:2"],
  ])("explains what is wrong with %s", (source, status, message) => {
    const { descant } = project({ "pairs.py": PYTHON, "broken.py": "a = 1\nb = 1 / 0\n" });
    expect(descant(["import", source, ...python])).toMatchObject({ status, stderr: expect.stringContaining(message) });
  });

  test("names an interpreter that it cannot run", () => {
    const { descant } = project({ "pairs.py": PYTHON });
    const { status, stderr } = descant(["import", "pairs.py:pairs", "--python", "no-such-python"]);
    expect({ status, stderr }).toEqual({ status: 2, stderr: expect.stringContaining("cannot run no-such-python") });
  });
});
