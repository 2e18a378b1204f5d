"""The life cycle, errors, framing, positions and URIs of LSP 3.17."""
import json
import subprocess
import unittest

from client import PATIENCE_SECONDS
from project import PRELUDE, SUMMA, ProjectTest, verdicts_in

PARSE_ERROR, INVALID_REQUEST, METHOD_NOT_FOUND, INVALID_PARAMS = -32700, -32600, -32601, -32602
NOT_INITIALIZED = -32002
WRONG = PRELUDE + "void f(void) { int x = 1; assert(x == 2); }\n"


def error_of(editor, method, params=None):
    return editor.response(editor.ask(method, params))["error"]["code"]


def start_of(editor, name):
    start = editor.diagnostics[editor.uri(name)][0]["range"]["start"]
    return start["line"], start["character"]


def span(line, first, last):
    return {"start": {"line": line, "character": first}, "end": {"line": line, "character": last}}


class LifeCycle(ProjectTest):
    def test_each_stage_has_its_errors(self):
        editor = self.launch()
        self.assertEqual(error_of(editor, "textDocument/hover", {}), NOT_INITIALIZED)
        editor.open("early.c", WRONG)
        self.assertEqual(error_of(editor, "initialize", []), INVALID_PARAMS)
        capabilities = editor.initialize(self.root)["capabilities"]
        self.assertEqual(capabilities["textDocumentSync"]["change"], 2)
        self.assertNotIn("completionProvider", capabilities)
        self.assertEqual(editor.report()["functions"], [])
        self.assertEqual(error_of(editor, "initialize", {}), INVALID_REQUEST)
        self.assertEqual(error_of(editor, "$/unheardOf"), METHOD_NOT_FOUND)
        self.assertEqual(error_of(editor, "textDocument/hover", {"position": 1}), INVALID_PARAMS)
        self.assertIsNone(editor.hover_at("closed.c", {"line": 0, "character": 0}))
        self.assertIsNone(editor.request("shutdown"))
        self.assertEqual(error_of(editor, "shutdown"), INVALID_REQUEST)
        editor.notify("exit")
        self.assertEqual(editor.process.wait(PATIENCE_SECONDS), 0)

    def test_exit_without_shutdown_is_a_failure(self):
        editor = self.start()
        editor.notify("exit")
        self.assertEqual(editor.process.wait(PATIENCE_SECONDS), 1)

    def test_a_client_gets_only_what_it_can_take(self):
        editor = self.start()
        editor.open("a.c", PRELUDE + "void g(int x) { assert(x); }\nvoid f(void) { g(0); }")
        editor.analyzed("a.c")
        self.assertEqual([each for each in editor.log if "method" in each and "id" in each], [])
        self.assertEqual(editor.sent("$/progress"), [])
        hint, error = editor.diagnostics[editor.uri("a.c")]
        self.assertEqual((hint["severity"], error["severity"], error["source"]), (4, 1, "summa"))
        self.assertNotIn("relatedInformation", error)

    def test_the_streams_may_be_files(self):
        bodies = [json.dumps({"jsonrpc": "2.0", **message}) for message in (
            {"id": "first", "method": "initialize", "params": {}},
            {"id": 0, "method": "shutdown"}, {"method": "exit"})]
        script = self.write("in", "".join(f"Content-Length: {len(b)}\r\n\r\n{b}" for b in bodies))
        with open(script, "rb") as source, open(self.top / "out", "wb") as sink:
            subprocess.run([SUMMA, "lsp", "--stdio", "--no-cache"], stdin=source, stdout=sink,
                           check=True, timeout=PATIENCE_SECONDS)
        self.assertRegex((self.top / "out").read_text(), r'(?s)"id":"first".*"id":0,"result":null')


