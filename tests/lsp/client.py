"""A small LSP client. It waits for messages, never for time to pass."""
import contextlib
import json
import os
import select
import subprocess
from pathlib import Path
from urllib.parse import quote

PATIENCE_SECONDS = 90  # only a failing test waits this long


def uri_of(path):
    return "file://" + quote(os.fsencode(path))


def position_in(text, needle, skip=0):
    """The position of `needle` in ASCII text, moved on by `skip` characters."""
    before = text[:text.index(needle) + skip]
    return {"line": before.count("\n"), "character": len(before) - before.rfind("\n") - 1}


def children_of(pid):
    children = []
    for entry in filter(str.isdigit, os.listdir("/proc")):
        try:
            if int(Path(f"/proc/{entry}/stat").read_text().rpartition(")")[2].split()[1]) == pid:
                children.append(int(entry))
        except OSError:
            continue
    return children


class Client:
    def __init__(self, command, **options):
        self.process = subprocess.Popen(command, stdin=subprocess.PIPE, stdout=subprocess.PIPE,
                                        **options)
        self.unread = b""
        self.log = []  # every message from the server
        self.unclaimed = []
        self.diagnostics = {}  # the latest, by URI
        self.settings = None  # the answer to workspace/configuration
        self.last_id = 0
        self.is_gathering = False

    def send_bytes(self, data):
        self.process.stdin.write(data)
        if not self.is_gathering:
            self.process.stdin.flush()

    @contextlib.contextmanager
    def at_once(self):
        """The server does no work between these messages, if they are under 4 KB in all."""
        self.is_gathering = True
        yield
        self.is_gathering = False
        self.process.stdin.flush()

    def send_body(self, body):
        self.send_bytes(b"Content-Length: %d\r\n\r\n%s" % (len(body), body))

    def send(self, **message):
        self.send_body(json.dumps({"jsonrpc": "2.0", **message}).encode())

    def notify(self, method, params=None):
        self.send(method=method, params=params)

    def ask(self, method, params=None):
        self.last_id += 1
        self.send(id=self.last_id, method=method, params=params)
        return self.last_id

    def response(self, number):
        return self.wait(lambda each: "method" not in each and each["id"] == number)

    def request(self, method, params=None):
        return self.response(self.ask(method, params))["result"]

    def read_more(self):
        if not select.select([self.process.stdout], [], [], PATIENCE_SECONDS)[0]:
            raise TimeoutError(f"the server fell silent after {self.log[-3:]}")
        data = os.read(self.process.stdout.fileno(), 1 << 20)
        if not data:
            raise EOFError(f"the server ended with status {self.process.wait()}")
        self.unread += data

    def receive(self):
        while b"\r\n\r\n" not in self.unread:
            self.read_more()
        header, self.unread = self.unread.split(b"\r\n\r\n", 1)
        length = int(header.split(b"\r\n")[0].split(b":")[1])
        while len(self.unread) < length:
            self.read_more()
        message, self.unread = json.loads(self.unread[:length]), self.unread[length:]
        self.log.append(message)
        if message.get("method") == "textDocument/publishDiagnostics":
            self.diagnostics[message["params"]["uri"]] = message["params"]["diagnostics"]
        elif "method" in message and "id" in message:
            wants_settings = message["method"] == "workspace/configuration"
            self.send(id=message["id"], result=[self.settings] if wants_settings else None)
        return message

    def wait(self, is_wanted):
        """The first such message that no earlier wait has taken."""
        for index, message in enumerate(self.unclaimed):
            if is_wanted(message):
                return self.unclaimed.pop(index)
        while not is_wanted(message := self.receive()):
            self.unclaimed.append(message)
        return message

    def notification(self, method, **wanted):
        return self.wait(lambda each: each.get("method") == method
                         and wanted.items() <= each["params"].items())["params"]

    def sent(self, method, start=0):
        return [each.get("params") for each in self.log[start:] if each.get("method") == method]

    def initialize(self, root, capabilities=None, **params):
        result = self.request("initialize", {
            "processId": None, "rootUri": uri_of(root) if root else None,
            "capabilities": capabilities or {}, **params})
        self.notify("initialized", {})
        return result

    def shut_down(self):
        self.request("shutdown")
        self.notify("exit")
        return self.process.wait(PATIENCE_SECONDS)

    def dispose(self):
        self.process.kill()
        self.process.wait()
        self.process.stdout.close()
        self.process.stdin.close()


class Editor(Client):
    """A client with documents, which it names by their paths below the root."""

    def __init__(self, command, root, **options):
        super().__init__(command, **options)
        self.root = Path(root)
        self.texts = {}
        self.versions = {}

    def uri(self, name):
        return uri_of(self.root / name)

    def document(self, name):
        return {"textDocument": {"uri": self.uri(name)}}

    def open(self, name, text=None):
        self.texts[name] = (self.root / name).read_bytes().decode() if text is None else text
        self.versions[name] = self.versions.get(name, 0) + 1
        self.notify("textDocument/didOpen", {"textDocument": {
            "uri": self.uri(name), "languageId": "c", "version": self.versions[name],
            "text": self.texts[name]}})

    def send_changes(self, name, *changes, **extra):
        self.versions[name] += 1
        self.notify("textDocument/didChange", {
            "textDocument": {"uri": self.uri(name), "version": self.versions[name]},
            "contentChanges": changes, **extra})

    def set_text(self, name, text):
        self.texts[name] = text
        self.send_changes(name, {"text": text})

    def replace(self, name, old, new, **extra):
        text = self.texts[name]
        where = {"start": position_in(text, old), "end": position_in(text, old, len(old))}
        self.texts[name] = text.replace(old, new, 1)
        self.send_changes(name, {"range": where, "text": new}, **extra)

    def save(self, name):
        (self.root / name).write_bytes(self.texts[name].encode())
        self.notify("textDocument/didSave", self.document(name))

    def close(self, name):
        del self.texts[name]
        self.notify("textDocument/didClose", self.document(name))

    def tell_of_disk(self, *names):
        self.notify("workspace/didChangeWatchedFiles",
                    {"changes": [{"uri": self.uri(name), "type": 2} for name in names]})

    def configure(self, **settings):
        self.notify("workspace/didChangeConfiguration", {"settings": {"summa": settings}})

    def analyzed(self, name):
        return self.notification("summa/analyzed", uri=self.uri(name), version=self.versions[name])

    def report(self):
        """Waits until the server has nothing left to do."""
        return self.request("summa/report")

    def hover_at(self, name, position):
        return self.request("textDocument/hover", {**self.document(name), "position": position})

    def hover(self, name, needle, skip=0):
        result = self.hover_at(name, position_in(self.texts[name], needle, skip))
        return result and result["contents"]["value"]

    def verdicts(self, name):
        return [each["code"] for each in self.diagnostics.get(self.uri(name), [])]

    def await_verdicts(self, name, *verdicts):
        while self.verdicts(name) != list(verdicts):
            self.unclaimed.append(self.receive())

    def messages(self):
        return [each["message"] for each in self.sent("window/showMessage")]
