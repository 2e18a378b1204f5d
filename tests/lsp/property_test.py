"""After each of a random sequence of edits, a server says what a fresh one with no cache says.

For a longer run, set SUMMA_SEEDS to a range such as 100-200.
"""
import os
import random
import unittest

from project import PRELUDE, ProjectTest, without_stats

STEPS = 20
NAMES = ["alpha", "beta", "gamma", "delta", "omega", "kappa"]
SOURCES = ["a.c", "b.c", "lib/c.c"]
HEADER = "shared.h"
CAPABILITIES = {"textDocument": {"publishDiagnostics": {"relatedInformation": True}}}

BODIES = [
    "return x + {n};",
    "return LIMIT;",
    "return limit + x;",
    "assert(x > {n});\n  return x;",
    "int r = {f}({n});\n  assert(r != {m});\n  return r;",
    "return x > 0 ? {f}(x - 1) + 1 : {n};",
    "return {f}(x) + {g}({m});",
    "int s = 0;\n  for (int i = 0; i < x; i++) s += STEP;\n  assert(s != {n});\n  return s;",
    "for (int i = 0; i < x * {n}; i++) continue;\n  return 0;",
    "if (x == {n}) while (pending) continue;\n  return 0;",
    "for (int i = 0, end = pending; i < end; i++) {f}(i);\n  return 0;",
    "row->cells[x] = {n};\n  return {f}(row->length);",
    "return bounded({n});",
    "int r = local({n});\n  assert(r >= {m});\n  return r;",
    "int r = hook({n});\n  assert(r != {m});\n  return r;",
]
BROKEN_BODIES = ["return x +;", "{{ return {f}(x);", "return missing;"]


class Model:
    """A project as data, from which its files are printed."""

    def __init__(self, seed):
        self.random = random.Random(seed)
        self.macros = {"LIMIT": 2, "STEP": 1}
        self.types = dict.fromkeys(NAMES, "int")
        self.blank_lines = dict.fromkeys([*SOURCES, HEADER], 0)
        self.files = {name: self.new_file() for name in SOURCES}
        for index, name in enumerate(NAMES):
            self.files[SOURCES[index % len(SOURCES)]]["functions"][name] = self.body()

    def body(self, choices=None):
        pick = self.random.choice
        return pick(choices or BODIES).format(n=pick(range(4)), m=pick(range(4)), f=pick(NAMES),
                                              g=pick(NAMES))

    def new_file(self):
        return {"functions": {}, "local": self.body(BODIES[:-2]), "limit": None,
                "hook": self.random.choice([*NAMES, "local"])}

    def text(self, name):
        text = "// a note\n" * self.blank_lines[name]
        if name == HEADER:
            return (text + PRELUDE + "extern const int limit;\nextern volatile int pending;\n"
                    + "extern struct row { int length, *cells; } *row;\n"
                    + "".join(f"#define {key} {value}\n" for key, value in self.macros.items())
                    + "".join(f"int {key}({kind} x);\n" for key, kind in self.types.items())
                    + "static inline int bounded(int x) {\n  while (x > 9) x--;\n"
                      "  assert(x < LIMIT);\n  return x;\n}\n")
        file = self.files[name]
        text += f'#include "{HEADER}"\nstatic int local(int x) {{\n  {file["local"]}\n}}\n'
        text += f"static int (*const hook)(int) = (int (*)(int)){file['hook']};\n"
        if file["limit"] is not None:
            text += f"const int limit = {file['limit']};\n"
        return text + "".join(f"int {key}({self.types[key]} x) {{\n  {body}\n}}\n"
                              for key, body in file["functions"].items())

    def texts(self):
        return {name: self.text(name) for name in [HEADER, *self.files]}

    def mutate(self):
        pick = self.random.choice
        name, path = pick(NAMES), pick(list(self.files))
        file = self.files[path]
        functions = file["functions"]
        kind = pick(["body"] * 4 + ["broken", "local", "define", "remove", "move", "signature",
                                    "macro", "comment", "constant", "hook", "file"])
        if kind in ("body", "broken"):
            functions[pick(list(functions) or NAMES)] = self.body(
                BROKEN_BODIES if kind == "broken" else None)
        elif kind == "local":
            file["local"] = self.body(BODIES[:-1])
        elif kind == "define":
            functions[name] = self.body()
        elif kind in ("remove", "move") and functions:
            name = pick(list(functions))
            body = functions.pop(name)
            if kind == "move":
                pick(list(self.files.values()))["functions"][name] = body
        elif kind == "signature":
            self.types[name] = pick(["int", "unsigned", "short"])
        elif kind == "macro":
            self.macros[pick(list(self.macros))] = pick(range(4))
        elif kind == "constant":
            file["limit"] = pick([None, 1, 2])
        elif kind == "hook":
            file["hook"] = pick([*NAMES, "local"])
        elif kind == "file":
            path = pick(SOURCES[1:])
            if self.files.pop(path, None) is None:
                self.files[path] = {**self.new_file(), "functions": {name: self.body()}}
        else:
            self.blank_lines[pick([path, HEADER])] += 1


class CachedEqualsFresh(ProjectTest):
    def restart(self, arguments, buffers):
        editor = self.start(*arguments, capabilities=CAPABILITIES)
        for name, text in buffers.items():
            editor.open(name, text)
        return editor

    def apply(self, editor, before, after, chance):
        for name in sorted(before.keys() | after.keys()):
            if name not in after:
                if name in editor.texts:
                    editor.close(name)
                (self.root / name).unlink()
            elif name in editor.texts and before[name] != after[name]:
                editor.set_text(name, after[name])
                if chance.random() < 0.5:
                    editor.save(name)
            elif before.get(name) != after[name]:
                self.write(name, after[name])
            editor.tell_of_disk(name)

    def what_it_says(self, editor):
        report = without_stats(editor.report())
        hovers = [editor.hover(each["file"], f"int {each['name']}(", len("int "))
                  for each in report["functions"]
                  if each["file"] in editor.texts and not report["problems"]]
        return report, {uri: each for uri, each in editor.diagnostics.items() if each}, hovers

    def run_seed(self, seed):
        model = Model(seed)
        chance, texts = model.random, model.texts()
        for name, text in texts.items():
            self.write(name, text)
        arguments = ["--jobs", "2"] + ["--no-cache"] * (seed % 3 == 2)
        editor = self.restart(arguments, {"a.c": texts["a.c"]})
        for step in range(STEPS):
            for _ in range(chance.choice([1, 1, 3])):  # some land while the last is analysed
                model.mutate()
                before, texts = texts, model.texts()
                self.apply(editor, before, texts, chance)
            name = chance.choice(list(texts))
            if chance.random() < 0.1:
                editor.shut_down()
                editor = self.restart(arguments, editor.texts)
            elif chance.random() < 0.3 and name not in editor.texts:
                editor.open(name)
            elif chance.random() < 0.2 and name in editor.texts:
                editor.save(name)
                editor.close(name)
            fresh = self.restart(["--no-cache", "--jobs", "1"], editor.texts)
            for said, expected in zip(self.what_it_says(editor), self.what_it_says(fresh)):
                self.assertEqual(said, expected, f"seed {seed}, step {step}")
            self.finish(fresh)

    def test_random_edits(self):
        first, last = map(int, os.environ.get("SUMMA_SEEDS", "1-3").split("-"))
        for seed in range(first, last + 1):
            self.run_seed(seed)
            self.doCleanups()
            self.setUp()


if __name__ == "__main__":
    unittest.main()
