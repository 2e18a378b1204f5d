"""What a hover says, and where."""
import unittest

from project import PRELUDE, ProjectTest

SOURCE = PRELUDE + """int elsewhere(int n), undefined(int n);
int doubled(int n) {
  assert(n >= 0);
  int sum = 0, spare = 1;
  for (int i = 0; i < n; i++) {
    sum += 2; // sum grows
    spare = undefined(spare);
  }
  assert(sum == 2 * n);
  return sum;
}
int caller(void) { doubled(-1); return elsewhere(3); }
"""
MARKDOWN = {"textDocument": {"hover": {"contentFormat": ["markdown", "plaintext"]}}}


class Hover(ProjectTest):
    def begin(self, text=SOURCE, **options):
        self.write("b.c", "int elsewhere(int n) { return n - 5; }")
        self.editor = self.start(debounceMilliseconds=600000, **options)
        self.editor.open("a.c", text)
        self.editor.report()

    def hover(self, needle, skip=0):
        return self.editor.hover("a.c", needle, skip)

    def test_each_kind_of_place(self):
        self.begin()
        for words in ("O(n", "at most", "n >= 0", "return == 2*n"):
            self.assertIn(words, self.hover("doubled"))
        self.assertRegex(self.hover("doubled(-1)"), r"(?s)O\(n.*refuted: precondition n >= 0")
        self.assertIn("return == n - 5", self.hover("elsewhere(3)"))
        self.assertRegex(self.hover("for"), r"(?s)at most .*n.* iterations.*sum == 2\*i")
        self.assertRegex(self.hover("assert(sum"), "^proved")
        self.assertRegex(self.hover("assert(n"), "^precondition")
        self.assertIn("sum == 2*i", self.hover("sum += 2", 1))
        self.assertNotIn("i <= n", self.hover("sum += 2"))
        for nothing in ("int sum", "sum grows", "spare = und", "return sum", "undefined(spare"):
            self.assertIsNone(self.hover(nothing), nothing)

    def test_a_recursive_function_has_its_recurrence_and_depth(self):
        self.begin("""void sort(int n) {
          if (n < 2) return;
          sort(n / 2), sort(n - n / 2);
          for (int i = 0; i < n; i++) {}
        }
        void spin(int n) { if (n) spin(n); }
        void plain(void) { sort(3); }""")
        for words in ("O(n log n)", "T(n) = 2 T(n/2) + O(n)", "Recursion depth: at most log2("):
            self.assertIn(words, self.hover("sort"))
        self.assertIn("Recursion depth: no bound", self.hover("spin"))
        self.assertNotIn("Recursion", self.hover("plain"))

    def test_it_follows_edits_and_marks_only_what_changed(self):
        self.begin()
        self.editor.replace("a.c", "int doubled", "// a note\n\nint doubled")
        self.assertNotIn("stale", self.hover("doubled") + self.hover("for"))
        self.editor.replace("a.c", "sum += 2", "sum += 22")
        for needle in ("doubled", "for", "assert(sum", "doubled(-1)"):
            self.assertIn("stale", self.hover(needle), needle)
        self.assertNotIn("stale", self.hover("caller"))
        self.editor.set_text("a.c", "// all new\n" + SOURCE + "// to the end\n")
        self.assertRegex(self.hover("doubled"), r"(?s)O\(n.*stale")
        self.editor.report()
        self.assertNotIn("stale", self.hover("doubled"))

    def test_markdown_only_for_a_client_that_reads_it(self):
        where = {"line": 2, "character": 6}
        self.begin()
        plain = self.editor.hover_at("a.c", where)
        self.assertEqual(plain["contents"]["kind"], "plaintext")
        self.assertNotIn("`", plain["contents"]["value"])
        self.assertEqual([plain["range"][end]["character"] for end in ("start", "end")], [4, 11])
        self.begin(capabilities=MARKDOWN)
        self.assertIn("`return == 2*n`", self.editor.hover_at("a.c", where)["contents"]["value"])

    def test_source_text_stays_text(self):
        condition = 'n > (int)sizeof("`<b>[a](b)` ``")'
        self.begin(PRELUDE + f"void f(int n) {{ assert({condition}); }}", capabilities=MARKDOWN)
        self.assertIn(f"``` {condition} ```", self.hover("f(int"))
        self.assertIn(r"\<b\>\[a\](b)", self.hover("assert(n"))


if __name__ == "__main__":
    unittest.main()
