import type { Sample } from "./session.js";

/** What the page begins with, if it is given nothing else. */
export const WELCOME: Sample = {
  name: "servers.gram",
  grammar: `// Change the grammar or the input, and the result follows.
// Point at a rule for its type, and at a value for its text.
%skip [ \\t\\r\\n] | std.hashComment;
%literals drop;

config = server* ;

/// A name before a colon becomes a field of the result.
server = \`server\` host:host "{" settings:setting* "}" ;

setting =
  | \`listen\` port:std.integer tls:(\`tls\` => true)? ";" #Listen
  | \`root\` path:std.quotedString ";" #Root
  | \`timeout\` after:duration ";" #Timeout
  | \`allow\` from:@list(std.ipv4, ",") ";" #Allow
  ;

duration = amount:std.number unit:("ms" | "s" | "min") ;

@token host = [a-z0-9]+ ("." [a-z0-9]+)* ;
`,
  input: `# The public site
server example.org {
  listen 443 tls;
  root "/srv/www";
  timeout 2.5s;
  allow 10.0.0.1, 10.0.0.2;
}
`,
};
