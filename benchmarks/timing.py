"""Medians of times that are taken in turn, so that a busy moment slows every contender alike."""

import statistics
import time
from collections.abc import Callable, Mapping


def medians(
    work: Mapping[str, Callable[[], object]], rounds: int = 5, clock: Callable[[], float] = time.perf_counter
) -> dict[str, float]:
    """Seconds for each piece of work."""
    times: dict[str, list[float]] = {name: [] for name in work}
    for _round in range(rounds):
        for name, function in work.items():
            start = clock()
            function()
            times[name].append(clock() - start)
    return {name: statistics.median(taken) for name, taken in times.items()}
