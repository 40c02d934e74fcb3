"""How many threads the library may use."""

import operator
import os
import sys

from . import _core


def _is_worker_process() -> bool:
    module = sys.modules.get("multiprocessing")
    return module is not None and module.parent_process() is not None


# lazrs has a pool of threads for the whole process. A fork leaves it with none, and work that is
# given to it then waits for ever. Whoever imported lazrs may have started that pool.
_lazrs_may_be_forked = "lazrs" in sys.modules and _is_worker_process()


def _note_fork() -> None:
    global _lazrs_may_be_forked
    _lazrs_may_be_forked = "lazrs" in sys.modules


os.register_at_fork(after_in_child=_note_fork)


def lazrs_threads() -> int:
    """How many threads of its pool lazrs may keep busy. With 1 it must not use the pool."""
    return 1 if _lazrs_may_be_forked else _core.allowed_threads()


def set_thread_limit(count: int | None) -> int | None:
    """Limits the threads of all later work in this process, and returns the limit before.

    None, as at the start, allows one thread for each core. No answer depends on the limit. It also
    binds other libraries in the process that use the same copy of oneTBB.
    """
    if count is not None and operator.index(count) < 1:
        raise ValueError(f"count must be at least 1, or None, not {count!r}")
    return _core.set_thread_limit(count or 0) or None