class Malformed(ProjectTest):
    def test_bad_frames_and_bodies_get_errors_and_the_server_goes_on(self):
        editor = self.start()
        for frame, words in (
                (b"hello\r\n\r\n", "not a field"), (b"Content-Type: x\r\n\r\n{}", "no Content"),
                (b"Content-Length: -5\r\n\r\n", "not a number"), (b"X: " + b"x" * 9000, "8 KB"),
                (b"Content-Length: 99999999999999999999999\r\n\r\n{", "64 MB")):
            editor.send_bytes(frame)
            error = editor.response(None)["error"]
            self.assertEqual(error["code"], PARSE_ERROR)
            self.assertIn(words, error["message"])
            self.assertEqual(editor.report()["version"], 1)
        for body, code in (
                (b"", PARSE_ERROR), (b'{"id": 1,', PARSE_ERROR), (b"[" * 100000, PARSE_ERROR),
                (b"\xff\x00", PARSE_ERROR), (b"[]", INVALID_REQUEST), (b"7", INVALID_REQUEST),
                (b'{"jsonrpc": "2.0", "method": 3}', INVALID_REQUEST),
                (b'{"jsonrpc": "2.0", "method": "shutdown", "id": {}}', INVALID_REQUEST)):
            editor.send_body(body)
            self.assertEqual(editor.response(None)["error"]["code"], code, body[:50])

    def test_a_frame_may_come_in_pieces_and_with_other_fields(self):
        editor = self.start()
        body = b'{"jsonrpc": "2.0", "id": "x", "method": "summa/report"}'
        for byte in b"Content-Type: a; charset=utf-8\r\ncontent-length:%d\r\n\r\n%s" % (
                len(body), body):
            editor.send_bytes(bytes([byte]))
        self.assertIn("result", editor.response("x"))

    def test_notifications_of_any_shape_are_survived(self):
        editor = self.start()
        editor.open("a.c", WRONG)
        for method in ("textDocument/didOpen", "textDocument/didChange", "textDocument/didSave",
                       "textDocument/didClose", "workspace/didChangeConfiguration",
                       "workspace/didChangeWatchedFiles", "$/cancelRequest", "initialized", "no"):
            for params in (None, [], {"textDocument": 1, "changes": [1], "settings": {"summa": 1}},
                           {"textDocument": {"uri": "git:/a.c", "text": "int x;"}},
                           {"textDocument": {"uri": "file:///%00", "text": 3}}):
                editor.notify(method, params)
        editor.report()
        self.assertEqual(editor.verdicts("a.c"), ["refuted"])

    def test_after_a_malformed_change_nothing_is_said_of_the_lost_text(self):
        editor = self.start()
        editor.open("a.c", WRONG)
        editor.analyzed("a.c")
        editor.send_changes("a.c", {"range": span(1, 5, 2), "text": ""})
        editor.report()
        self.assertEqual(editor.verdicts("a.c"), [])
        self.assertIn("malformed change", editor.messages()[-1])
        editor.set_text("a.c", WRONG)
        editor.await_verdicts("a.c", "refuted")


class Positions(ProjectTest):
    def test_each_encoding_counts_in_its_own_units(self):
        before = "void f(void) { /* \xe9\u20ac\U0001f600 */ "
        text = PRELUDE + before + "assert(1 == 2); }"
        self.write("closed.c", text.replace("void f", "void g"))
        for offered, encoding, unit in ((None, "utf-16", 2), (["odd", "utf-8"], "utf-8", 1),
                                        (["utf-32", "utf-8"], "utf-32", 4)):
            editor = self.launch()
            result = editor.initialize(self.root, {"general": {"positionEncodings": offered}})
            self.assertEqual(result["capabilities"]["positionEncoding"], encoding)
            column = len(before.encode(encoding + "-le" * (unit > 1))) // unit
            editor.open("a.c", text)
            editor.report()
            self.assertEqual([start_of(editor, "a.c"), start_of(editor, "closed.c")],
                             [(1, column)] * 2)
            self.assertIsNotNone(editor.hover_at("a.c", {"line": 1, "character": column}))
            self.assertIsNone(editor.hover_at("a.c", {"line": 1, "character": column - 1}))
            editor.send_changes("a.c", {"range": span(1, column + 7, column + 8), "text": "2"})
            editor.report()
            self.assertEqual(editor.verdicts("a.c"), ["proved"])

    def test_line_endings(self):
        editor = self.start()
        for ending in ("\r\n", "\r"):
            editor.open("a.c", ending.join([PRELUDE.strip(), "", "void f(void) {", " assert(0)",
                                            "; }"]))
            editor.analyzed("a.c")
            self.assertEqual(start_of(editor, "a.c"), (3, 1))
            editor.send_changes("a.c", {"range": span(3, 8, 999), "text": "1)"},
                                {"range": span(99, 0, 0), "text": ending})
            editor.analyzed("a.c")
            self.assertEqual((editor.verdicts("a.c"), start_of(editor, "a.c")),
                             (["proved"], (3, 1)))

    def test_a_byte_order_mark_and_latin1(self):
        line = b"void assert(int); void %s(void) { /* \xe9\xe8 */ assert(0); }"
        column = (line % b"f").rindex(b"assert")
        self.write("closed.c", b"\xef\xbb\xbf" + line % b"f")
        editor = self.start()
        editor.open("marked.c", "\ufeff" + (line % b"g").decode("latin-1"))
        editor.open("half.c", (line % b"h").decode("latin-1").replace("\xe9", "\ud800"))
        editor.send_body(b'{"jsonrpc": "2.0", "method": "textDocument/didOpen", "params": '
                         b'{"textDocument": {"uri": "%s", "version": 1, "text": "%s"}}}'
                         % (editor.uri("raw.c").encode(), line % b"i"))
        editor.report()
        self.assertEqual([start_of(editor, name)[1]
                          for name in ("closed.c", "marked.c", "half.c", "raw.c")],
                         [column, column + 1, column, column])


