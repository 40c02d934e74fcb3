"""How many threads the library may use."""

import operator

from . import _core


def set_thread_limit(count: int | None) -> int | None:
    """Limits the threads of all later work in this process, and returns the limit before.

    None, as at the start, allows one thread for each core. No answer depends on the limit. It also
    binds other libraries in the process that use the same copy of oneTBB.
    """
    if count is not None and operator.index(count) < 1:
        raise ValueError(f"count must be at least 1, or None, not {count!r}")
    return _core.set_thread_limit(count or 0) or None
