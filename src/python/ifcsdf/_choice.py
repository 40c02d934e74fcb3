"""Keywords that choose elements by index or by filter, such as `focus`."""

import operator
import warnings
from collections.abc import Callable, Iterable, Sequence
from typing import Any, SupportsIndex

import numpy as np

from . import _core
from ._elements import Element
from ._warnings import ModelWarning

Choice = SupportsIndex | str | Iterable[SupportsIndex | str]
Reload = Callable[[list[str]], _core.Model]
"""Reads the scene's file again, through those filters."""


def chosen_elements(
    keyword: str,
    given: Choice,
    model: _core.Model,
    elements: Sequence[Element],
    reload: Reload,
    stacklevel: int,
) -> list[int]:
    items: list[Any] = (
        list(given) if isinstance(given, Iterable) and not isinstance(given, str) else [given]
    )
    if any(isinstance(item, bool | np.bool_) for item in items):
        raise TypeError(f"{keyword} takes indices or filters; for a mask, use numpy.flatnonzero")
    indices = [operator.index(item) for item in items if not isinstance(item, str)]
    if beyond := [index for index in indices if not 0 <= index < len(elements)]:
        raise _core.Error(
            f"{keyword}: there is no element {beyond[0]} in a scene of {len(elements)}"
        )
    notes = []
    if filters := [item for item in items if isinstance(item, str)]:
        matched = reload(filters)
        known = model.facts()["warnings"]
        notes = [f"{keyword}: {note}" for note in matched.facts()["warnings"] if note not in known]
        entities = {(file, entity) for _, _, _, entity, *_, file in matched.elements()}
        found = [
            i for i, element in enumerate(elements) if (element.file, element.entity) in entities
        ]
        if len(found) < len(entities):
            notes.append(
                f"{keyword}: the scene is loaded without {len(entities) - len(found)} of the "
                f"{len(entities)} elements that it matches; see `include` in `load`"
            )
        indices += found
    if not indices:
        raise _core.Error(notes[0] if notes else f"{keyword}: it names no element")
    for note in notes:
        warnings.warn(note, ModelWarning, stacklevel=stacklevel)
    return indices
