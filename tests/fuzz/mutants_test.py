"""The rules that mutants.py breaks are still where it looks for them."""
import unittest

from mutants import MUTANTS, ROOT


class Mutants(unittest.TestCase):
    def test_each_rule_stands_once(self):
        for rule, name, sound, _ in MUTANTS:
            self.assertEqual((ROOT / "analysis" / name).read_text().count(sound), 1, rule)


if __name__ == "__main__":
    unittest.main()
