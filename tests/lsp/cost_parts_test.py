"""What the report says of the parts of a cost, and of a recursion's depth."""
import unittest

from project import ProjectTest


class Parts(ProjectTest):
    def function(self, source):
        self.write("a.c", source)
        return self.check("a.c")["functions"][0]

    def test_a_loop_that_is_entered_at_the_side_runs_once_more_for_each_entry(self):
        function = self.function("""void rounds(int n) {
              for (int i = 0; i < n; i++) {
                int j = 0;
                if (i % 2) goto inside;
                for (; j < 0; j++) inside: continue;
              }
            }""")
        orders = {part["line"]: part["order"] for part in function["cost"]["parts"]}
        self.assertEqual(orders, {2: "O(n)", 5: "O(n)"})

    def test_a_depth_rests_on_no_premise_on_values(self):
        function = self.function("""volatile int pending;
            void descend(int n) {
              int count = pending;
              for (int i = 0; i != count; i++) continue;
              if (n > 0) descend(n - 1);
            }""")
        self.assertEqual([each["kind"] for each in function["cost"]["partial"]["assumes"]],
                         ["value"])
        self.assertEqual(function["recursion"]["depth"], "max(0, n) + 1")
        self.assertEqual(function["recursion"]["assumes"], [])


if __name__ == "__main__":
    unittest.main()
