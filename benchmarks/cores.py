"""What all of the machine's cores did while a piece of work ran. Linux only."""

import os
import statistics
from collections import defaultdict
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

# The columns of /proc/stat. Stolen time is what a virtual machine's host gave to others.
_COLUMNS = {"programs": (1, 2), "kernel": (3, 6, 7), "idle": (4,), "waiting for disk": (5,), "stolen": (8,)}


class CoreTimes:
    def __init__(self) -> None:
        self._seconds: dict[str, list[float]] = defaultdict(list)

    @contextmanager
    def measuring(self) -> Iterator[None]:
        before = _so_far()
        yield
        for use, seconds in _so_far().items():
            self._seconds[use].append(seconds - before[use])

    def __str__(self) -> str:
        return ", ".join(f"{use} {statistics.median(seconds):.1f}" for use, seconds in self._seconds.items())


def _so_far() -> dict[str, float]:
    ticks, in_a_second = Path("/proc/stat").read_text().split(), os.sysconf("SC_CLK_TCK")
    return {use: sum(int(ticks[column]) for column in columns) / in_a_second for use, columns in _COLUMNS.items()}
