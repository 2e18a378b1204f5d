"""The cache saves time when it works, and costs only time when it does not."""
import contextlib
import json
import os
import random
import resource
import shutil
import signal
import sqlite3
import subprocess
import unittest

from client import PATIENCE_SECONDS, children_of
from project import PRELUDE, SUMMA, ProjectTest, verdicts_in, without_stats

NOBODY = 65534


class Cache(ProjectTest):
    def setUp(self):
        super().setUp()
        self.write("include/size.h", "#define SIZE 4\n")
        self.write("a.c", '#include "size.h"\nint size(void) { return SIZE; }\n')
        self.write("b.c", PRELUDE + "int size(void);\nvoid f(void) { assert(size() == 4); }\n"
                   "void g(int x) { assert(size() != x); }\n")
        self.database = self.cache / "cache.sqlite"
        self.expected = without_stats(self.check())
        self.fold_log()

    def work(self, **options):
        """How many files were parsed and components analysed, for the same report as ever."""
        report = self.check(**options)
        self.assertEqual(without_stats(report), self.expected)
        return report["stats"]["parsed"], report["stats"]["analyzed"]

    def connect(self):
        return contextlib.closing(sqlite3.connect(self.database, isolation_level=None))

    def fold_log(self):
        """Leaves all in one file, as a worker does if it gets the time to end by itself."""
        with self.connect() as database:
            self.assertEqual(database.execute("PRAGMA integrity_check").fetchall(), [("ok",)])

    def stats(self):
        lines = self.summa("cache", "stats").stdout.splitlines()
        return {key: int(value) for key, value in (line.split(": ") for line in lines[1:])}

    def test_only_changed_files_are_parsed(self):
        self.assertEqual(self.work(), (0, 0))
        self.write("include/size.h", "#define SIZE 4 // a note\n")
        self.write("unrelated.h", "")
        self.assertEqual(self.work(), (1, 0))

    def test_whatever_changes_a_parse_is_seen(self):
        self.write("size.h", "#define SIZE 5\n")  # it hides the other
        self.assertEqual(verdicts_in(self.check())[0], "refuted")
        self.write("size.h", '#if __has_include("four.h")\n#define SIZE 4\n#else\n#define SIZE N\n'
                   "#endif\n")
        self.assertEqual(verdicts_in(self.check("--", "-DN=4"))[0], "proved")
        self.assertEqual(verdicts_in(self.check("--", "-DN=5"))[0], "refuted")
        self.write("four.h", "")
        self.assertEqual(verdicts_in(self.check("--", "-DN=5"))[0], "proved")

    def test_a_file_that_is_asked_for_is_seen_whatever_its_name_and_folder(self):
        self.write("port/other.h", "")
        for name in ("four.inc", "port/four.h"):
            self.write("include/size.h", f'#if __has_include("{name}")\n#define SIZE 4\n#else\n'
                       "#define SIZE 5\n#endif\n")
            editor = self.start()
            editor.await_verdicts("b.c", "refuted", "refuted")
            self.write(name, "")
            self.assertEqual(verdicts_in(self.check())[0], "proved")
            editor.await_verdicts("b.c", "proved", "refuted")
            self.finish(editor)

    def test_a_change_to_an_embedded_file_is_seen(self):
        self.write("a.c", 'int size(void) { return\n# embed "size.bin"\n; }')
        self.write("size.bin", b"\4")
        editor = self.start()
        editor.await_verdicts("b.c", "proved", "refuted")
        self.write("size.bin", b"\5")
        self.assertEqual(verdicts_in(self.check())[0], "refuted")
        editor.await_verdicts("b.c", "refuted", "refuted")

    def test_options_are_part_of_the_key(self):
        self.assertEqual(self.check("--disable", "guards")["stats"]["analyzed"], 3)

    def test_the_server_shares_it(self):
        editor = self.start()
        editor.open("b.c")
        self.assertEqual(editor.analyzed("b.c")["analyzed"], [])
        self.assertEqual(editor.report()["stats"]["parsed"], 0)

    def test_stats_clear_and_no_cache(self):
        self.assertEqual(self.stats()["entries"], 9)  # 2 parses, 3 summaries and prices, 1 search
        self.assertEqual(self.summa("cache", "clear").returncode, 0)
        self.check("--no-cache")
        self.check("--cache", self.top / "other")
        self.assertEqual(self.stats()["entries"], 0)
        self.assertIn("entries: 9", self.summa("cache", "stats", "--cache", "../other").stdout)
        self.assertEqual(self.work(), (2, 3))

    def test_the_oldest_entries_go_at_the_cap(self):
        with self.connect() as database:
            for index in range(300):
                database.execute("INSERT INTO entries VALUES (?, 1, 0, zeroblob(9000))", (index,))
        self.write(".summa.json", {"cacheMegabytes": 1})
        self.check("--disable", "guards")
        self.assertLessEqual(self.stats()["bytes"], 1 << 20)
        self.fold_log()
        self.assertLessEqual(self.database.stat().st_size, 1 << 20)
        self.assertEqual(self.work(), (0, 0))

    def test_several_processes_make_it_at_once(self):
        shutil.rmtree(self.cache)
        runs = [subprocess.Popen([SUMMA, "check", "--format=json", "--jobs=2"], cwd=self.root,
                                 env=self.environment, stdout=subprocess.PIPE,
                                 stderr=subprocess.DEVNULL) for _ in range(4)]
        for run in runs:
            output = run.communicate(timeout=PATIENCE_SECONDS)[0]
            self.assertEqual(without_stats(json.loads(output)), self.expected)
        self.fold_log()
        self.work()  # a process that waited too long for the lock did not store its result
        self.assertEqual(self.work(), (0, 0))

    def test_a_corrupt_file_is_made_anew(self):
        whole = self.database.read_bytes()
        noise = random.Random(1).randbytes(len(whole))
        for damaged in (noise, whole[:5000], whole[:4096] + noise[4096:]):
            self.database.write_bytes(damaged)
            self.assertEqual(self.work()[1], 3)
            self.work()
            self.assertEqual(self.work(), (0, 0))
            self.fold_log()

    def test_wrong_values_and_a_foreign_schema_are_not_believed(self):
        for script in ("UPDATE entries SET value = (SELECT max(value) FROM entries) || x'00'",
                       "DROP TABLE entries; CREATE TABLE entries (other)"):
            with self.connect() as database:
                database.executescript(script)
            self.assertEqual(self.work(), (2, 3))

    def test_a_locked_cache(self):
        self.write("a.c", "int size(void) { return 2 + 2; }\n")
        self.expected = without_stats(self.check("--no-cache"))
        for mode, parsed in (("NORMAL", 1), ("EXCLUSIVE", 2)):
            with self.connect() as database:
                database.executescript(f"PRAGMA locking_mode = {mode}; BEGIN EXCLUSIVE")
                self.assertEqual(self.work()[0], parsed)

    def test_a_read_only_cache_is_still_read(self):
        options = {}
        if os.getuid() == 0:  # root may write anywhere
            options = {"user": NOBODY, "executable": shutil.copy(SUMMA, self.top)}
        for folder in (self.top, self.cache.parent, self.cache):
            folder.chmod(0o555)
            self.addCleanup(folder.chmod, 0o700)
        self.database.chmod(0o444)
        self.assertEqual(self.work(**options), (0, 0))
        self.assertIn("could not use the cache", self.summa("check", "--disable=guards",
                                                            **options).stderr)

    def test_a_full_disk_or_no_folder(self):
        for limit in (0, 40000):
            shutil.rmtree(self.cache)
            self.assertEqual(self.work(preexec_fn=lambda limit=limit: resource.setrlimit(
                resource.RLIMIT_FSIZE, (limit, limit))), (2, 3))
        self.work()
        self.assertEqual(self.work(), (0, 0))
        run = self.summa("check", "--cache", "a.c/cache")
        self.assertEqual((run.returncode, run.stderr.count("could not use the cache")), (1, 1))

    def test_a_kill_in_the_middle_of_a_write(self):
        self.summa("cache", "clear")
        editor = self.start("--jobs", "1")
        editor.report()
        os.kill(children_of(editor.process.pid)[0], signal.SIGKILL)
        editor.process.kill()
        editor.process.wait()
        log = self.cache / "cache.sqlite-wal"
        os.truncate(log, log.stat().st_size - 6000)  # the last write is torn
        self.assertEqual(self.work()[0], 0)
        self.assertEqual(self.work(), (0, 0))

    def test_it_may_vanish_under_a_running_server(self):
        editor = self.start()
        editor.open("b.c")
        editor.report()
        shutil.rmtree(self.cache)
        editor.replace("b.c", "== 4", "== 5")
        editor.analyzed("b.c")
        self.assertEqual(editor.verdicts("b.c"), ["refuted", "refuted"])
        self.assertGreater(self.stats()["entries"], 0)


if __name__ == "__main__":
    unittest.main()
