"""Finding a project's files, flags and settings, and noticing when they change."""
import json
import shutil
import unittest

from project import PRELUDE, ProjectTest, names_in, verdicts_in

SIZED = PRELUDE + "void sized(void) { int size = SIZE; assert(size == 4); }\n"
INCLUDER = '#include "size.h"\n' + SIZED
CALLER = PRELUDE + "int value(void);\nvoid caller(void) { assert(value() == 1); }\n"


class Flags(ProjectTest):
    def setUp(self):
        super().setUp()
        self.write("src/a.c", SIZED)

    def test_a_database_is_found_or_named(self):
        for name, arguments, settings in (
                ("compile_commands.json", [], {}), ("build/compile_commands.json", [], {}),
                ("out/compile_commands.json", ["-p", "out"], {}),
                ("out/compile_commands.json", [], {"compileCommands": "out"})):
            self.write(".summa.json", settings)
            self.write_database({"src/a.c": "'-DSIZE=(2 + 2)'"}, name)
            self.assertEqual(verdicts_in(self.check(*arguments)), ["proved"], name)
            (self.root / name).unlink()

    def test_a_database_says_which_files_count(self):
        self.write("src/b.c", SIZED.replace("sized", "other"))
        self.write_database({"src/a.c": "-DSIZE=4", "src/c.cpp": ""})
        self.assertEqual(names_in(self.check(cwd=self.root / "src")), ["sized"])
        self.assertEqual(verdicts_in(self.check("src/b.c")), ["proved"])

    def test_flags_file_and_response_file(self):
        self.write("my headers/size.h", "#define SIZE 4")
        self.write("src/a.c", INCLUDER)
        self.write("more", "-I 'my headers'")
        for flags in ("-Imy headers\r\n", "-I\nmy headers\n", "\ufeff-I my headers ", "@more"):
            self.write("compile_flags.txt", flags)
            self.assertEqual(verdicts_in(self.check()), ["proved"], flags)

    def test_flags_that_would_be_misread_are_named(self):
        for flags, words in (("-DSIZE=4 -DB", "several flags"), ("-Wall -DB", "several flags"),
                             ("@absent", "response file"), ("@compile_flags.txt", "at most 16")):
            self.write("compile_flags.txt", flags)
            self.assertIn(words, self.summa("check").stderr)
        self.write("compile_flags.txt", "-DSIZE=5 - 1\n-DOTHER(m)=(1 -m)")
        self.check(status=0)
        self.assertIn("several flags", self.summa("check", "--", "-O2 -DB").stderr)
        self.write_database({"src/a.c": "-DSIZE=4 @absent"})
        self.assertIn("entry 1: cannot read the response file",
                      self.check(status=2)["problems"][0]["message"])

    def test_a_cross_compiler_names_the_target(self):
        self.write("compile_commands.json", [{
            "directory": str(self.root), "file": "src/a.c",
            "arguments": ["ccache", "arm-none-eabi-gcc", "-DSIZE=sizeof(long)", "src/a.c"]}])
        self.assertEqual(verdicts_in(self.check()), ["proved"])

    def test_default_flags_are_mentioned_once(self):
        self.write("include/size.h", "#define SIZE 4")
        self.write("src/a.c", INCLUDER)
        self.write("src/b.c", "")
        run = self.summa("check")
        self.assertEqual((run.returncode, run.stderr.count("default flags")), (0, 1))
        editor = self.start()
        editor.open("src/a.c")
        editor.configure(effort=50)
        editor.report()
        self.assertEqual(["default flags" in each for each in editor.messages()], [True])

    def test_flags_that_write_or_load_are_dropped(self):
        self.write("options.cfg", "-DSIZE=5")
        self.write_database({"src/a.c": (
            "-DSIZE=4 -MD -MF a.d -Wp,-MMD,b.d -MJ a.json -save-temps -o a.o -Werror"
            " -fplugin=./p.so -Xclang -load -Xclang ./p.so -fmodules -fmodules-cache-path=modules"
            " -ftime-trace --serialize-diagnostics a.dia --config=./options.cfg -fconserve-stack")})
        before = set(self.root.rglob("*"))
        self.assertEqual(verdicts_in(self.check(status=0)), ["proved"])
        self.assertEqual(set(self.root.rglob("*")), before)
        self.assertIn("ignored '-MD'", self.summa("check", "--", "-O2", "-MD").stderr)

    def test_a_malformed_database_is_named(self):
        for text, words in (("[{", "not valid JSON"), ("{}", "array"), ("[{}]", "entry 1")):
            self.write("compile_commands.json", text)
            report = self.check("--", "-DSIZE=4", status=2)
            self.assertIn(words, report["problems"][0]["message"])
            self.assertEqual(verdicts_in(report), ["proved"])
        self.assertIn("no compile_commands.json", self.summa("check", "-p", "absent").stderr)


