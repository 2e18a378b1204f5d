"""The memory of a process and its children, with a page that they share counted once."""
import threading
from pathlib import Path

SECONDS_BETWEEN_SAMPLES = 0.1


def megabytes(pid: int) -> float:
    """0 for a process that has ended."""
    try:
        lines = Path(f"/proc/{pid}/smaps_rollup").read_text().splitlines()
        children = Path(f"/proc/{pid}/task/{pid}/children").read_text().split()
    except OSError:
        return 0
    own = sum(int(line.split()[1]) for line in lines if line.startswith("Pss:")) / 1024
    return own + sum(megabytes(int(child)) for child in children)


class Peak:
    """The most that a process has while a `with` block runs."""

    def __init__(self, pid: int) -> None:
        self.pid, self.megabytes = pid, 0.0
        self.done = threading.Event()
        self.sampler = threading.Thread(target=self.sample)

    def sample(self) -> None:
        while not self.done.wait(SECONDS_BETWEEN_SAMPLES):
            self.megabytes = max(self.megabytes, megabytes(self.pid))

    def __enter__(self) -> "Peak":
        self.sampler.start()
        return self

    def __exit__(self, *exception: object) -> None:
        self.done.set()
        self.sampler.join()
