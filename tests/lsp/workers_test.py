"""Workers that crash, hang or grow, work that is superseded, and processes left behind.

A worker that is stopped with SIGSTOP takes its next job and never answers, which holds the server
at a known point for as long as a test needs.
"""
import os
import select
import signal
import subprocess
import unittest
from pathlib import Path

from client import PATIENCE_SECONDS, children_of
from project import PRELUDE, ProjectTest, verdicts_in

REQUEST_CANCELLED = -32800
SOURCE = PRELUDE + "".join(
    f"void {name}(int x) {{ int y = x; assert(x == y); }}\n" for name in ("one", "two", "three"))


class Workers(ProjectTest):
    def begin(self, *arguments, text=SOURCE):
        self.write("a.c", text)
        self.editor = self.launch("--jobs", "1", *arguments)
        self.editor.request("initialize", {
            "rootUri": self.editor.uri(""),
            "initializationOptions": {"debounceMilliseconds": 0, "jobSeconds": 86400}})
        self.editor.open("a.c")  # before any parse, which it would cancel, with its worker
        self.editor.notify("initialized", {})
        self.editor.analyzed("a.c")
        self.editor.report()

    def stop_worker(self):
        worker = children_of(self.editor.process.pid)[0]
        os.kill(worker, signal.SIGSTOP)
        # Only a parent can wait for a stop, and until it is complete a thread may take a job.
        while not all("T (stopped)" in status.read_text()
                      for status in Path(f"/proc/{worker}/task").glob("*/status")):
            os.sched_yield()
        return worker

    def let_jobs_start(self):
        """The server starts jobs between one batch of messages and the next."""
        for _ in range(2):
            self.editor.hover_at("a.c", {"line": 0, "character": 0})

    def watch(self, pid):
        descriptor = os.pidfd_open(pid)
        self.addCleanup(os.close, descriptor)
        return descriptor

    def expect_end(self, process):
        self.assertTrue(select.select([process], [], [], PATIENCE_SECONDS)[0])

    def expect_one_unknown(self, words):
        report = self.editor.report()
        self.assertEqual(sorted(verdicts_in(report)), ["proved", "proved", "unknown"])
        self.assertEqual(sorted(self.editor.verdicts("a.c")), ["proved", "proved", "unknown"])
        assertion, = (each for each in report["assertions"] if each["verdict"] == "unknown")
        self.assertIn(words, assertion["reason"])
        self.assertIn(words, self.editor.hover("a.c", assertion["function"]))

    def test_a_crash_costs_one_function_and_is_not_stored(self):
        self.begin()
        worker = self.stop_worker()
        self.editor.configure(effort=99)  # everything is summarised again, and nothing is parsed
        self.let_jobs_start()
        os.kill(worker, signal.SIGKILL)
        self.expect_one_unknown("crashed (Killed)")
        self.write(".summa.json", {"effort": 99})
        report = self.check()
        self.assertEqual((verdicts_in(report), report["stats"]["analyzed"]), (["proved"] * 3, 1))

    # No job that can end is ever run under a short limit, which a slow machine might pass.

    def test_a_hang_costs_one_function_until_there_is_more_time(self):
        self.write("b.c", "int other(void) { return 1; }")
        self.begin(text="int other(void);\n" + SOURCE.replace("int y", "other(); int y", 1))
        self.stop_worker()
        (self.root / "b.c").unlink()  # only `one` is summarised again
        with self.editor.at_once():
            self.editor.tell_of_disk("b.c")
            self.editor.configure(jobSeconds=1)
        self.expect_one_unknown("no answer within 1 s")
        self.editor.configure()
        self.assertEqual(verdicts_in(self.editor.report()), ["proved"] * 3)

    def test_a_parse_that_computes_for_ever_is_ended(self):
        self.begin()
        self.editor.configure(jobSeconds=1)
        self.editor.report()
        self.write("b.c", '#if __INCLUDE_LEVEL__ < 60\n#include "b.c"\n#endif\n' * 2)
        self.editor.tell_of_disk("b.c")
        report = self.editor.report()
        self.assertIn("no answer within 1 s", report["problems"][0]["message"])
        self.assertEqual(verdicts_in(report), ["proved"] * 3)

    def test_passing_the_memory_cap_costs_one_function(self):
        # Parsing the macro leaves the worker far larger than a new one is.
        self.begin(text=SOURCE + "#define BALLAST " + "a " * 600000 + "\n")
        self.stop_worker()
        self.editor.configure(effort=99, workerMegabytes=24)
        self.expect_one_unknown("memory cap of 24 MB")

    def test_a_caller_that_crashed_may_pass_anything(self):
        self.write("b.c", "int other(void) { return 1; }")
        self.begin(text=PRELUDE + "static void inner(int x) { while (x > 9) x--; assert(x > 0); }\n"
                   "static void take(int x) { assert(x > 0); }\n"
                   "int other(void);\nvoid outer(void) { other(); inner(5); take(1); }\n")
        self.assertEqual(self.editor.verdicts("a.c"), ["proved", "precondition", "proved"])
        worker = self.stop_worker()
        (self.root / "b.c").unlink()  # only `outer` is summarised again
        self.editor.tell_of_disk("b.c")
        self.let_jobs_start()
        os.kill(worker, signal.SIGKILL)
        self.assertEqual(verdicts_in(self.editor.report()), ["unknown", "precondition", "unknown"])

    def test_a_crash_while_parsing_is_a_problem_until_the_next_edit(self):
        self.begin()
        worker = self.stop_worker()
        self.editor.replace("a.c", "int y", "long y")
        self.editor.save("a.c")
        self.let_jobs_start()
        os.kill(worker, signal.SIGKILL)
        self.assertIn("crashed", self.editor.report()["problems"][0]["message"])
        self.assertEqual(self.editor.verdicts("a.c"), ["problem"])
        self.editor.replace("a.c", "long y", "int y")
        self.editor.await_verdicts("a.c", "proved", "proved", "proved")

    def test_a_worker_that_dies_idle_costs_nothing(self):
        self.begin()
        worker = self.stop_worker()
        process = self.watch(worker)
        os.kill(worker, signal.SIGKILL)
        self.expect_end(process)
        self.editor.configure(effort=99)
        self.assertEqual(verdicts_in(self.editor.report()), ["proved"] * 3)

    def test_superseded_work_is_cancelled(self):
        self.begin()
        process = self.watch(self.stop_worker())
        self.editor.replace("a.c", "x == y", "x != y")
        self.editor.save("a.c")
        self.let_jobs_start()
        self.editor.replace("a.c", "x != y", "y == x")
        self.assertEqual(self.editor.analyzed("a.c")["analyzed"], ["one"])
        self.expect_end(process)
        self.assertNotIn(2, [each.get("version") for each in
                             self.editor.sent("textDocument/publishDiagnostics")])

    def test_a_save_does_not_wait_for_background_work(self):
        self.write("b.c", "void other(void) {}")
        self.begin()
        self.stop_worker()
        self.write("b.c", "void other(int x) {}")
        self.editor.tell_of_disk("b.c")
        self.let_jobs_start()
        self.editor.replace("a.c", "x == y", "x != y")
        self.editor.await_verdicts("a.c", "refuted", "proved", "proved")
        self.assertEqual(self.editor.report()["problems"], [])

    def test_open_files_go_ahead_of_a_parse_that_hangs(self):
        os.mkfifo(self.top / "silent.h")
        self.write("b.c", '#include "../silent.h"\n')
        editor = self.start("--jobs", "1", jobSeconds=86400)
        editor.open("a.c", SOURCE)
        editor.await_verdicts("a.c", "proved", "proved", "proved")
        self.write("b.c", "void other(void) {}")
        self.assertEqual(editor.analyzed("a.c")["analyzed"], ["one", "two", "three"])

    def test_other_workers_go_on_and_their_results_show(self):
        self.begin("--jobs", "2")
        self.stop_worker()
        self.editor.configure(effort=99)
        self.let_jobs_start()
        self.editor.set_text("a.c", SOURCE)  # a new version, but no parse to push a job aside
        self.editor.await_verdicts("a.c", "proved", "proved")

    def test_hovers_and_cancellations_are_answered_during_analysis(self):
        self.begin()
        self.stop_worker()
        self.editor.configure(effort=99)
        waiting = self.editor.ask("summa/report")
        self.assertIn("proved", self.editor.hover("a.c", "assert(x"))
        self.editor.notify("$/cancelRequest", {"id": waiting})
        self.assertEqual(self.editor.response(waiting)["error"]["code"], REQUEST_CANCELLED)

    def test_no_process_outlives_the_editor(self):
        for end in (lambda: self.editor.process.stdin.close(), lambda: self.editor.process.kill(),
                    lambda: self.editor.process.terminate(), lambda: self.editor.shut_down()):
            self.begin()
            worker = self.watch(self.stop_worker())
            end()
            self.editor.process.wait(PATIENCE_SECONDS)
            self.expect_end(worker)

    def test_the_server_ends_with_the_process_that_it_was_told_of(self):
        with subprocess.Popen(["cat"], stdin=subprocess.PIPE) as parent:
            editor = self.launch()
            editor.initialize(self.root, processId=parent.pid)
        self.assertEqual(editor.process.wait(PATIENCE_SECONDS), 1)


if __name__ == "__main__":
    unittest.main()
