"""Arguments that choose elements by index, by GlobalId or by filter, such as `focus`."""

import operator
from collections.abc import Iterable
from typing import Any, SupportsIndex

import numpy as np

from . import _core
from ._warnings import ModelWarning, warn_each

Choice = SupportsIndex | str | Iterable[SupportsIndex | str]


def chosen_elements(
    keyword: str, given: Choice, model: _core.Model, stacklevel: int, may_be_empty: bool = False
) -> list[int]:
    """In the order given, with the elements of each filter in that of the scene."""
    is_one = isinstance(given, str) or getattr(given, "ndim", 1) == 0
    items: list[Any] = list(given) if isinstance(given, Iterable) and not is_one else [given]
    if any(isinstance(item, bool | np.bool_) for item in items):
        raise TypeError(f"{keyword} takes indices or filters; for a mask, use numpy.flatnonzero")
    indices: list[int] = []
    notes: list[str] = []
    count = model.size()
    for item in items:
        if isinstance(item, str):
            found, misses = _core.select(model, item)
            indices += found
            notes += [f"{keyword}: {note}" for note in misses]
        elif 0 <= operator.index(item) < count:
            indices.append(operator.index(item))
        else:
            raise _core.Error(f"{keyword}: there is no element {item} in a scene of {count}")
    if not indices and not may_be_empty:
        raise _core.Error(notes[0] if notes else f"{keyword}: it names no element")
    warn_each(notes, ModelWarning, stacklevel)
    return indices
