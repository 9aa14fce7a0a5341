import { testPositions } from "./support.js";

testPositions("dropped-value", [
  's = &(‸key:[a-z]+ ":") rest:.* ;',
  "s = &‸/(?<key>[a-z]+):/ rest:.* ;",
  "s = &(a:[a-z] @same(a)) &(n:std.integer &{ n > 1 }) &/(?<b>.)\\k<b>/ .* ;",
  "s = &t &(...t) t ; t = key:[a-z]+ ;",
  "@allow(dropped-value) s = &(key:[a-z]+) .* ;",
]);
