import { readFileSync } from "node:fs";
import { expect, test } from "vitest";
import { corpusFiles, describeCorpus } from "../support/corpora.js";
import { errorOf, load } from "../support/parsers.js";

const source = (file) => ({ file, text: readFileSync(file, "utf8") });
const parser = await load(source("grammars/named-conf.gram"));
const sample = readFileSync("grammars/samples/named.conf", "utf8");

const clause = (text) => parser.parse(`${text};`, { start: "clauses" })[0];
const zonesOf = (statements) =>
  statements.flatMap((each) => (each.type === "View" ? zonesOf(each.clauses) : each.type === "Zone" ? each.name : []));

test("reads the sample", () => {
  expect(zonesOf(parser.parse(sample))).toEqual(["example.org", "blocked.example", "example.com"]);
});

test("misses no lost semicolon or brace in the sample", () => {
  const marks = [...sample.matchAll(/[;{}]/g)];
  const accepted = marks.filter(
    ({ index }) => parser.safeParse(`${sample.slice(0, index)} ${sample.slice(index + 1)}`).ok,
  );
  expect(marks.length).toBeGreaterThan(100);
  expect(accepted.map(({ index }) => sample.slice(index - 20, index + 20))).toEqual([]);
});

test("types a zone, whatever its case, quoting and comments", () => {
  expect(parser.parse('ZONE a.example/**/in{TYPE Slave;# x\nmasters{::1 port 54 key "k";up;};// y\n};')).toEqual([
    {
      type: "Zone",
      name: "a.example",
      class: "in",
      clauses: [
        { type: "ZoneType", value: "slave" },
        {
          type: "Servers",
          name: "masters",
          servers: [
            { type: "Address", address: "::1", port: 54, key: "k" },
            { type: "ListName", name: "up" },
          ],
        },
      ],
    },
  ]);
});

test.each([
  ["recursion TRUE", { type: "Setting", name: "recursion", value: true }],
  ['directory "a\\"b\\c//d"', { type: "Setting", name: "directory", value: 'a"b\\c//d' }],
  ["query-source port *", { type: "Source", name: "query-source", port: "*" }],
  [
    "query-source dscp 1 port 54 address ::1",
    { type: "Source", name: "query-source", address: "::1", port: 54, dscp: 1 },
  ],
  ["port 0x35", { type: "Setting", name: "port", value: 53 }],
  ["listen-on tls t port 853 { }", { type: "Match", name: "listen-on", port: 853, tls: "t", elements: [] }],
  ['key k { secret "YQ=="; algorithm a; }', { type: "Key", name: "k", algorithm: "a", secret: "YQ==" }],
  ["version none", { type: "Other", name: "version", values: [{ type: "Word", text: "none" }] }],
  ['version "none"', { type: "Other", name: "version", values: [{ type: "Quoted", text: "none" }] }],
  [
    "server 10.0.0.0/8 { }",
    {
      type: "Other",
      name: "server",
      values: [
        { type: "Word", text: "10.0.0.0/8" },
        { type: "Block", clauses: [] },
      ],
    },
  ],
])("reads the clause %s", (text, value) => {
  expect(clause(text)).toEqual(value);
});

test.each([
  ["update-policy", "grant k name zone A"],
  ["update-policy", "deny grant subdomain deny"],
  ["update-policy", "grant range zonesub ANY"],
  ["response-policy", "zone zone policy cname ksk"],
  ["catalog-zones", "zone deny in-memory yes"],
])("%s { %s; } is one entry, whatever its names", (option, entry) => {
  const { entries } = clause(`${option} { ${entry}; }`).values[0];
  expect(entries.map(({ values }) => values.map(({ text }) => text).join(" "))).toEqual([entry]);
  expect(parser.safeParse(`${option} { ${entry} ${entry}; };`, { start: "clauses" }).ok).toBe(false);
});

