#!/usr/bin/env python3
"""Usage: run.py SUMMA FOLDER SECONDS. Runs each libFuzzer target in FOLDER from valid inputs."""
import json
import sqlite3
import subprocess
import sys
import tempfile
from contextlib import closing
from pathlib import Path

CASES = Path(__file__).parents[2] / "cases"
SETTINGS = {
    "flags": ["-DX=1"], "assertions": ["CHECK"], "exclude": ["vendor/*"], "effort": 50,
    "disable": ["horn"],
    "functions": {"get": {"parameters": ["to", "n"], "cost": "max(n, strlen(to)) / 2",
                          "writes": ["to"], "ensures": "result >= -1 && (n ? result <= n : 1)"}},
}


def stored_summaries(summa: str) -> list[bytes]:
    with tempfile.TemporaryDirectory() as cache:
        for name in ("verdicts.c", "cost_assuming.c", "recursion_horn.c", "recursion_costs.c"):
            subprocess.run([summa, "check", "--cache", cache, CASES / name], capture_output=True,
                           check=False)
        path = max(Path(cache).iterdir(), key=lambda each: each.stat().st_size)
        with closing(sqlite3.connect(path)) as database:
            query = "SELECT value FROM entries WHERE length(value) < 2000"
            return [value for value, in database.execute(query)]


def frame(body: bytes) -> bytes:
    return b"Content-Length: %d\r\nContent-Type: x\r\n\r\n%s" % (len(body), body)


def main(summa: str, folder: Path, seconds: str) -> int:
    seeds = {
        "framing": [frame(b'{"uri": "file:///a%20b.c"}') + frame(b'{"uri": "\xe9"}')],
        "summaries": stored_summaries(summa),
        "configuration": [json.dumps(SETTINGS).encode()],
        "budgets": [b"cost O(n log n)", b"cost O((hi - lo)^2 * min(n, strlen(s)) + 2^v->len), why",
                    b"cost O(max(n log n, |lo|) - n^n + *(int *)((char *)old(v) + 4) / 2)"],
    }
    failed = 0
    for source in sorted(Path(__file__).parent.glob("*.c")):
        corpus = folder / f"{source.stem}-corpus"
        corpus.mkdir(exist_ok=True)
        for number, seed in enumerate(seeds[source.stem]):
            (corpus / f"seed{number}").write_bytes(seed)
        run = subprocess.run([folder / f"fuzz_{source.stem}", corpus, f"-max_total_time={seconds}",
                              "-timeout=10", f"-artifact_prefix={folder}/{source.stem}-"],
                             capture_output=True, text=True, errors="replace", check=False)
        lines = [line for line in run.stderr.splitlines() if not line.startswith("#")]
        print(f"{source.stem}:", "\n".join(lines[-60:] if run.returncode else lines[-1:]))
        failed += run.returncode != 0
    return failed


if __name__ == "__main__":
    sys.exit(main(sys.argv[1], Path(sys.argv[2]), sys.argv[3]) if len(sys.argv) == 4 else __doc__)