class Settings(ProjectTest):
    def test_flags_assertions_and_excludes(self):
        self.write("a.c", "void require(int);\nvoid f(void) { require(SIZE == 4); }")
        for name in ("vendor/x/b.c", "lib/c_generated.c", "lib/deep/er/d.c"):
            self.write(name, "no C at all")
        settings = json.dumps({"flags": ["-DSIZE=4"], "assertions": ["require"],
                               "exclude": ["vendor/", "*_generated.c", "lib/**/d.c"]})
        for encoding in ("utf-8", "utf-8-sig", "utf-16"):
            self.write(".summa.json", settings.encode(encoding))
            self.assertEqual(verdicts_in(self.check(status=0)), ["proved"])

    def test_a_pattern_excludes_only_what_it_names(self):
        files = ["d.c", "lib/d.c", "lib/old.c", "lib/x/d.c", "lib/x/old.c", "x/lib/d.c"]
        for index, name in enumerate(files):
            self.write(name, f"void f{index}(void) {{}}")
        for pattern, excluded in (
                ("lib/**/d.c", ["lib/d.c", "lib/x/d.c"]), ("/d.c", ["d.c"]), ("./lib", files[1:5]),
                ("**/lib/*.c", ["lib/d.c", "lib/old.c", "x/lib/d.c"]), ("x/", files[3:]),
                ("lib/**", files[1:5]), ("lib/**ld.c", ["lib/old.c", "lib/x/old.c"]), ("", [])):
            self.write(".summa.json", {"exclude": [pattern]})
            checked = [each["file"] for each in self.check()["functions"]]
            self.assertEqual([each for each in files if each not in checked], excluded, pattern)

    def test_a_model_of_an_external_function(self):
        self.write("a.c", CALLER)
        self.assertEqual(verdicts_in(self.check()), ["unknown"])
        self.write(".summa.json", {"functions": {"value": {"cost": 7, "ensures": "result == 1"}}})
        self.assertEqual(verdicts_in(self.check()), ["proved"])

    def test_mistakes_are_named(self):
        self.write("a.c", "int f(void) { return 1; }")
        for settings, words in (
                ({"flag": []}, '"flag" is not a setting'), ({"flags": "-DX"}, "array of strings"),
                ({"effort": "high"}, "whole number"), ({"effort": 0}, "from 1 to"),
                ({"assertions": ["require()"]}, "not a name in C"),
                ({"exclude": ["!a.c"]}, "'!a.c'"),
                ({"disable": ["magic"]}, "'magic'"), ([], "JSON object"),
                ({"functions": {"f": {"price": 1}}}, '"price"'), ('{"effort": 1,}', "valid JSON")):
            self.write(".summa.json", settings)
            report = self.check(status=2)
            self.assertEqual(report["problems"][0]["file"], ".summa.json")
            self.assertIn(words, report["problems"][0]["message"])
            self.assertEqual(names_in(report), ["f"])

    def test_an_empty_file_sets_nothing(self):
        self.write("a.c", CALLER)
        self.write(".summa.json", "")
        self.assertEqual(self.check()["problems"], [])

    def test_the_editor_overrides_the_file(self):
        self.write("a.c", SIZED)
        self.write(".summa.json", {"flags": ["-DSIZE=5"]})
        editor = self.start(capabilities={"workspace": {"configuration": True}})
        editor.await_verdicts("a.c", "refuted")
        editor.configure(flags=["-DSIZE=4"], efort=1)
        editor.await_verdicts("a.c", "proved")
        self.assertIn('"efort" is not a setting', editor.messages()[0])
        editor.settings = {"flags": ["-DSIZE=6"]}
        editor.notify("workspace/didChangeConfiguration", {"settings": None})
        editor.await_verdicts("a.c", "refuted")


