"""Exactly which functions each kind of edit has analysed again."""
import unittest

from project import PRELUDE, ProjectTest

LEAF = "int leaf(int x) { return x + 1; }\n"
MIDDLE = "int middle(int x) { return leaf(x); }\n"
TOP = "void top(void) { int r = middle(1); assert(r == 2); }\n"
APART = "int apart(int x) { return x; }\n"
HEAD = PRELUDE + "int leaf(int), middle(int), apart(int);\n"
ALL = ["leaf", "middle", "top", "apart"]


class Incremental(ProjectTest):
    def setUp(self):
        super().setUp()
        self.write("a.c", HEAD + LEAF + MIDDLE + TOP + APART)

    def begin(self, *arguments, **settings):
        self.editor = self.start(*arguments, **settings)
        self.editor.open("a.c")
        return self.editor.analyzed("a.c")["analyzed"]

    def edit(self, old, new, name="a.c"):
        self.editor.replace(name, old, new)
        self.editor.save(name)
        return self.editor.analyzed(name)["analyzed"]

    def test_a_comment_or_a_move_analyses_nothing_even_with_no_cache(self):
        self.assertEqual(self.begin("--no-cache"), ALL)
        self.assertEqual(self.edit("int r", "// a note\n\nint r"), [])
        diagnostic, = self.editor.diagnostics[self.editor.uri("a.c")]
        self.assertEqual(diagnostic["range"]["start"]["line"], 6)
        self.editor.set_text("a.c", HEAD + APART + TOP + MIDDLE + LEAF)
        self.assertEqual(self.editor.analyzed("a.c"),
                         {"uri": self.editor.uri("a.c"), "version": 3, "analyzed": [], "reused": 4})

    def test_a_restart_neither_analyses_nor_parses(self):
        self.begin()
        self.editor.shut_down()
        self.assertEqual(self.begin(), [])
        self.assertEqual(self.editor.report()["stats"]["parsed"], 0)

    def test_an_edit_analyses_callers_only_if_the_summary_changed(self):
        self.begin()
        self.assertEqual(self.edit("return x;", "return -x;"), ["apart"])
        self.assertEqual(self.edit("return x + 1;", "int y = 1 + x; return y;"), ["leaf"])
        self.assertEqual(self.edit("1 + x", "2 + x"), ["leaf", "middle", "top"])
        self.assertEqual(self.editor.verdicts("a.c"), ["refuted"])
        self.assertEqual(self.edit("2 + x", "1 + x"), [])

    def test_a_change_of_cost_alone_analyses_no_caller(self):
        self.write("a.c", "void work(int n) { /* body */ }\n"
                          "void rows(int n) { for (int i = 0; i < n; i++) work(i); }\n"
                          "void two(int n) { if (n > 1) { two(n / 2); two(n / 2); work(n); } }\n"
                          "void top(int k) { rows(k); }\n")

        def orders():
            costs = [each["cost"] for each in self.editor.report()["functions"]]
            return [cost.get("partial", cost)["order"] for cost in costs]

        self.begin("--no-cache")
        self.assertEqual(orders(), ["O(1)", "O(n)", "O(n)", "O(k)"])
        self.assertEqual(self.edit("/* body */", "for (int j = 0; j < n; j++) /**/;"), ["work"])
        self.assertEqual(orders(), ["O(n)", "O(n^2)", "O(n log n)", "O(k^2)"])
        self.assertEqual(self.edit("/**/", "for (unsigned x = j; x > 1;) x = x * x + 1"), ["work"])
        self.assertEqual(orders()[1:], ["O(n * cost(work))", "O(n * cost(work))", "O(cost(rows))"])

    def test_assumptions_are_chosen_anew_when_a_callee_comes_to_need_them(self):
        self.write("a.c", "struct bag { int size; };\nvoid notify(void);\n"
                          "void work(int n) { /* body */ }\n"
                          "void top(struct bag *b) { if (b->size) notify(); work(b->size); }\n")
        self.begin()
        self.edit("/* body */", "for (int j = 0; j < n; j++);")
        cost = self.editor.report()["functions"][1]["cost"]
        self.assertEqual(cost["order"], "O(b->size + cost(notify))")
        self.assertEqual(self.edit("j < n;", "j < 2 * n;"), ["work"])

    def test_a_change_stops_at_the_first_summary_that_stays(self):
        self.write("a.c", HEAD + LEAF + MIDDLE.replace("return leaf(x)", "leaf(0); return 2") + TOP)
        self.begin()
        self.assertEqual(self.edit("x + 1", "x + 7"), ["leaf", "middle"])

    def test_components_merge_and_split(self):
        self.begin("--no-cache")
        self.assertEqual(self.editor.report()["stats"]["components"], 4)
        self.assertEqual(self.edit("x + 1;", "x > 9 ? middle(x - 1) : x + 1;"),
                         ["leaf", "middle", "top"])
        self.assertEqual(self.editor.report()["stats"]["components"], 3)
        self.assertEqual(self.edit("return leaf(x);", "int y = leaf(x); return y;"),
                         ["leaf", "middle"])
        self.assertEqual(self.edit("int y = leaf(x); return y;", "return x + 1;"),
                         ["leaf", "middle", "top"])
        self.assertEqual(self.editor.report()["stats"]["components"], 4)
        self.assertEqual(self.edit("x > 9", "x > 8"), ["leaf"])

    def test_a_macro_in_a_header_analyses_its_users(self):
        self.write("step.h", "#define STEP 1\n#define UNUSED 1\n")
        self.write("a.c", '#include "step.h"\n' + HEAD + LEAF + APART.replace("x;", "STEP;"))
        self.begin()
        self.editor.open("step.h")
        self.edit("UNUSED 1", "UNUSED 2", "step.h")
        self.edit("STEP 1", "STEP 2", "step.h")
        self.assertEqual(self.editor.analyzed("a.c")["analyzed"], ["apart"])

    def test_callers_in_other_files_get_new_diagnostics(self):
        self.write("a.c", HEAD + LEAF)
        self.write("open.c", HEAD + MIDDLE + APART)
        self.write("closed.c", HEAD + TOP)
        self.begin()
        self.editor.open("open.c")
        self.editor.analyzed("open.c")
        self.assertEqual(self.edit("x + 1", "x + 2"), ["leaf"])
        self.assertEqual(self.editor.analyzed("open.c")["analyzed"], ["middle"])
        self.editor.await_verdicts("closed.c", "refuted")
        self.edit("x + 2", "x + 1")
        self.editor.await_verdicts("closed.c", "proved")

    def test_a_verdict_on_a_call_goes_with_the_precondition(self):
        self.write("a.c", PRELUDE + "void take(int x) { assert(x > 0); }\n")
        self.write("b.c", "void take(int);\nvoid give(void) { take(0); }\n")
        self.begin(capabilities={"textDocument": {"publishDiagnostics": {
            "relatedInformation": True}}})
        self.edit("void take", "\n\nvoid take")
        self.editor.report()
        related, = self.editor.diagnostics[self.editor.uri("b.c")][0]["relatedInformation"]
        self.assertEqual(related["location"]["range"]["start"]["line"], 3)
        self.edit("assert(x > 0);", "")
        self.editor.await_verdicts("b.c")

    def test_a_refutation_does_not_outlive_the_body_that_it_ran(self):
        # No summary tells the two tables apart, and `hooked` gets there only through a global.
        self.write("a.c", "int pick(int x) { int t[2]; t[x & 1] = 5; return t[x % 2]; }\n")
        self.write("b.c", PRELUDE + "int pick(int);\nstatic int (*const hook[])(int) = {pick};\n"
                   "void direct(void) { int r = pick(1); assert(r != 5); }\n"
                   "void hooked(void) { int r = hook[0](1); assert(r != 5); }\n")
        self.begin()
        self.editor.await_verdicts("b.c", "refuted", "refuted")
        self.edit("= 5", "= 6")
        self.editor.report()
        self.assertNotIn("refuted", self.editor.verdicts("b.c"))

    def test_typing_waits_and_a_save_does_not(self):
        self.begin(debounceMilliseconds=600000)
        parsed = self.editor.report()["stats"]["parsed"]
        start = len(self.editor.log)
        for step in range(1, 6):
            self.editor.replace("a.c", f"x + {step}", f"x + {step + 1}")
            self.assertIn("stale", self.editor.hover("a.c", "leaf(int x)"))
        self.editor.save("a.c")
        self.editor.analyzed("a.c")
        published = self.editor.sent("textDocument/publishDiagnostics", start)
        self.assertEqual({each["version"] for each in published}, {6})
        self.assertEqual(self.editor.report()["stats"]["parsed"], parsed + 1)

    def test_diagnostics_belong_to_the_version_that_they_name(self):
        self.begin()
        for _ in range(30):
            self.editor.replace("a.c", "void top", "\nvoid top")
            self.editor.hover("a.c", "top")
        self.editor.analyzed("a.c")
        for published in self.editor.sent("textDocument/publishDiagnostics"):
            for diagnostic in published["diagnostics"]:
                self.assertEqual(diagnostic["range"]["start"]["line"],
                                 3 + published.get("version", 1))

    def test_a_function_that_does_not_compile_loses_its_marks_and_is_stale(self):
        self.begin()
        self.assertEqual(self.edit("middle(1);", "middle(1 +);"), [])
        self.assertEqual(self.editor.verdicts("a.c"), [])
        self.assertRegex(self.editor.hover("a.c", "top"), r"(?s)O\(1\).*stale.*does not compile")
        self.assertNotIn("stale", self.editor.hover("a.c", "leaf(int x)"))
        self.assertEqual(self.edit("1 +)", "1)"), [])
        self.assertEqual(self.editor.verdicts("a.c"), ["proved"])
        self.assertNotIn("stale", self.editor.hover("a.c", "top"))

    def test_a_function_that_an_open_brace_swallows_is_stale(self):
        self.begin()
        self.edit("int r", "{ int r")
        self.assertRegex(self.editor.hover("a.c", "apart(int x)"), r"(?s)O\(1\).*stale")


if __name__ == "__main__":
    unittest.main()
