"""Costs as a person reads them: headlines, hovers of partial bounds, trees and brief reports."""
import re
import unittest

from project import PRELUDE, ProjectTest

MARKDOWN = {"textDocument": {"hover": {"contentFormat": ["markdown"]}}}
COLLATZ = """unsigned collatz(unsigned long long x) {
  unsigned steps = 0;
  for (; x > 1; steps++) x = x % 2 ? 3 * x + 1 : x / 2;
  return steps;
}
"""
CALLERS = """unsigned collatz(unsigned long long x);
int receive_count(void);
unsigned middle(int n) { return collatz(n) + 1; }
unsigned top(int n) {
  unsigned sum = 0;
  for (int i = 0; i < n; i++)
    sum += middle(i);
  return sum + middle(sum);
}
int batch(void) {
  int len = receive_count(), sum = 0;
  for (int i = 0; i < len; i++) sum ^= i;
  return sum;
}
"""
RETRY = """#include <errno.h>
#include <unistd.h>
long send_all(int fd, const char *bytes, size_t size) {
  long sent;
  do sent = write(fd, bytes, size);
  while (sent < 0 && errno == EINTR);
  return sent;
}
"""


def nest(*limits, body=""):
    return "".join(f"for (int i{k} = 0; i{k} < {limit}; i{k}++) "
                   for k, limit in enumerate(limits)) + f"{{ {body} }}"


class Headlines(ProjectTest):
    def headlines(self, source):
        self.write("a.c", source)
        costs = {each["name"]: each["cost"] for each in self.check("a.c")["functions"]}
        for cost in costs.values():
            headline = cost["headline"]
            assumes = cost.get("partial", cost)["assumes"]
            self.assertLessEqual(len(headline), 60, headline)
            self.assertEqual("partial" in headline, cost["status"] == "unknown", headline)
            self.assertEqual(bool(re.search("assuming|conditional", headline)),
                             any(each["kind"] != "callee" for each in assumes), headline)
        return {name: cost["headline"] for name, cost in costs.items()}

    def test_a_short_order_stays_as_it_is(self):
        self.assertEqual(self.headlines(COLLATZ + """void log_it(void);
            void down(int n) { while (n != 0) n--; }
            void logs(void) { log_it(); }"""),
                         {"collatz": "O(iterations(line 3)), partial",
                          "down": "O(n), assuming n >= 0", "logs": "O(cost(log_it))"})

    def test_external_calls_are_counted_where_they_stand(self):
        calls = " ".join(f"external_number_{k}();" for k in range(4))
        found = self.headlines("".join(f"void external_number_{k}(void);" for k in range(4)) +
                               f"void beside(int n) {{ {nest('n')} {calls} }}"
                               f"void inside(int n) {{ {nest('n', body=calls)} }}")
        self.assertEqual(found, {"beside": "O(n + cost(4 externals))",
                                 "inside": "O(n * cost(4 externals))"})

    def test_a_short_name_is_never_that_of_something_else(self):
        found = self.headlines(f"""struct s {{ int rows, columns; }};
            #define A a_structure_with_a_very_long_name
            #define B another_structure_with_a_long_name
            void members(struct s *A) {{ {nest("A->rows", "A->columns")} }}
            void twins(struct s *A, struct s *B, int n) {{ {nest("A->rows", "B->rows")} }}
            void hidden(struct s *A, int rows) {{ {nest("A->rows", "A->columns", "rows")} }}""")
        self.assertEqual(found["members"], "O(columns * rows)")
        self.assertEqual(found["twins"], "O(m * k)")
        self.assertEqual(found["hidden"].count("rows"), 1 + found["hidden"].count("->rows"))
        self.assertEqual(found["hidden"].count("*"), 2)

    def test_very_many_terms_keep_their_degree(self):
        names = [f"size_{k}" for k in range(12)]
        loops = "".join(nest(*names[k:k + 2]) for k in range(10)) + nest(*names[-3:])
        found = self.headlines(COLLATZ + f"void f({', '.join('int ' + each for each in names)}) "
                               f"{{ {loops} collatz(size_0); while (size_1 != 0) size_1--; }}")
        self.assertEqual(found["f"], "O(n^3 + cost(collatz)), partial, assuming size_1 >= 0")


