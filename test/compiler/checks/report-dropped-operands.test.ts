import { testPositions } from "./support.js";

testPositions("dropped-value", [
  's = @infix([a-z]+, prefix ‸"!" => "NOT", left ‸"+" => op | ‸"-" => (op.length)) ;',
  's = @infix([a-z]+, chain ‸"+" | "-", => 0) ;',
  's = @infix([a-z]+, prefix ("!" => "NOT") | "+" => operand, left "," => right | "." => $text) ;',
  's = @infix([a-z]+, left "+" => ($fail("no sums"))) ;',
  's = @text(@infix([a-z]+, prefix "!" => "NOT")) ;',
]);
