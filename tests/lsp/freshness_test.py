"""After any change on disk, a running server and a cached check say what a fresh check says.

The editor tells the server nothing here.
"""
import shutil
import unittest

from project import PRELUDE, ProjectTest, verdicts_in

SIZED = PRELUDE + "void sized(void) { int size = SIZE; assert(size == 4); }\n"
RIGHT, WRONG = "#define SIZE 4\n", "#define SIZE 5\n"


class Freshness(ProjectTest):
    def begin(self, head, flags, verdict):
        """With a database, the server has no other reason to look at the project's folders."""
        self.write("src/a.c", head + "\n" + SIZED)
        self.write_database({"src/a.c": flags})
        self.editor = self.start("--cache", str(self.top / "server's cache"))
        self.expect(verdict)

    def expect(self, verdict):
        self.editor.await_verdicts("src/a.c", verdict)
        self.editor.report()
        status = ["proved", "refuted", "problem"].index(verdict)
        self.assertEqual(verdicts_in(self.check(status=status)), [verdict] * (verdict != "problem"))

    def link(self, name, target):
        (self.root / name).parent.mkdir(parents=True, exist_ok=True)
        (self.top / "link").symlink_to(target)
        (self.top / "link").replace(self.root / name)

    def test_response_files(self):
        self.write("out/outer.rsp", "@../flags/inner.rsp")
        self.write("../flags/inner.rsp", "-DSIZE=4")
        self.begin("#ifndef SIZE\n#error\n#endif", "@out/outer.rsp", "proved")
        self.write("../flags/inner.rsp", "-DSIZE=5")
        self.expect("refuted")
        self.write("out/outer.rsp", "@later/on.rsp")
        self.expect("problem")
        self.write("later/on.rsp", "-DSIZE=4")
        self.expect("proved")

    def test_response_files_of_the_settings_and_of_a_flags_file(self):
        self.write("src/a.c", SIZED)
        self.write("compile_flags.txt", "@out/first")
        self.write("out/first", "-DSIZE=FOUR")
        self.write("../settings.json", {"flags": ["@out/second"]})
        self.link(".summa.json", self.top / "settings.json")
        self.write("out/second", "-DFOUR=4")
        self.editor = self.start()
        self.expect("proved")
        self.write("out/second", "-DFOUR=5")
        self.expect("refuted")
        self.write("out/first", "-DSIZE=FOUR-1")
        self.expect("proved")
        self.write("../settings.json", {"flags": ["-DFOUR=6"]})
        self.expect("refuted")

    def replace_folder(self, moved, header):
        self.write(header, RIGHT)
        self.begin('#include "size.h"', "-I" + header.rpartition("/")[0], "proved")
        (self.root / moved).rename(self.top / "away")
        self.expect("problem")
        (self.root / header).parent.mkdir(parents=True)
        self.editor.tell_of_disk(moved)
        self.editor.report()
        self.write(header, WRONG)
        self.expect("refuted")
        self.write(header, RIGHT)
        self.expect("proved")
        shutil.rmtree(self.root / moved)
        self.write(header, WRONG)
        self.expect("refuted")
        shutil.copytree(self.root / moved, self.top / "copy")
        (self.root / moved).rename(self.top / "further away")
        (self.top / "copy").rename(self.root / moved)
        self.editor.report()
        self.write(header, RIGHT)
        self.expect("proved")

    def test_an_include_folder_is_moved_away_and_made_again(self):
        self.replace_folder("include", "include/size.h")

    def test_so_is_a_folder_above_it(self):
        self.replace_folder("vendor", "vendor/sdk/include/size.h")

    def test_so_is_a_folder_above_it_and_outside_the_project(self):
        self.replace_folder("../sdk", "../sdk/v1/lib.d/size.h")

    def appear(self, head, flags, before, header, text, after):
        self.begin(head, flags, before)
        (self.root / header).parent.mkdir(parents=True, exist_ok=True)
        self.editor.tell_of_disk(header.partition("/")[0])
        self.editor.report()
        self.write(header, text)
        self.expect(after)

    def test_a_missing_header_appears_in_a_new_subfolder(self):
        self.appear('#include "made/by/size.inc"', "-Iinclude", "problem",
                    "include/made/by/size.inc", RIGHT, "proved")

    def test_a_missing_header_appears_in_an_old_subfolder(self):
        self.write("src/made/other.txt", "")
        self.appear('#include "made/size.h"', "", "problem", "src/made/size.h", RIGHT, "proved")

    def test_a_missing_header_appears_above(self):
        self.appear('#include "../made/size.h"', "", "problem", "made/size.h", RIGHT, "proved")

    def test_a_header_hides_another_from_deep_down(self):
        self.write("late/a/b/c/d/e/size.h", RIGHT)
        self.appear("#include <a/b/c/d/e/size.h>", "-Iearly -Ilate", "proved",
                    "early/a/b/c/d/e/size.h", WRONG, "refuted")

    def test_a_header_hides_another_from_above(self):
        self.write("late/made/size.h", RIGHT)
        self.write("late/include/other.txt", "")
        self.appear('#include "../made/size.h"', "-Ilate/include", "proved", "made/size.h", WRONG,
                    "refuted")

    def test_a_header_hides_one_that_a_flag_includes(self):
        self.write("late/size.h", RIGHT)
        self.appear("", "-Ilate -include size.h", "proved", "size.h", WRONG, "refuted")

    def test_a_header_that_was_asked_about_is_installed(self):
        self.appear(f"#if __has_include(<sys/new.h>)\n{WRONG}#else\n{RIGHT}#endif",
                    "--sysroot=../system", "proved", "../system/usr/include/sys/new.h", "",
                    "refuted")

    def test_a_header_appears_on_the_path_of_the_environment(self):
        self.environment["CPATH"] = f"{self.top}/early:{self.top}/late"
        self.write("../late/size.h", RIGHT)
        self.appear("#include <size.h>", "", "proved", "../early/size.h", WRONG, "refuted")

    def test_a_system_header_changes(self):
        self.write("../sdk/deep/size.h", RIGHT)
        self.begin("#include <deep/size.h>", "-isystem ../sdk", "proved")
        self.write("../sdk/deep/size.h", WRONG)
        self.expect("refuted")

    def test_links_come_to_lead_elsewhere(self):
        for name, text in (("one/a.h", RIGHT), ("one/b.h", WRONG), ("two/size.h", RIGHT)):
            self.write(f"boards/{name}", text)
        self.link("boards/one/size.h", "a.h")
        self.link("links/board", "../boards/one")
        self.begin("#include <size.h>", "-Ilinks/board", "proved")
        self.link("boards/one/size.h", "b.h")
        self.expect("refuted")
        self.link("links/board", "../boards/two")
        self.expect("proved")
        self.write("boards/two/size.h", WRONG)
        self.expect("refuted")

    def test_a_link_to_the_build_folder_comes_to_lead_elsewhere(self):
        self.write("src/a.c", SIZED)
        for size in (4, 5):
            self.write_database({"src/a.c": f"-DSIZE={size}"}, f"out/{size}/compile_commands.json")
        self.link("out/current", "4")
        self.write(".summa.json", {"compileCommands": "out/current"})
        self.editor = self.start()
        self.expect("proved")
        self.link("out/current", "5")
        self.expect("refuted")


if __name__ == "__main__":
    unittest.main()