class Hovers(ProjectTest):
    def begin(self, text, name="a.c"):
        self.editor = self.start(capabilities=MARKDOWN)
        self.editor.open(name, text)
        self.editor.report()

    def hints(self):
        return self.editor.request("textDocument/inlayHint", {
            **self.editor.document("a.c"),
            "range": {"start": {"line": 0, "character": 0}, "end": {"line": 99, "character": 0}}})

    def test_a_root_cause_is_linked_however_deep_and_a_remedy_is_named(self):
        self.write("b [x](y).c", COLLATZ)
        self.begin(CALLERS)
        hover = self.editor.hover("a.c", "top")
        self.assertRegex(hover, r"- `cost\(middle\)`: .*`x`.* \(\[b \\\[x\\\]\(y\)\.c:3\]"
                                r"\(file:///\S*/b%20%5Bx%5D%28y%29\.c#L3\), in `collatz`\)")
        self.assertIn("What would help: `// summa: iterations EXPR` over the loop.", hover)

    def test_a_loop_up_to_an_unknown_value(self):
        self.begin(CALLERS)
        hint = self.hints()[1]
        self.assertEqual((hint["label"], hint["tooltip"]),
                         ("≤ len iterations", "len: the result of receive_count"))
        hover = self.editor.hover("a.c", "batch")
        self.assertIn("- `len`: the result of `receive_count` ([line 11](", hover)
        self.assertIn("`.summa.json`", hover)
        self.assertNotIn("assuming", hover)

    def test_a_local_is_advised_only_where_it_would_help(self):
        self.begin("""struct v { int len; };
            int reread(struct v *v) {
              int sum = 0;
              v->len = v[v->len].len;
              for (int i = 0; i < v->len; i++) sum ^= i;
              return sum;
            }""")
        self.assertNotIn("into a local", self.editor.hover("a.c", "reread"))
        self.editor.set_text("a.c", """struct v { int len; };
            static void poke(struct v *all, int k) { all[k].len = k * k; }
            int changed(struct v *v, int k) {
              int sum = 0;
              poke(v, k);
              for (int i = 0; i < v->len; i++) sum ^= i;
              return sum;
            }""")
        self.editor.report()
        self.assertIn("into a local", self.editor.hover("a.c", "changed"))

    def test_a_waiting_loop_has_the_cost_of_a_round(self):
        self.begin(RETRY)
        self.assertEqual(self.hints()[0]["label"], "waits on the outside world; a round is O(size)")
        self.assertIn("One round costs `O(size)`", self.editor.hover("a.c", "do "))
        hover = self.editor.hover("a.c", "send_all")
        self.assertIn("`O(size)` in the loop on line 5", hover)
        self.assertNotIn("would help", hover)

    def test_many_unknowns_are_cut_short_and_short_names_are_explained(self):
        self.begin("int next(void);\nvoid many(void) {\n" + "".join(
            f"int limit_{k} = next(); {nest(f'limit_{k}')}\n" for k in range(20)) + "}")
        hover = self.editor.hover("a.c", "many")
        self.assertEqual(hover.count("the result of `next`"), 4)
        self.assertIn("- and 16 more", hover)
        self.assertIn("`n` is the greatest of `limit_0`", hover)
        self.assertNotIn("at most", hover)

    def test_a_loop_does_not_repeat_the_assumptions_of_its_function(self):
        source = ("struct v { int len; };\nvoid tick(void);\n"
                  "void all(struct v *v) { for (int i = 0; i < v->len; i++) tick(); }")
        self.begin(source)
        clause = "`tick` does not change `v->len`"
        self.assertIn(clause, self.editor.hover("a.c", "all"))
        self.assertRegex(self.editor.hover("a.c", "for"), "iterations, on the assumptions of `all`")
        self.write("a.c", source)
        text = self.summa("check", "a.c").stdout
        self.assertEqual(re.findall("assuming .*", text), ["assuming " + clause.replace("`", "")])
        self.assertIn("iterations, on assumptions above", text)


