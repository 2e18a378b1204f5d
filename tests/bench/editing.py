"""Generated C to edit, and timed sessions with a language server."""
import json
import sys
import time
from pathlib import Path
from typing import Any

sys.path.insert(0, str(Path(__file__).resolve().parents[1] / "lsp"))
import client  # type: ignore  # noqa: E402

client.PATIENCE_SECONDS = 1800
PUBLISHED = "textDocument/publishDiagnostics"
HEADERS = "#include <assert.h>\n#include <stdlib.h>\n#include <string.h>\n"
LOOPS = [
    "  for (int i = 0; i < n; i++) {\n    total += 2;\n  }\n  assert(total >= 0);\n",
    "  for (int i = 0; i < n; i++)\n    for (int j = 0; j < i; j++)\n      total++;\n"
    "  assert(total >= 0);\n",
    "  for (int i = n; i > 0; i--) {\n    if (values[i] > 0) total++;\n  }\n"
    "  assert(total <= n);\n",
]


def function_text(prefix: str, index: int) -> str:
    """Ten lines. Functions call each other in chains of five."""
    result = f"{prefix}_{index - 1}(values, n)" if index % 5 else "total"
    return (f"int {prefix}_{index}(const int *values, int n) {{\n  if (n < 0) return 0;\n"
            f"  int total = 0;\n{LOOPS[index % len(LOOPS)]}"
            f"  return {result} + {index}; // {prefix}_{index}\n}}\n\n")


def write_project(root: Path, files: int, functions: int) -> None:
    """The files are f0.c, f1.c and so on. Each but the first also calls into the one before."""
    for file in range(files):
        text = HEADERS + "".join(function_text(f"f{file}", index) for index in range(functions))
        if file:
            text += (f"int f{file - 1}_0(const int *, int);\n"
                     f"int bridge{file}(const int *v) {{ return f{file - 1}_0(v, 3); }}\n")
        (root / f"f{file}.c").write_text(text)
    (root / "compile_commands.json").write_text(json.dumps([
        {"directory": str(root), "file": f"f{file}.c", "command": f"cc -c f{file}.c"}
        for file in range(files)]))


class Session:
    """A server with f0.c open. Each save changes a function to what it has never been."""

    def __init__(self, command: list[str], root: Path, **options: Any) -> None:
        self.editor = client.Editor(command, root, **options)
        is_summa = self.editor.initialize(root)["serverInfo"]["name"] == "summa"
        # Summa may publish some diagnostics early, and says when they are all there.
        self.signal = "summa/analyzed" if is_summa else PUBLISHED
        self.saves = 0
        self.editor.open("f0.c")
        self.editor.notification(PUBLISHED, uri=self.editor.uri("f0.c"))

    def await_diagnostics(self) -> None:
        self.editor.notification(self.signal, uri=self.editor.uri("f0.c"),
                                 version=self.editor.versions["f0.c"])
        self.editor.log.clear()
        self.editor.unclaimed.clear()

    def change(self, function: int, **extra: Any) -> None:
        self.saves += 1
        editor, mark = self.editor, f"; // f0_{function}\n"
        text = editor.texts["f0.c"]
        end = text.index(mark)
        old = text[text.rindex(" + ", 0, end):end] + mark
        new = f" + {1000 + self.saves}{mark}"
        editor.replace("f0.c", old, new, **extra)

    def time_save(self, function: int, **extra: Any) -> float:
        start = time.perf_counter()
        self.change(function, **extra)
        self.editor.save("f0.c")
        self.await_diagnostics()
        return time.perf_counter() - start

    def time_hover(self, function: int) -> float:
        position = client.position_in(self.editor.texts["f0.c"], f"f0_{function}(const")
        start = time.perf_counter()
        if not self.editor.hover_at("f0.c", position):
            raise RuntimeError("a hover on a function said nothing")
        return time.perf_counter() - start

    def close(self) -> None:
        self.editor.shut_down()
        self.editor.dispose()
