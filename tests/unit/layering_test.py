"""Each folder uses only the folders and libraries that docs/architecture.md allows it."""
import json
import os
import re
import subprocess
import unittest
from pathlib import Path

ROOT = Path(__file__).resolve().parents[2]
BUILD = Path(os.environ["SUMMA"]).parent
ANALYSIS = [f"analysis/{name}" for name in
            ("base", "ir", "frontend", "algebra", "logic", "loops", "bounds", "iterations", "cost",
             "summary", "explain")]
SERVER = [*(f"server/{name}" for name in
            ("base", "configuration", "budgets", "workers", "project", "report", "lsp")), "server"]
# What each layer may use beside itself.
USES = {**{name: ANALYSIS[:at] for at, name in enumerate(ANALYSIS)},
        "protocol": ["analysis/base"],
        **{name: [*ANALYSIS, "protocol", *SERVER[:at]] for at, name in enumerate(SERVER)}}
# The prefixes of each library's symbols, and the layers that may use it.
LIBRARIES = {("clang_",): ["analysis/frontend"], ("Z3_",): ["analysis/logic"],
             ("ppl_", "fmpz", "fmpq", "flint_"): ["analysis/algebra"],
             ("uv_", "json_"): ["protocol", *SERVER], ("sqlite3_",): ["server/workers"]}


def layer_of(path):
    """The innermost layer that holds the file, if any does."""
    folders = [str(each) for each in path.resolve().relative_to(ROOT).parents]
    return next((each for each in folders if each in USES), None)


def may_use(user, used):
    return used == user or used in USES[user]


def symbols(option):
    """Pairs of a source file of the product and a name that nm lists for its object."""
    sources = {}
    for entry in json.loads((BUILD / "compile_commands.json").read_text()):
        target = Path(entry["directory"], re.search(r" -o (\S+)", entry["command"])[1])
        if not Path(entry["file"]).resolve().is_relative_to(ROOT / "tests"):
            sources[str(target)] = Path(entry["file"])
    listing = subprocess.run(["nm", "--extern-only", "--format=posix", "--print-file-name", option,
                              *sources], capture_output=True, text=True, check=True).stdout
    return [(sources[target], name) for target, name in re.findall(r"(?m)^(.*): (\S+)", listing)]


class Layering(unittest.TestCase):
    @classmethod
    def setUpClass(cls):
        cls.homes = {name: source for source, name in symbols("--defined-only")}
        cls.needs = symbols("--undefined-only")

    def test_calls_go_downwards(self):
        calls = [(source, name) for source, name in self.needs if name in self.homes]
        self.assertTrue(calls)
        self.assertEqual([], [f"{source} uses {name}" for source, name in calls
                              if not may_use(layer_of(source), layer_of(self.homes[name]))])

    def test_each_library_stays_in_its_layers(self):
        for prefixes, layers in LIBRARIES.items():
            uses = [(source, name) for source, name in self.needs
                    if name.startswith(prefixes) and name not in self.homes]
            self.assertTrue(uses, prefixes)
            self.assertEqual([], [f"{source} uses {name}" for source, name in uses
                                  if layer_of(source) not in layers])

    def test_private_headers_stay_private(self):
        """Only the layers of the server share headers from outside include/summa."""
        faults = []
        for source in (path for top in ("analysis", "protocol", "server")
                       for path in (ROOT / top).rglob("*.[ch]")):
            for name in re.findall(r'#include "(?!summa/)(.*)"', source.read_text()):
                user, used = layer_of(source), layer_of(source.parent / name)
                if used != user and not (used in SERVER and may_use(user, used)):
                    faults.append(f"{source} includes {name}")
        self.assertEqual([], faults)


if __name__ == "__main__":
    unittest.main()