class Trees(ProjectTest):
    def tree(self, name):
        run = self.summa("check", "--function", name)
        self.assertEqual(run.returncode, 0, run.stderr)
        return run.stdout

    def test_it_goes_down_to_the_root_cause_and_opens_a_callee_once(self):
        self.write("a.c", CALLERS)
        self.write("b.c", COLLATZ)
        lines = self.tree("top").splitlines()
        self.assertRegex(lines[0], r"^a.c:4:10: top: O\(n \* cost\(middle\)\), partial")
        self.assertEqual(lines[1:4], [
            "├─ line 6: loop: ≤ max(0, n) iterations",
            "│  └─ line 7: middle: O(cost(collatz)), partial",
            "│     └─ line 3: collatz: O(iterations(line 3)), partial (in b.c)"])
        self.assertRegex(lines[4], "^│        └─ line 3: loop: no bound: .*`x`")
        self.assertEqual(lines[5:7],
                         ["└─ line 8: middle: O(cost(collatz)), partial (see above)", ""])

    def test_a_recursion_is_not_followed_round(self):
        self.write("a.c", """void odd(int n);
            void even(int n) { if (n > 0) odd(n - 1); }
            void odd(int n) { if (n > 0) even(n - 1); }
            void spin(int n) { if (n) spin(n); }""")
        self.assertRegex(self.tree("even"), r"line 2: odd: a recursive call\n.*line 3: even: a rec")
        self.assertRegex(self.tree("spin"), r"spin: a recursive call\n.*unknown `cost\(spin\)`: no")

    def test_a_long_chain_is_cut_short_but_still_names_the_root_cause(self):
        self.write("a.c", COLLATZ + "void f0(int n) { collatz(n); }\n" + "".join(
            f"void f{k + 1}(int n) {{ f{k}(n); }}\n" for k in range(30)))
        tree = self.tree("f30")
        self.assertLess(tree.count("\n"), 20)
        self.assertIn("(line 3, in `collatz`)", tree)

    def test_every_function_of_the_name_is_printed(self):
        self.write("a.c", f"static void work(int n) {{ {nest('n')} }}")
        self.write("b.c", "static void work(void) {}")
        self.assertEqual(re.findall(r"(\w.c):\S* work: (O\S*),", self.tree("work")),
                         [("a.c", "O(n)"), ("b.c", "O(1)")])

    def test_bad_usage(self):
        self.write("a.c", COLLATZ)
        for arguments, words in [
                (["--function", "Coll"], "no function `Coll`; did you mean `collatz`?"),
                (["--function", "other"], "no function `other`\n"),
                (["--function"], "needs a value"),
                (["--function", "collatz", "--brief"], "not both"),
                (["--brief", "--format", "json"], "--brief prints text")]:
            run = self.summa("check", *arguments)
            self.assertEqual(run.returncode, 2, arguments)
            self.assertIn(words, run.stderr)


class Brief(ProjectTest):
    def test_findings_the_dearest_the_causes_and_the_totals(self):
        self.write("a.c", CALLERS)
        self.write("b.c", COLLATZ)
        self.write("c.c", PRELUDE + "void wrong(void) { int n = 1; assert(n); assert(n > 1); }\n"
                   f"// summa: cost O(n^2)\nvoid square(int n) {{ {nest('n', 'n')} }}\n" +
                   "".join(f"void line_{k}(int n) {{ {nest('n')} }}\n" for k in range(12)))
        run = self.summa("check", "--brief")
        self.assertEqual(run.returncode, 1)
        findings, dearest, causes, totals = (each.splitlines() for each in run.stdout.split("\n\n"))
        self.assertEqual(len(findings), 3)
        self.assertIn("refuted: assertion `n > 1`", findings[0])
        self.assertEqual((len(dearest), dearest[1]), (11, "c.c:4:6: square: O(n^2)"))
        self.assertEqual([each.split(",")[0] for each in causes[1:]],
                         ["b.c:3:3: 3 functions: in `collatz`",
                          "a.c:11:13: 1 function: in `batch`"])
        self.assertEqual(totals, ["18 functions: 14 bounded, 4 partial",
                                  "2 assertions: 1 proved, 1 refuted", "1 budget: 1 kept"])
        self.assertEqual(self.summa("check", "--function", "square").returncode, 1)

    def test_a_clean_program_has_only_totals(self):
        self.write("a.c", "void nothing(void) {}")
        self.assertEqual(self.summa("check", "--brief").stdout,
                         "1 function: 1 bounded\n0 assertions\n")


if __name__ == "__main__":
    unittest.main()
