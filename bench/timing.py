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


def seconds(work: Callable[[], object]) -> float:
    start = time.perf_counter()
    work()
    return time.perf_counter() - start


def in_turns(*works: Callable[[], object], rounds: int = 5) -> list[float]:
    """The best time of each. All run equally often, and in turns, since a shared machine's speed
    drifts. No round starts after the third second."""
    best, began = [math.inf] * len(works), time.perf_counter()
    for _ in range(rounds):
        best = [min(known, seconds(work)) for known, work in zip(best, works, strict=True)]
        if time.perf_counter() - began > 3:
            break
    return best
