"""What was released keeps working: flags, settings, budgets, baselines, JSON keys and LSP methods.

released/*.json are what the first release, commit 8ffb74f, wrote for released/project. They are
never written anew. Today's output may have more keys, and any text in it may be reworded.
"""
import json
import shutil
import unittest
from pathlib import Path

from client import position_in
from project import ProjectTest, names_in, verdicts_in

RELEASED = Path(__file__).resolve().parent / "released"
METHODS = ("direct context guards recurrences inequations linearization wedges matrices geometric"
           " polynomials congruences phases paths partitions tensor heights widening cases sizes"
           " horn ranking amortization replay running unrolling").split()
REPEATED = "-DAGAIN=for (int time = 0; time < times; time++)"
LATER_VERSIONS = {"grew": REPEATED, "lost": "-DAGAIN=for (;;)",
                  "changed": "-DAGAIN=outside();"}
CAPABILITIES = {
    "general": {"positionEncodings": ["utf-8"]},
    "window": {"workDoneProgress": True},
    "workspace": {"configuration": True, "codeLens": {"refreshSupport": True},
                  "inlayHint": {"refreshSupport": True}},
    "textDocument": {"hover": {"contentFormat": ["markdown"]},
                     "publishDiagnostics": {"relatedInformation": True}}}


def recorded(name):
    return json.loads((RELEASED / name).read_text())


def shape_of(value, path=""):
    """Each path of keys, with the type that stands there. Nulls and URIs as keys do not count."""
    if isinstance(value, dict):
        inner = [shape_of(each, f"{path}/{'URI' if '://' in key else key}")
                 for key, each in value.items()]
    else:
        inner = [shape_of(each, path + "[]") for each in value] if isinstance(value, list) else []
    kind = "int" if isinstance(value, float) else type(value).__name__
    return {path, path if value is None else f"{path}: {kind}"}.union(*inner)


def values_of(items, *keys):
    return [[each.get(key) for key in keys] for each in items]