test.each([
  ["server 10.0.0.0 /* net */ / 8 { }", "server 10.0.0.0/8 { }"],
  ["server ::1 { keys { k }; }", "server ::1 { keys { k; }; }"],
])("%s is %s", (text, plain) => {
  expect(clause(text)).toEqual(clause(plain));
  expect(parser.print([clause(text)]).replace(/\s/g, "")).toBe(`${plain};`.replace(/\s/g, ""));
});

test.each(["any", "NONE"])("a class may be %s", (name) => {
  expect(parser.parse(`view v ${name} { zone z ${name} { type hint; }; };`)).toMatchObject([
    { class: name, clauses: [{ class: name }] },
  ]);
});

test.each([
  ["::", "Address"],
  ["::ffff:192.0.2.1", "Address"],
  ["fe80::1%eth0", "Address"],
  ["1:2:3:4:5:6:7:8", "Address"],
  ["1:2:3:4::5:6:7:8", "AclName"],
  ["192.0.2.256", "AclName"],
  ["10-net", "AclName"],
  ['"192.0.2.1"', "AclName"],
  ["key-holders", "AclName"],
  ["geoip country NZ", "Geoip"],
])("takes the element %s as an %s, as BIND does", (text, type) => {
  expect(clause(`allow-query { ${text}; }`).elements).toMatchObject([{ type }]);
});

test.each([
  ["options { recursion no };", '1:24: expected ";", found "}"'],
  ["options { lame-ttl 0 querylog no; };", '1:22: expected ";"'],
  ["options { recursion no;", "the { opened at 1:9 is not closed"],
  ["options { recursion maybe; };", "1:21: expected yes or no"],
  ["options { port 65536; };", "1:16: expected a port up to 65535"],
  ["options { lame-ttl; };", "1:19: expected a value"],
  ["options { forwarders { nearby; }; };", "an IP address"],
  ["options { zone a { type hint; }; };", '1:11: expected "}" or an option'],
  ["options { /* open", "the /* opened at 1:11 is not closed"],
  ["zone { type hint; };", "1:6: expected a name"],
  ["zone a { type boss; };", "1:15: expected a zone type"],
  ["zone a { type hint; file root; };", "1:26: expected a quoted string"],
  ['zone a { file "a"; };', "a zone needs a type"],
  ["zone a XX { type hint; };", '1:8: expected "{" or a class'],
  ["zoen a { type hint; };", "1:1: expected a statement"],
  ["view a { view b { }; };", '1:10: expected "}" or an option'],
  ["acl { any; };", "1:5: expected a name"],
  ["acl a { 10.0.0.0/33; };", "1:18: expected a prefix length up to 32"],
  ["acl a { 10.1; };", '"/"'],
  ["key k { algorithm a; };", "a key needs an algorithm and a secret"],
  ["key k { algorithm a; colour b; };", '"secret"'],
  ["logging { channel c { severity loud; }; };", '"warning"'],
  ["include local.conf;", "1:9: expected a quoted string"],
])("rejects %s", (text, message) => {
  expect(errorOf(parser, text).message).toContain(message);
});

test.each([
  ["qname-minimization off", "9.14.0", "9.9.4", "needs BIND 9.14"],
  ["dnssec-policy default", "9.16", "9.14.12", "needs BIND 9.16"],
  ["trust-anchors { }", "9.20", "9.11", "needs BIND 9.16"],
  ["dnssec-enable yes", "9.16.50", "9.18", "was removed in BIND 9.18"],
  ["auto-dnssec maintain", "9.18.49", "9.20.1", "was removed in BIND 9.20"],
])("allows %s in %s but not in %s", (option, has, lacks, message) => {
  const text = `view v {\n  ${option};\n};`;
  expect(parser.parse(text, { context: { version: has } })).toEqual(parser.parse(text));
  expect(errorOf(parser, text, { context: { version: lacks } }).message).toBe(`2:3: this option ${message}`);
});

