"""`summa check`: its output, its exit status, and bad input."""
import os
import pty
import subprocess
import unittest

from project import PRELUDE, SUMMA, ProjectTest, names_in, verdicts_in, without_stats

COUNT = PRELUDE + """int count(int n) {
  assert(n >= 0);
  int total = 0;
  for (int i = 0; i < n; i++) total += 3;
  assert(total == 3 * n);
  return total;
}
"""
WRONG = PRELUDE + "int wrong(int n) {\n\tint m = n + 1;\n\tassert(m != 8);\n\treturn m;\n}\n"
OPAQUE = PRELUDE + "int opaque(float x) {\n  int whole = x * x;\n  assert(whole != -7);\n" \
    "  return whole;\n}\n"


class Output(ProjectTest):
    def test_json_has_costs_loops_and_verdicts(self):
        self.write("count.c", COUNT)
        report = self.check("count.c", status=0)
        function, = report["functions"]
        self.assertEqual((function["name"], function["file"], function["line"]),
                         ("count", "count.c", 2))
        self.assertEqual(function["cost"]["order"], "O(n)")
        self.assertEqual(function["cost"]["growth"], {"base": 1, "degree": 1, "log": 0})
        self.assertEqual(function["preconditions"], ["n >= 0"])
        self.assertEqual([loop["line"] for loop in function["loops"]], [5])
        self.assertEqual([(each["line"], each["column"], each["verdict"])
                          for each in report["assertions"]],
                         [(3, 3, "precondition"), (6, 3, "proved")])

    def test_a_refutation_shows_its_inputs(self):
        self.write("wrong.c", WRONG)
        assertion, = self.check("wrong.c", status=1)["assertions"]
        self.assertEqual((assertion["verdict"], assertion["inputs"], assertion["method"]),
                         ("refuted", {"n": 7}, "replay"))

    def test_text_reads_like_a_compiler(self):
        self.write("wrong.c", WRONG)
        output = self.summa("check", "wrong.c").stdout
        self.assertIn("wrong.c:2:5: wrong: O(1), at most 1 step\n", output)
        self.assertIn("wrong.c:4:2: error: refuted: assertion `m != 8` fails when `n = 7`\n"
                      "    4 | \tassert(m != 8);\n      | \t^~~~~~~~~~~~~~\n", output)
        self.assertNotIn("\033", output)

    def test_a_terminal_gets_colour_and_a_progress_line_that_is_wiped(self):
        self.write("wrong.c", WRONG)
        ours, theirs = pty.openpty()
        self.addCleanup(os.close, ours)
        self.addCleanup(os.close, theirs)
        subprocess.run([SUMMA, "check"], cwd=self.root, stdout=theirs, stderr=theirs, check=False,
                       env={**self.environment, "TERM": "xterm", "NO_COLOR": ""})
        output = b""
        while b"1 assertion:" not in output:
            output += os.read(ours, 1 << 16)
        self.assertTrue(output.startswith(b"\rparsing: 0 of 1 files"), output)
        self.assertIn(b"\r\033[K", output)
        self.assertIn(b"\033[1;31merror: ", output)

    def test_source_text_cannot_steer_the_terminal(self):
        self.write("wrong.c", WRONG.replace("8);", "8); // \033[2J"))
        self.assertIn("// ?[2J", self.summa("check").stdout)

    def test_unknown_has_a_reason_and_fails_only_on_request(self):
        self.write("opaque.c", OPAQUE)
        assertion, = self.check(status=0)["assertions"]
        self.assertEqual(assertion["verdict"], "unknown")
        self.assertIn(f"line {assertion['blame']['line']}", assertion["reason"])
        self.check("--fail-on", "unknown", status=1)

    def test_the_report_does_not_depend_on_jobs_order_or_cache(self):
        for name, text in (("a.c", COUNT), ("b.c", WRONG), ("c.c", OPAQUE)):
            self.write(name, text)
        reports = [self.check("--no-cache", "--jobs", "1", "a.c", "b.c", "c.c"),
                   self.check("--jobs=3", "c.c", "b.c", "a.c"), self.check()]
        for report in reports[1:]:
            self.assertEqual(without_stats(report), without_stats(reports[0]))

    def test_a_method_can_be_disabled(self):
        self.write("wrong.c", WRONG)
        self.assertEqual(verdicts_in(self.check("--disable", "replay,running")), ["unknown"])

    def test_disabling_unrolling_is_accepted_and_does_nothing(self):
        self.write("wrong.c", WRONG)
        self.write(".summa.json", '{"disable": ["unrolling"]}')
        self.assertEqual(verdicts_in(self.check("--disable", "unrolling", status=1)), ["refuted"])


