// Prints an ASN.1 type as one nested object: each TypeReference gets the `type` that it names.
// One that leads back to a type around it gets `recursive: true` instead, and one that is imported from a module
// outside the file gets `external: true`. The file holds modules, or bare assignments.
// Usage: node resolve-type.js file.asn [Module.]Type
import { readFileSync } from "node:fs";
import { safeParse } from "descant/grammars/asn1";

function fail(message, status = 1) {
  console.error(message);
  process.exit(status);
}

function readModules(source) {
  const text = readFileSync(source, "utf8");
  const whole = safeParse(text, { source });
  if (whole.ok) return whole.value;
  const bare = safeParse(text, { source, start: "assignmentList" });
  if (bare.ok) return [{ name: source, imports: [], assignments: bare.value }];
  fail((bare.error.offset > whole.error.offset ? bare : whole).error.message);
}

const [file, wanted] = process.argv.slice(2);
if (!wanted) fail("usage: node resolve-type.js file.asn [Module.]Type", 2);
const modules = new Map(readModules(file).map((module) => [module.name, module]));

/** Follows imports to a name's assignment. Gives nothing if they leave the file. */
function find(name, moduleName, visited = []) {
  const module = modules.get(moduleName);
  if (!module) return undefined;
  const assignment = module.assignments.find((each) => each.name === name);
  if (assignment) return { module, assignment };
  const from = module.imports.find(({ symbols }) => symbols.includes(name));
  if (!from || visited.includes(module)) fail(`${name} is not defined in ${moduleName}`);
  return find(name, from.module, [...visited, module]);
}

/** `scope` has the `module` that `node` is written in, the `bound` parameters, and the references still `open`. */
function resolve(node, scope) {
  if (Array.isArray(node)) return node.map((each) => resolve(each, scope));
  if (typeof node !== "object") return node;
  const isReference = node.kind === "TypeReference" || node.kind === "ValueReference";
  if (isReference && !node.module && !node.fields?.length && scope.bound.has(node.name)) {
    return scope.bound.get(node.name);
  }
  const copy = Object.fromEntries(Object.entries(node).map(([key, value]) => [key, resolve(value, scope)]));
  return node.kind === "TypeReference" ? { ...copy, ...follow(copy, scope) } : copy;
}

function follow({ name, module: qualifier, arguments: given = [] }, scope) {
  if (name === "TYPE-IDENTIFIER" || name === "ABSTRACT-SYNTAX") return {}; // Classes that need no definition.
  const found = find(name, qualifier ?? scope.module.name);
  if (!found) return { external: true };
  const { module, assignment } = found;
  if (assignment.kind !== "TypeAssignment") return {}; // A class or a set.

  const parameters = assignment.parameters ?? [];
  if (parameters.length !== given.length) fail(`${name} has ${parameters.length} parameters, not ${given.length}`);
  const key = JSON.stringify(given);
  const around = scope.open.filter((each) => each.assignment === assignment);
  if (around.some((each) => each.key === key)) return { recursive: true };
  if (around.length > 8) fail(`${name} keeps using itself with new arguments`);
  const bound = new Map(parameters.map((parameter, index) => [parameter.name, given[index]]));
  return { type: resolve(assignment.type, { module, bound, open: [...scope.open, { assignment, key }] }) };
}

const [name, qualifier] = wanted.split(".").reverse();
const defines = (each) => each.kind === "TypeAssignment" && each.name === name;
const homes = [...modules.values()].filter(
  (module) => (qualifier ?? module.name) === module.name && module.assignments.some(defines),
);
if (homes.length !== 1) fail(`found ${homes.length} types named ${wanted}, not 1`);
const root = resolve({ kind: "TypeReference", name }, { module: homes[0], bound: new Map(), open: [] });
console.log(JSON.stringify(root, undefined, 2));
