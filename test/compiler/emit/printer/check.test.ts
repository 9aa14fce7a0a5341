import { describe, expect, test } from "vitest";
import { diagnosticsOf, testPositions } from "../../checks/support.js";

describe("not-printable", () => {
  testPositions("not-printable", [
    '%printer; s = a:n "+" b:n => ‸(a + b) ; n = [0-9]+ => Number ;',
    '%printer; s = @infix([0-9]+ => Number, left "+" => ‸(0), prefix "+" => operand) ;',
    '%printer; s = list:(t*) ; t = "a" "b" => ‸String ;',
    "%printer; @combine s = e* ; e = h:[0-9] => ‸(h + h) ;",
    "%printer; s = a:[a-z] b:([0-9] => ‸a) ;",
    "%printer; s = ~(x:([0-9] => ‸($value.length))) ;",
    // Nothing has to be printed through these actions.
    "s = [0-9] => ($value.length) ;",
    "%printer; s = ~t &t @text(t) !t ; t = [0-9] => ($value.length) ;",
    "%printer; s = a:t b:[a-z] => b ; t = [0-9] => ($value.length) ;",
    '%printer; @print((n) => "x".repeat(n)) s = t ; t = "x"+ => ($value.length) ;',
    '%printer; s = "a" => 1 | "b" => undefined | "c" => ([]) | [0-9]+ => Number | "d" "e" => $text ;',
  ]);

  test("says what to add", async () => {
    const [[{ message }]] = await diagnosticsOf(["%printer; sum = a:[0-9] b:[0-9] => (a + b) ;"]);
    expect(message).toContain("put `@print((value) => …)` before `sum`");
  });
});

describe("the function of @print", () => {
  testPositions("type", [
    "%printer; @print((value) => value.toFixed(2)) s = [0-9.]+ => Number ;",
    "%printer; @print((value) => value.‸toUpperCase()) s = [0-9]+ => Number ;",
    '%printer; @print(({ name, ‸size }) => name + size) s = name:[a-z]+ "!" ;',
    "%printer; @print((value) => ‸value) s = [0-9]+ => Number ;",
    "%printer; @print(‸missing) s = [0-9]+ ;",
  ]);
});
