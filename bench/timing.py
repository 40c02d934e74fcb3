"""One way of timing, for ifcsdf and peers alike."""

import math
import time
from collections.abc import Callable
from dataclasses import dataclass


@dataclass
class Row:
    """One piece of work on one model. Times are seconds for the whole of it."""

    work: str
    model: str
    count: int
    ours: float
    peer: str
    theirs: float
    agreement: float | None  # None where the peer gives no answers.

    @property
    def ratio(self) -> float:
        return self.theirs / self.ours


def seconds(work: Callable[[], object], runs: int = 5) -> float:
    """The best of several runs, none of which starts after the first second."""
    best, began = math.inf, time.perf_counter()
    for _ in range(runs):
        start = time.perf_counter()
        work()
        best = min(best, time.perf_counter() - start)
        if time.perf_counter() - began > 1:
            break
    return best
