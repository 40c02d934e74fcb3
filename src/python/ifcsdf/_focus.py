"""The `focus` keyword of pictures."""

import operator
import warnings
from collections.abc import Callable, Iterable, Sequence
from typing import Any, SupportsIndex

import numpy as np

from . import _core
from ._elements import Element
from ._warnings import ModelWarning

Focus = SupportsIndex | str | Iterable[SupportsIndex | str]
Reload = Callable[[list[str]], _core.Model]
"""Reads the scene's file again, through those filters."""

_CALLER = 5
"""The stack level of the user's call, past this module, `draw` and the scene's wrapped method."""


def focused_elements(
    given: Focus, model: _core.Model, elements: Sequence[Element], reload: Reload
) -> list[int]:
    items: list[Any] = (
        list(given) if isinstance(given, Iterable) and not isinstance(given, str) else [given]
    )
    if any(isinstance(item, bool | np.bool_) for item in items):
        raise TypeError("focus takes indices or filters; for a mask, use numpy.flatnonzero")
    indices = [operator.index(item) for item in items if not isinstance(item, str)]
    if beyond := [index for index in indices if not 0 <= index < len(elements)]:
        raise _core.Error(f"focus: there is no element {beyond[0]} in a scene of {len(elements)}")
    notes = []
    if filters := [item for item in items if isinstance(item, str)]:
        focused = reload(filters)
        known = model.facts()["warnings"]
        notes = [f"focus: {note}" for note in focused.facts()["warnings"] if note not in known]
        entities = {(file, entity) for _, _, _, entity, *_, file in focused.elements()}
        found = [
            i for i, element in enumerate(elements) if (element.file, element.entity) in entities
        ]
        if len(found) < len(entities):
            notes.append(
                f"focus: the scene is loaded without {len(entities) - len(found)} of the "
                f"{len(entities)} elements that it matches"
            )
        indices += found
    if not indices:
        raise _core.Error(notes[0] if notes else "focus: it names no element")
    for note in notes:
        warnings.warn(note, ModelWarning, stacklevel=_CALLER)
    return indices