class ChangesOnDisk(ProjectTest):
    """The editor tells the server nothing here."""

    def test_a_header_changes_goes_and_comes_back(self):
        self.write("a.c", INCLUDER)
        self.write("include/size.h", "#define SIZE 4")
        editor = self.start()
        editor.open("a.c")
        editor.await_verdicts("a.c", "proved")
        self.write("include/size.h", "#define SIZE 5")
        editor.await_verdicts("a.c", "refuted")
        shutil.rmtree(self.root / "include")
        editor.await_verdicts("a.c", "problem")
        self.write("include/size.h", "#define SIZE 4")
        editor.await_verdicts("a.c", "proved")
        self.write("size.h", "#define SIZE 6")
        editor.await_verdicts("a.c", "refuted")

    def test_a_database_appears_and_changes(self):
        self.write("a.c", SIZED)
        editor = self.start()
        editor.report()
        self.write_database({"a.c": "-DSIZE=4"}, "build/compile_commands.json")
        editor.await_verdicts("a.c", "proved")
        self.write_database({"a.c": "-DSIZE=5"}, "build/compile_commands.json")
        editor.await_verdicts("a.c", "refuted")
        self.write(".summa.json", {"exclude": ["a.c"]})
        editor.await_verdicts("a.c")

    def test_a_branch_switch_swaps_folders(self):
        self.write("a.c", CALLER)
        self.write("lib/value.c", "int value(void) { return 1; }")
        editor = self.start()
        editor.await_verdicts("a.c", "proved")
        (self.root / "lib").rename(self.top / "away")
        editor.await_verdicts("a.c", "unknown")
        self.write("lib/new/value.c", "int value(void) { return 2; }")
        editor.await_verdicts("a.c", "refuted")
        (self.root / "a.c").unlink()
        editor.await_verdicts("a.c")
        self.assertEqual(names_in(editor.report()), ["value"])


class OpenFiles(ProjectTest):
    def test_a_buffer_beats_the_disk_until_it_is_closed(self):
        self.write("a.c", INCLUDER)
        self.write("size.h", "#define SIZE 4")
        editor = self.start()
        editor.open("size.h", "#define SIZE 5")
        self.write("size.h", "#define SIZE (4)")
        editor.tell_of_disk("size.h")
        self.assertEqual(verdicts_in(editor.report()), ["refuted"])
        editor.close("size.h")
        self.assertEqual(verdicts_in(editor.report()), ["proved"])

    def test_a_header_is_read_through_its_includer(self):
        self.write("sized.h", SIZED)
        self.write("a.c", '#define SIZE 4\n#include "sized.h"\n')
        editor = self.start()
        editor.open("sized.h")
        self.assertEqual(editor.analyzed("sized.h")["analyzed"], ["sized"])
        self.assertEqual(editor.verdicts("sized.h"), ["proved"])
        self.assertIn("O(1)", editor.hover("sized.h", "sized"))

    def test_files_that_the_project_lacks_are_analysed_while_open(self):
        self.write("alone.h", "#define SIZE 4\n" + SIZED)
        editor = self.start()
        editor.open("alone.h")
        editor.open("new.c", CALLER)
        self.assertEqual(verdicts_in(editor.report()), ["proved", "unknown"])
        editor.close("alone.h")
        editor.close("new.c")
        self.assertEqual(editor.report()["functions"], [])
        self.assertEqual(editor.verdicts("alone.h") + editor.verdicts("new.c"), [])

    def test_with_no_folder_the_first_document_finds_the_project(self):
        self.write("src/a.c", SIZED)
        self.write("compile_flags.txt", "-DSIZE=4")
        editor = self.launch()
        editor.initialize(None)
        editor.open("src/a.c")
        editor.analyzed("src/a.c")
        self.assertEqual(editor.verdicts("src/a.c"), ["proved"])

    def test_open_files_come_first_and_the_rest_shows_progress(self):
        for index in range(9):
            self.write(f"f{index}.c", PRELUDE + f"void f{index}(void) {{ assert(1); }}")
        editor = self.launch("--jobs", "1")
        editor.request("initialize", {"rootUri": editor.uri(""),
                                      "capabilities": {"window": {"workDoneProgress": True}}})
        with editor.at_once():
            editor.open("f4.c")
            editor.notify("initialized", {})
        editor.wait(lambda each: each.get("method") == "$/progress"
                    and each["params"]["value"]["kind"] == "end")
        published = list(editor.diagnostics)
        self.assertEqual((published[0], len(published)), (editor.uri("f4.c"), 9))
        first = editor.sent("$/progress")[0]
        self.assertEqual(first["value"]["kind"], "begin")
        self.assertEqual(first["token"], editor.sent("window/workDoneProgress/create")[0]["token"])


if __name__ == "__main__":
    unittest.main()
