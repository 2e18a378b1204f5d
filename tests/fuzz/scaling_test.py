"""Random loops that scale their variables: the state that a real run ends in is never excluded."""
import json
import os
import random
import subprocess
import tempfile
import unittest
from pathlib import Path

FUNCTIONS = int(os.environ.get("FUNCTIONS", "12"))
NAMES = ["x", "y", "z"]
LATER_METHODS = "replay,running,context,congruences,phases,paths,partitions,horn"


def random_value(generator, names):
    """An expression that reads the same in C and in Python."""
    value = f"{generator.choice([-2, -1, 1, 2, 2, 3])} * {generator.choice(names)}"
    value += " + " + generator.choice(["0", "1", "i", "coin", "i * i", "(1 << i)", *names])
    return f"({value}) >> {generator.randint(1, 2)}" if generator.random() < 0.3 else value


def random_function(generator, number):
    names = NAMES[:generator.randint(1, len(NAMES))]
    steps = [(name, random_value(generator, names)) for name in names]
    state = {name: generator.randint(-9, 40) for name in names}
    count = generator.randint(0, 6)
    reached = [f"n == {count}", *(f"{name}0 == {value}" for name, value in state.items())]
    for i in range(count):
        coin = generator.randint(0, 1)
        for name, value in steps:
            state[name] = eval(value, {"i": i, "coin": coin}, state)
    reached += [f"{name} == {value}" for name, value in state.items()]
    return "\n".join([
        f"void loop{number}(int n, {', '.join(f'long {name}0' for name in names)}) {{",
        f"  long {', '.join(f'{name} = {name}0' for name in names)};",
        "  for (int i = 0; i < n && i < 30; i++) {",
        "    int coin = __VERIFIER_nondet_int() != 0;",
        *(f"    {name} = {value};" for name, value in steps),
        "  }",
        f"  assert(!({' && '.join(reached)}));",
        "}",
    ])


class ScalingTest(unittest.TestCase):
    def test_no_failing_assertion_is_proved(self):
        generator = random.Random(1)
        source = "\n".join(["#include <assert.h>", "int __VERIFIER_nondet_int(void);",
                            *(random_function(generator, each) for each in range(FUNCTIONS))])
        with tempfile.TemporaryDirectory() as folder:
            path = Path(folder) / "loops.c"
            path.write_text(source)
            output = subprocess.run(
                [os.environ["SUMMA"], "check", "--no-cache", "--jobs", "1", "--format", "json",
                 "--disable", LATER_METHODS, str(path)], capture_output=True, check=False).stdout
        report = json.loads(output)
        self.assertEqual(report["problems"], [])
        self.assertEqual(len(report["assertions"]), FUNCTIONS)
        for assertion in report["assertions"]:
            self.assertEqual(assertion["verdict"], "unknown", assertion)
            self.assertNotIn("worker", assertion["reason"], assertion)


if __name__ == "__main__":
    unittest.main()
