"""The `colour_by` keyword of pictures."""

import math
import os
from collections.abc import Iterable, Mapping, Sequence
from numbers import Real
from typing import Any

from . import _core
from ._elements import Element
from ._warnings import ModelWarning, warn_each

Value = float | str | None
ColourBy = str | os.PathLike[str] | Mapping[str, Value] | Iterable[Value]
Colouring = tuple[str, list[float], list[str]]
"""The title, a value for each element, and the categories, as in C++."""

NEEDS_FILE = "colour_column: it needs a file as colour_by"

_CALLER = 5
"""The stack level of the user's call, past this module, `draw` and the scene's wrapped method."""


def colouring(
    given: ColourBy, column: str | int | None, model: _core.Model, elements: Sequence[Element]
) -> Colouring:
    notes: list[str] = []
    if isinstance(given, os.PathLike) or isinstance(given, str) and _names_file(given):
        name = "" if column is None else str(column)
        result = _core.read_colouring(model, given, name, notes.append)
    elif column is not None:
        raise _core.Error(NEEDS_FILE)
    elif isinstance(given, str):
        result, notes = _core.colour_by_key(model, given)
    elif hasattr(given, "items"):
        # A pandas Series is no Mapping, but one whose index holds the ids is read as one.
        result = _from_values(_by_id(dict(given.items()), elements, notes))
    else:
        result = _from_values(list(given))
    warn_each(notes, ModelWarning, _CALLER)
    return result


def _names_file(text: str) -> bool:
    """A file's name has a dot, and so has Set.Property."""
    if text.lower() in ("class", "storey"):
        return False
    is_table = text.lower().endswith((".csv", ".tsv", ".txt"))
    return is_table or text == "-" or os.path.isabs(text) or os.path.exists(text)


def _by_id(values: dict[Any, Any], elements: Sequence[Element], notes: list[str]) -> list[Any]:
    ids = {element.id for element in elements}
    unknown = [key for key in values if key not in ids]
    if len(unknown) == len(values):
        raise _core.Error("colour_by: none of its keys is the GlobalId of an element")
    if unknown:
        notes.append(
            f"colour_by: no element has {len(unknown)} of its GlobalIds, such as {unknown[0]!r}"
        )
    if lacking := [element for element in elements if element.id not in values]:
        notes.append(
            f"colour_by: it has no value for {len(lacking)} of the {len(elements)} elements, "
            f"such as {lacking[0].ifc_class} {lacking[0].id!r}"
        )
    return [values.get(element.id) for element in elements]


def _from_values(values: list[Any]) -> Colouring:
    def is_number(value: object) -> bool:
        return isinstance(value, Real) and not isinstance(value, bool)

    known = [None if is_number(value) and math.isnan(value) else value for value in values]
    if all(value is None or is_number(value) for value in known):
        return "", [math.nan if value is None else float(value) for value in known], []
    return _core.colour_by_text([None if value is None else str(value) for value in known])