class Uris(ProjectTest):
    def test_percent_encoding(self):
        self.write("a b/\xe9#%41+.c", WRONG)
        editor = self.start()
        editor.await_verdicts("a b/\xe9#%41+.c", "refuted")
        uri = editor.uri("a%20b").replace("%25", "%") + "/%c3%a9%23%2541+.c"
        editor.notify("textDocument/didOpen", {"textDocument": {
            "uri": uri, "version": 1, "text": WRONG.replace("== 2", "== 1")}})
        self.assertEqual(len(editor.report()["functions"]), 1)
        self.assertEqual([each["code"] for each in editor.diagnostics[uri]], ["proved"])
        self.assertEqual(editor.verdicts("a b/\xe9#%41+.c"), [])

    def test_a_project_behind_a_symbolic_link(self):
        self.write("real/value.h", "#define VALUE 1")
        (self.root / "value.h").symlink_to("real/value.h")
        (self.root / "circle").symlink_to(".")
        self.write("a.c", '#include "value.h"\n' + WRONG.replace("== 2", "== VALUE"))
        (self.top / "link").symlink_to(self.root)
        editor = self.start(root=self.top / "link")
        editor.await_verdicts("a.c", "proved")
        editor.open("value.h", "#define VALUE 2")
        editor.await_verdicts("a.c", "refuted")
        self.assertEqual(list(editor.diagnostics.keys() - {editor.uri("value.h")}),
                         [editor.uri("a.c")])

    def test_one_file_under_two_names(self):
        self.write("a.c", WRONG)
        (self.root / "b.c").symlink_to("a.c")
        editor = self.start()
        editor.open("a.c")
        editor.open("b.c")
        self.assertEqual(len(editor.report()["functions"]), 1)
        self.assertEqual(editor.verdicts("a.c") + editor.verdicts("b.c"), ["refuted"] * 2)
        editor.replace("b.c", "== 2", "== 1")
        editor.report()
        self.assertEqual((editor.verdicts("a.c"), editor.verdicts("b.c")), ([], ["proved"]))
        editor.close("b.c")
        editor.await_verdicts("a.c", "refuted")

    def test_a_path_of_very_many_parts(self):
        editor = self.start()
        for parts in ("/" * 3900, "/x" * 500, "/x" * 200000):
            editor.notify("textDocument/didOpen", {"textDocument": {
                "uri": editor.uri("x") + parts + "/a.c", "version": 1, "text": "int x;"}})
        editor.open("a.c", WRONG)
        self.assertEqual(verdicts_in(editor.report()), ["refuted"])

    def test_a_document_with_no_name(self):
        editor = self.start()
        editor.notify("textDocument/didOpen", {"textDocument": {
            "uri": "untitled:Untitled-1", "languageId": "c", "version": 1, "text": WRONG}})
        self.assertEqual(editor.notification("summa/analyzed")["analyzed"], ["f"])


if __name__ == "__main__":
    unittest.main()