class BadInput(ProjectTest):
    def expect_trouble(self, arguments, *words):
        run = self.summa(*arguments)
        self.assertEqual(run.returncode, 2, arguments)
        for word in words:
            self.assertIn(word, run.stderr)

    def test_usage(self):
        self.expect_trouble([], "no command")
        self.expect_trouble(["chek"], "'chek'")
        self.expect_trouble(["check", "--fast"], "'--fast'")
        self.expect_trouble(["check", "-DX"], "go after --")
        self.expect_trouble(["check", "--jobs", "0"], "--jobs", "'0'")
        self.expect_trouble(["check", "--jobs"], "needs a value")
        self.expect_trouble(["check", "--format", "xml"], "'xml'")
        self.expect_trouble(["check", "--disable", "magic"], "'magic'", "replay")
        self.expect_trouble(["lsp", "--entry", "main"], "not an option of 'summa lsp'")
        self.expect_trouble(["cache"], "stats or clear")
        self.assertIn("summa check", self.summa("check", "--help").stdout)
        self.assertRegex(self.summa("--version").stdout, r"^summa \d+\.\d+")

    def test_files_that_cannot_be_read(self):
        (self.root / "empty").mkdir()
        os.mkfifo(self.root / "pipe.c")
        self.write("binary.c", b"\x7fELF\x02\x01\x00\x00" * 9)
        self.write("wide.c", COUNT.encode("utf-16"))
        with open(self.root / "huge.c", "wb") as huge:
            huge.truncate(33 << 20)
        self.expect_trouble(["check", "absent.c"], "absent.c: error:", "No such file")
        self.expect_trouble(["check", "empty"], "empty: error:", "no C files")
        self.expect_trouble(["check", "pipe.c"], "not a regular file")
        self.expect_trouble(["check", "binary.c"], "binary.c: error:", "binary file")
        self.expect_trouble(["check", "wide.c"], "UTF-16")
        self.expect_trouble(["check", "huge.c"], "limit of 32 MB")

    def test_a_path_of_very_many_parts(self):
        self.expect_trouble(["check", "x" + "/" * 4000 + "a.c"], "No such file")
        self.expect_trouble(["check", "/x" * 50000, "--cache", "/x" * 50000], "too long")

    def test_output_that_cannot_be_written_is_trouble_unless_the_reader_has_left(self):
        self.write("a.c", COUNT)
        reader, writer = os.pipe()
        os.close(reader)
        for sink, status, words in (("/dev/full", 2, "No space left"), (writer, 0, "")):
            with open(sink, "wb") as output:
                run = subprocess.run([SUMMA, "check", "--", "-w"], cwd=self.root, stdout=output,
                                     stderr=subprocess.PIPE, env=self.environment, check=False)
            self.assertEqual((run.returncode, bool(run.stderr)), (status, bool(words)))
            self.assertIn(words.encode(), run.stderr)

    def test_a_missing_header_is_named(self):
        self.write("a.c", '#include "absent.h"\nint f(void) { return 1; }\n')
        self.expect_trouble(["check"], "a.c:1:10: error:", "absent.h")

    def test_flags_that_clang_rejects_are_named(self):
        self.write("count.c", COUNT)
        problem, = self.check("count.c", "--", "-std=c98", status=2)["problems"]
        self.assertIn("-std=c98", problem["message"])

    def test_deep_nesting_is_refused(self):
        self.write("a.c", "int f(int x) { return " + "(" * 5000 + "x" + ")" * 5000 + "; }\n")
        self.expect_trouble(["check"], "nesting")

    def test_the_rest_is_still_reported(self):
        self.write("a.c", COUNT + "int broken(int x) { assert(x == x); return x + ; }\n")
        report = self.check("a.c", "absent.c", status=2)
        self.assertEqual(names_in(report), ["count"])
        self.assertEqual(verdicts_in(report), ["precondition", "proved"])
        self.assertEqual([(each["file"], each["line"]) for each in report["problems"]],
                         [("a.c", 9), ("absent.c", 0)])

    def test_a_missing_entry_proves_nothing(self):
        self.write("wrong.c", WRONG)
        report = self.check("--entry", "main", status=2)
        self.assertIn("'main'", report["problems"][0]["message"])
        self.assertEqual(report["assertions"], [])

    def test_line_endings_and_encodings_change_nothing(self):
        self.write("a.c", COUNT)
        expected = without_stats(self.check())
        for text in (COUNT.replace("\n", "\r\n").encode(), COUNT.replace("\n", "\r").encode(),
                     COUNT.encode("utf-8-sig"), (COUNT + "// caf\xe9\n").encode("latin-1")):
            self.write("a.c", text)
            self.assertEqual(without_stats(self.check()), expected)

    def test_a_name_that_is_not_utf8_still_gives_json(self):
        self.write(os.fsdecode(b"caf\xe9.c"), COUNT)
        self.assertEqual(self.check()["functions"][0]["file"], "caf\xe9.c")


if __name__ == "__main__":
    unittest.main()