class Released(ProjectTest):
    def setUp(self):
        super().setUp()
        shutil.copytree(RELEASED / "project", self.root, dirs_exist_ok=True)
        shutil.copy(RELEASED / "baseline.json", self.root)

    def assert_keeps(self, old, new):
        self.assertEqual([each for each in old if each not in new], [])

    def assert_keeps_shape(self, old, new):
        self.assert_keeps(sorted(shape_of(old)), shape_of(new))

    def report_of_everything(self, form):
        run = self.summa("check", "src", "vendor/broken.c", "--baseline", "baseline.json",
                         "--format", form, "--", REPEATED)
        self.assertEqual(run.returncode, 2, run.stderr)
        return json.loads(run.stdout)

    def session(self):
        """Uses every method, and gives the server's answers and its own messages, by method."""
        name, seen = "src/checks.c", {}
        editor = self.launch("--stdio", "--jobs", "1", "--cache", str(self.top / "other"))
        seen["initialize"] = editor.initialize(self.root, CAPABILITIES)
        editor.open(name)
        editor.analyzed(name)
        editor.report()
        place = position_in(editor.texts[name], "count(int")
        loop = position_in(editor.texts[name], "for (int i")
        for method, params in {
                "hover": {"position": place}, "codeLens": {},
                "inlayHint": {"range": {"start": place, "end": {"line": 99, "character": 0}}},
                "codeAction": {"range": {"start": loop, "end": loop},
                               "context": {"diagnostics": []}}}.items():
            seen[method] = editor.request(f"textDocument/{method}",
                                          {**editor.document(name), **params})
        seen["diagnostics"] = editor.diagnostics[editor.uri(name)]
        seen["budget diagnostics"] = editor.diagnostics[editor.uri("src/budgets.c")]
        editor.replace(name, "== 7", "== 8")
        editor.save(name)
        seen["summa/analyzed"] = editor.analyzed(name)
        self.assertEqual(editor.verdicts(name)[0], "refuted")
        editor.close(name)
        self.assertEqual(verdicts_in(editor.report())[0], "refuted")
        editor.configure(flags=["-DFROM_SETTINGS=5"])
        self.assertEqual(verdicts_in(editor.report())[0], "proved")
        self.write("src/orders.c", "void replaced(void) {}")
        editor.tell_of_disk("src/orders.c")
        editor.notify("$/cancelRequest", {"id": 0})
        self.assertIn("replaced", names_in(editor.report()))
        seen["sent"] = sorted({each["method"] for each in editor.log if "method" in each}
                              - {"$/progress", "window/workDoneProgress/create"})
        return seen

    def test_every_key_of_the_settings_is_taken(self):
        report = self.check(status=1)
        self.assertEqual(report["problems"], [])
        self.assertNotIn("malformed", names_in(report))
        self.assertEqual([each["verdict"] for each in report["assertions"]
                          if each["function"] in ("configured", "modelled")], ["proved"] * 2)
        settings = json.loads((self.root / ".summa.json").read_text())
        (self.root / ".summa.json").unlink()
        editor = self.start(**settings)
        self.assertEqual(verdicts_in(editor.report()), verdicts_in(report))
        self.assertEqual(editor.messages(), [])

    def test_the_report_has_its_keys_and_verdicts(self):
        old, new = recorded("report.json"), self.report_of_everything("json")
        self.assert_keeps_shape(old, new)
        self.assertEqual(new["version"], 1)
        place = ("file", "line", "column")
        for key, more in {"functions": ["name"], "problems": [],
                          "assertions": ["function", "condition", "callee", "verdict"],
                          "budgets": ["function", "budget", "verdict"],
                          "regressions": ["function", "baseline", "verdict"]}.items():
            self.assert_keeps(values_of(old[key], *place, *more),
                              values_of(new[key], *place, *more))
        for before, now in zip(old["functions"], new["functions"]):
            self.assertIn(now["cost"]["status"], ("bounded", "conditional", "unknown"))
            self.assertEqual(now["cost"]["order"] is None, before["cost"]["order"] is None, now)

    def test_the_sarif_log_has_its_keys_and_rules(self):
        old, new = recorded("sarif.json"), self.report_of_everything("sarif")
        self.assert_keeps_shape(old, new)
        self.assertEqual(new["version"], old["version"])
        [old], [new] = old["runs"], new["runs"]
        self.assert_keeps(*(values_of(each["tool"]["driver"]["rules"], "id", "defaultConfiguration")
                            for each in (old, new)))
        self.assert_keeps(*(values_of(each["results"], "ruleId", "level", "locations")
                            for each in (old, new)))

    def test_the_same_code_does_not_regress_from_its_baseline(self):
        report = self.check("--baseline", "baseline.json")
        self.assertEqual((report["regressions"], report["problems"]), ([], []))

    def test_each_order_of_the_baseline_is_understood(self):
        for verdict, flag in LATER_VERSIONS.items():
            report = self.check("src/orders.c", "--baseline", "baseline.json", "--", flag)
            self.assertEqual({each["function"]: each["verdict"] for each in report["regressions"]},
                             recorded("regressions.json")[verdict])

    def test_flags_and_exit_statuses(self):
        orders, checks = "src/orders.c", "src/checks.c"
        self.write("unknown.c", "// summa: cost O(1)\nvoid f(void) { for (;;) {} }")
        for status, *arguments in [
                (0, orders), (1, checks), (2, "vendor/broken.c"), (2, "--no-such-flag"),
                (0, orders, "-p", "out", "--format", "text", "--jobs", "1", "--no-cache"),
                (0, orders, "-p", "out/compile_commands.json", "--format=sarif", "--jobs=2"),
                (0, checks, "--entry", "main"), (0, orders, "--disable", ",".join(METHODS)),
                (0, "unknown.c", "--fail-on", "refuted"), (1, "unknown.c", "--fail-on", "unknown"),
                (1, orders, "--baseline", "baseline.json", "--", REPEATED)]:
            run = self.summa("check", *arguments)
            self.assertEqual(run.returncode, status, (arguments, run.stderr))

    def test_commands(self):
        for word in ("--help", "-h", "help", "--version"):
            run = self.summa(word)
            self.assertEqual((run.returncode, "summa" in run.stdout), (0, True), word)
        cache = ("--cache", self.top / "other")
        parsed = [self.check("src/checks.c", *cache)["stats"]["parsed"] for _ in range(2)]
        self.assertIn(str(cache[1]), self.summa("cache", "stats", *cache).stdout)
        self.assertEqual(self.summa("cache", "clear", *cache).returncode, 0)
        parsed.append(self.check("src/checks.c", *cache)["stats"]["parsed"])
        self.assertEqual(parsed, [1, 0, 1])
        self.assertIn("configured", names_in(self.start("--no-cache").report()))

    def test_every_method_of_the_language_server(self):
        old, new = recorded("session.json"), self.session()
        self.assert_keeps_shape(old, new)
        self.assert_keeps(old["sent"], new["sent"])
        self.assertEqual(new["summa/analyzed"]["analyzed"], ["configured"])
        for key in ("diagnostics", "budget diagnostics"):
            self.assert_keeps(*(values_of(each[key], "code", "severity", "source", "range")
                                for each in (old, new)))


if __name__ == "__main__":
    unittest.main()