test.each([
  ["9.18", "options { recursoin yes; };", '1:11: BIND 9.18 has no option "recursoin"; did you mean "recursion"?'],
  ["9.18", "view v { Allow_Query { }; };", 'did you mean "allow-query"?'],
  ["9.18", "zoen z { };", 'did you mean "zone"?'],
  ["9.18", "zone z { tpye hint; };", 'did you mean "type"?'],
  ["9.18", 'tls t { cert-fiel "a"; };', 'did you mean "cert-file"?'],
  ["9.18", "logging { channel c { print-tiem yes; }; };", 'did you mean "print-time"?'],
  ["9.11", "options { qname-minimisation off; };", /has no option "qname-minimisation"$/],
  ["9.18", "options { constructor 1; };", /has no option "constructor"$/],
  ["9.6", "zone z { TYPE Primary; };", '1:15: "primary" needs BIND 9.14; did you mean "master"?'],
  ["9.16.1", "primaries p { };", '1:1: this option needs BIND 9.16.12; did you mean "masters"?'],
  ["9.9", "zone z { in-view v; };", "1:10: this option needs BIND 9.10"],
  ["9.9", "logging { channel c { buffered yes; }; };", "1:23: this option needs BIND 9.11"],
  ["9.16", "options { listen-on port 853 tls t { }; };", '1:30: "tls" needs BIND 9.18'],
  ["9.18", "options { masterfile-format map; };", '"map" was removed in BIND 9.18'],
  ["9.18", "zone z { type hint; recursion no; };", "1:21: this option belongs in options or in view"],
  ["9.18", "server ::1 { keys { k; }; window 5; };", "1:27: this option belongs in rate-limit"],
  ["9.18", "dnssec-policy p { inline-signing yes; };", "in dnssec-policy, this option needs BIND 9.20"],
  ["9.18", "options { recursion no };", '1:24: expected ";", found "}"'],
])("BIND %s rejects %s", (version, text, message) => {
  expect(errorOf(parser, text, { context: { version } }).message).toMatch(message);
});

test("without a version, an unknown option is kept", () => {
  expect(clause("recursoin yes")).toEqual({
    type: "Other",
    name: "recursoin",
    values: [{ type: "Word", text: "yes" }],
  });
});

test.each(["9.16", "9.16.12", "9.16.23-RH", "9.18.49-1~deb12u3-Debian", "9.20.0rc1"])(
  "%s has the sample",
  (version) => {
    const options = { context: { version } };
    expect(parser.parse(parser.print(parser.parse(sample, options), options))).toEqual(parser.parse(sample));
  },
);

test.each(["", "9", "9.", "9.x", "v9.18", "9.18.1.2", "9,18", "latest", "8.4", 9.18])("%j is no version", (version) => {
  for (const start of ["config", "clauses"]) {
    expect(errorOf(parser, "", { start, context: { version } }).message).toContain("1:1: the version must be");
  }
});

test("an importer may add options, refuse others, and stream", async () => {
  const own = await load(`
    %import "descant/grammars/named-conf.gram";
    %start config;
    %stream;
    @override booleanOption = @super | given ;
    given = \`in-house\` ;
    @override unsupported = &{ compare($context?.version, "9.18") >= 0 } &\`dialup\` @commit @error("not here") | @super ;`);
  const options = { context: { version: "9.18" } };
  expect(own.parse("options { in-house yes; };", options)[0].clauses).toEqual([
    { type: "Setting", name: "in-house", value: true },
  ]);
  expect(errorOf(own, "options { dialup yes; };", options).message).toBe("1:11: not here");
  const names = [];
  for await (const { name } of own.parseStream(["ac", "l a { }; vi", "ew v { recur", "sion no; };"], options))
    names.push(name);
  expect(names).toEqual(["a", "v"]);
}, 60_000);

describeCorpus("the named.conf corpus", () => {
  test("is accepted, with its zones", () => {
    for (const { file, text, zones } of corpusFiles("named-conf")) {
      expect(zonesOf(parser.parse(text, { source: file, context: { version: "9.18.49" } })), file).toEqual(zones);
    }
  });
});
