"""Code lenses, inlay hints, related locations, the parts of a cost, and code actions."""
import unittest

from client import position_in
from project import PRELUDE, ProjectTest

CAPABILITIES = {"textDocument": {"publishDiagnostics": {"relatedInformation": True}},
                "workspace": {"codeLens": {"refreshSupport": True},
                              "inlayHint": {"refreshSupport": True}}}
COUNT = """int count(int n) {
  int total = 0;
  for (int i = 0; i < n; i++) total++;
  return total;
}
"""


def edited(text, edits):
    def offset(position):
        lines = text.splitlines(keepends=True)
        return len("".join(lines[:position["line"]])) + position["character"]

    result = text
    for edit in sorted(edits, key=lambda each: offset(each["range"]["start"]))[::-1]:
        begin, end = offset(edit["range"]["start"]), offset(edit["range"]["end"])
        result = result[:begin] + edit["newText"] + result[end:]
    return result


class AnnotationsTest(ProjectTest):
    def open(self, text, **settings):
        self.write("a.c", text)
        self.editor = self.start(capabilities=CAPABILITIES, **settings)
        self.editor.open("a.c")
        self.editor.analyzed("a.c")

    def retype(self, text):
        self.editor.set_text("a.c", text)
        return self.editor.analyzed("a.c")

    def ask(self, method, **params):
        return self.editor.request(f"textDocument/{method}",
                                   {**self.editor.document("a.c"), **params})

    def lenses(self):
        return [(each["range"]["start"]["line"], each["command"]["title"])
                for each in self.ask("codeLens")]

    def hints(self, first=0, last=999):
        return self.ask("inlayHint", range={"start": {"line": first, "character": 0},
                                            "end": {"line": last, "character": 999}})

    def actions(self, needle, **context):
        """By title, the text that each would leave."""
        text = self.editor.texts["a.c"]
        at = position_in(text, needle)
        return {each["title"]: edited(text, each["edit"]["changes"][self.editor.uri("a.c")])
                for each in self.ask("codeAction", range={"start": at, "end": at},
                                     context={"diagnostics": [], **context})}

    def related(self, code):
        [found] = [each for each in self.editor.diagnostics[self.editor.uri("a.c")]
                   if each["code"] == code]
        return [(each["location"]["range"]["start"]["line"], each["message"])
                for each in found["relatedInformation"]]

    def test_lenses_give_the_order_and_say_what_it_lacks(self):
        self.open(COUNT + "void down(int n) { while (n != 0) n--; }\nvoid spin(void) { for (;;); }")
        lenses = self.lenses()
        self.assertEqual(lenses[:2], [(0, "O(n)"), (5, "O(n), assuming n >= 0")])
        self.assertEqual(lenses[2][1], "O(iterations(line 7)), partial")
        self.assertTrue(self.editor.sent("workspace/codeLens/refresh"))
        self.assertTrue(self.editor.sent("workspace/inlayHint/refresh"))

    def test_hints_stand_at_the_end_of_the_loops_line(self):
        self.open(COUNT + "void spin(void) { for (;;); }\n")
        bounded, endless = self.hints()
        self.assertEqual((bounded["position"], bounded["label"]),
                         ({"line": 2, "character": 38}, "≤ max(0, n) iterations"))
        self.assertEqual((endless["label"], "tooltip" in endless), ("no bound", True))
        self.assertEqual(self.hints(3), [endless])

    def test_an_edit_moves_them_and_marks_them_stale_and_stops_actions(self):
        self.open(COUNT, debounceMilliseconds=600000)
        self.editor.replace("a.c", "int count", "\nint count")
        self.assertEqual(self.lenses(), [(1, "O(n)")])
        self.editor.replace("a.c", "i < n", "i < 9")
        self.assertEqual(self.lenses(), [(1, "O(n) (stale)")])
        self.assertTrue(self.hints()[0]["label"].endswith("(stale)"))
        self.assertEqual(self.actions("for"), {})
        self.editor.save("a.c")
        self.editor.analyzed("a.c")
        self.assertEqual(self.lenses(), [(1, "O(1)")])

    def test_bad_requests_get_errors_and_unknown_documents_nothing(self):
        self.open(COUNT)
        for method in ("codeLens", "inlayHint", "codeAction"):
            response = self.editor.response(self.editor.ask(f"textDocument/{method}", {}))
            self.assertEqual(response["error"]["code"], -32602)
        self.assertEqual(self.editor.request("textDocument/codeLens", self.editor.document("b.c")),
                         [])

    def test_a_hover_breaks_the_cost_down(self):
        self.open(COUNT + """void work(int rows, int cols) {
  for (int i = 0; i < 3; i++) count(5);
  for (int i = 0; i < rows; i++)
    count(cols);
}
void stack(int n) {
  for (int i = 0, height = 0; i < n; i++, height++)
    while (height > 0 && (i & height)) height--;
}
""")
        self.assertIn("Where the steps go:\n- O(rows * cols) in calls of count on line 9\n"
                      "- O(rows) iterations of the loop on line 8",
                      self.editor.hover("a.c", "work"))
        self.assertIn("O(n) iterations of the loops on lines 12, 13",
                      self.editor.hover("a.c", "stack"))
        self.assertNotIn("Where", self.editor.hover("a.c", "count"))

    def test_related_locations_lead_to_the_failing_call(self):
        self.open(PRELUDE + "void half(int n) { assert(n > 0); }\n"
                  "void user(void) {\n  half(0);\n}\n")
        self.assertEqual(self.related("refuted"), [(1, "the precondition")])
        self.assertEqual(self.related("precondition"), [(3, "this call fails it")])
        self.retype(PRELUDE + "static void half(int n) { n++; assert(n > 0); }\n"
                    "void user(void) {\n  half(-1);\n}\n")
        self.assertEqual(self.related("refuted"),
                         [(2, "the failing run starts here"), (3, "`user` calls `half` here")])

    def test_the_order_becomes_a_budget_that_holds(self):
        self.open("// Words.\nstatic\n" + COUNT)
        text = self.actions("count")["Add the cost budget O(n)"]
        self.assertEqual(text, "// Words.\n// summa: cost O(n)\nstatic\n" + COUNT)
        self.assertEqual(self.retype(text)["analyzed"], [])
        self.assertEqual((self.editor.verdicts("a.c"), self.actions("count")),
                         (["budget-holds"], {}))
        self.assertEqual(self.editor.hover("a.c", "cost"), "budget O(n) holds: count costs O(n)")
        self.retype("/* summa: cost O(1), we hope */\n" + COUNT)
        self.assertEqual(self.actions("summa", only=["quickfix"]), {
            "Change the cost budget to O(n)": "/* summa: cost O(n), we hope */\n" + COUNT})
        self.assertEqual(self.actions("summa", only=["source"]), {})

    def test_an_invariant_becomes_an_assertion_with_braces_and_a_header(self):
        self.open(("#include <stddef.h>\n" + COUNT).replace("\n", "\r\n"))
        text = self.actions("for")["Assert the invariant total == i"]
        self.assertEqual(text.replace("\r\n", "|"),
                         "#include <stddef.h>|#include <assert.h>|int count(int n) {|"
                         "  int total = 0;|  for (int i = 0; i < n; i++) {|    assert(total == i);|"
                         "    total++;|  }|  return total;|}|")
        self.retype(text)
        self.assertNotIn("Assert the invariant total == i", self.actions("for"))

    def asserted(self, body):
        """The conditions that are offered at the last loop. Each must then be proved."""
        source = (PRELUDE + "struct v { int len; }; int next(void);\n"
                  f"void f(int n, unsigned u, long l, struct v *v) {{\n{body}\n}}\n")
        self.retype(source)
        last_line = source.rindex("\n", 0, max(source.rfind(each) for each in ("for", "do", "while")
                                               if each != "while" or "do" not in source))
        conditions = []
        for text in self.actions(source[last_line + 1:]).values():
            self.retype(text)
            self.assertEqual(self.editor.verdicts("a.c"), ["proved"], text)
            conditions.append(text[text.rindex("assert(") + 7:].partition(");")[0])
        return conditions

    def test_inserted_assertions_are_plain_c_and_are_proved(self):
        self.open("")
        for body, condition in [
                ("for (int i = 0, s = 0; i < n; i++) { s += i; }", "(long long)i * i"),
                ("for (int i = 0; i < n; i++) // remark\n  next(); // more", " ? "),
                ("int i = 0, j = 0;\ndo { i++; j += 2; } while (i < n);", "2LL * i"),
                ("int k = 0;\nfor (unsigned i = 0; i < u; i++) k++;", "(long long)i"),
                ("if (v->len < 0) return;\nfor (int i = 0; i < v->len; i++);", "i <= v->len"),
                ("for (int i = 0; i < n; i++) next();\nfor (int i = 0; i < n; i++) {}", "i >= 0")]:
            with self.subTest(body):
                self.assertIn(condition, " ".join(self.asserted(body)))

    def test_no_assertion_is_offered_that_would_mean_something_else(self):
        self.open("")
        for body, absent in [
                ("for (long i = 0, s = 0; i < l; i++) s += i;", "*"),  # it may overflow
                ("for (int i = 0, p = 1; i < n; i++) p *= 2;", "^"),
                ("int k = 0;\nwhile (n > 0) { n--; k++; }", "old"),
                ("int i = 0, j = 0;\nwhile (i++ < n) j++;", "i"),  # the test changes it
                ("int i = 0, j = 0;\nwhile ((i += 1) < n) j++;", "i"),
                ("int k = n;\n{ int n = next();\nfor (int i = 0; i < k; i++) u += n; }", "n"),
                ("struct v *w = v; v++;\nfor (int i = 0; i < w->len; i++);", "v->")]:
            with self.subTest(body):
                self.assertNotIn(absent, " ".join(self.asserted(body)).replace("long", ""))


if __name__ == "__main__":
    unittest.main()
