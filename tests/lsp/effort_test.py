"""What a function may spend and use is its own, and the `effort` setting scales it."""
import unittest

from project import PRELUDE, ProjectTest

# It names `other`, which calls it, so the two are one component with no recursion.
HALVINGS = PRELUDE + """int other(int n);
int (*hook)(int);
int halvings(int n) {
  hook = other;
  int k = 0;
  for (; n > 1; n /= 2) k++;
  return k;
}
"""
EASY = "int other(int n) { return halvings(n) < 0; }\n"
HARD = """int other(int n) {
  halvings(n);
  int power = 1;
  for (int i = 0; i < n; i++) power *= 2;
  assert(power * n != 24);
  return 0;
}
"""


class Effort(ProjectTest):
    def halvings(self, source):
        self.write("main.c", source)
        report = self.check("main.c")
        self.assertEqual(report["stats"]["components"], 1)
        return next(each for each in report["functions"] if each["name"] == "halvings")

    def test_a_member_does_not_get_the_methods_of_another(self):
        beside_easy = self.halvings(HALVINGS + EASY)
        self.assertIn("return == log2(n)", beside_easy["summary"])
        self.assertEqual(beside_easy, self.halvings(HALVINGS + HARD))

    def test_the_setting_reaches_from_little_to_much(self):
        for effort, is_found in ((1, False), (10000, True)):
            self.write(".summa.json", {"effort": effort})
            summary = self.halvings(HALVINGS + EASY)["summary"]
            self.assertEqual("return == log2(n)" in summary, is_found, summary)


if __name__ == "__main__":
    unittest.main()
