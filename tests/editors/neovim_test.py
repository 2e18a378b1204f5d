"""The plugin and the server under real Neovim."""
import json
import os
import shutil
import subprocess
import tempfile
import unittest
from pathlib import Path

HERE = Path(__file__).resolve().parent
SUMMA = os.path.abspath(os.environ.get("SUMMA", HERE.parents[1] / "build" / "summa"))


class Neovim(unittest.TestCase):
    def play(self, scenario):
        with tempfile.TemporaryDirectory() as folder:
            shutil.copy(HERE / "steps.c", folder)
            plugin = shutil.copytree(HERE.parents[1] / "editors" / "nvim", Path(folder, "plugin"))
            Path(folder, "compile_flags.txt").write_text("-std=c11")
            run = subprocess.run(
                ["nvim", "--headless", "--clean", "-n", "--cmd", f"set runtimepath+={plugin}",
                 "-c", f"helptags {plugin}/doc", "-S", HERE / "neovim_client.lua"], cwd=folder,
                env={"PATH": os.environ["PATH"], "HOME": folder, "SUMMA": SUMMA,
                     "SCENARIO": scenario},
                stdin=subprocess.DEVNULL, capture_output=True, text=True, timeout=280, check=False)
            self.assertIn(":SummaHover", (plugin / "doc" / "tags").read_text())
        self.assertEqual(run.returncode, 0, run.stderr)
        self.assertNotRegex(run.stderr, "(?i)error")
        return json.loads(run.stdout)

    def test_a_hover_a_warning_and_its_fix_beside_clangd(self):
        seen = self.play("fix_beside_clangd")
        self.assertIn("steps costs O(n): at most", seen["hover"])
        self.assertIn("int steps(int n)", seen["usual_hover"])
        self.assertIn("7 refuted: assertion taken == n fails when n = 0", seen["before"])
        self.assertEqual(seen["after"],
                         ["11 O(1)", "3 O(n)", "6 ≤ max(0, n) iterations", "7 proved"])
        self.assertEqual((seen["first"], seen["second"], seen["restarted"]),
                         (["steps", "untouched"], ["steps"], ["steps", "untouched"]))
        self.assertRegex(seen["health"], r"(?s)OK:? summa \d.*OK:? running in")

    def test_the_configuration_file_serves_hovers_and_code_actions(self):
        seen = self.play("configuration_file")
        self.assertIn("taken == i", seen["hover"])
        self.assertEqual(seen["budget"], "// summa: cost O(n)")

    def test_a_hover_leads_to_the_root_cause(self):
        seen = self.play("root_cause")
        self.assertIn("no test that can end it (spin [1].c:2, in spin)", seen["hover"])
        self.assertEqual(seen["place"], ["spin [1].c", 2, 1])

    def test_a_missing_server_and_a_wrong_option_get_messages(self):
        seen = self.play("no_server")
        self.assertRegex("\n".join(seen["messages"]), '"colour" is not an option.*\n.*not found')
        self.assertRegex(seen["health"], r"(?s)ERROR.*not found.*\./dev package")


if __name__ == "__main__":
    unittest.main()
