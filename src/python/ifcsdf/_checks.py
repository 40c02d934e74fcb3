"""Checks of arguments and of pickles, with messages that name what is wrong."""

import pickle
from collections.abc import Collection, Iterable
from typing import Any

# A pickle may be stored for years. A change to what one holds takes a new number, and the older
# ones must stay readable.
PICKLE_FORMAT = 3


def check_pickle(state: dict[str, Any]) -> None:
    if state["format"] > PICKLE_FORMAT:
        raise pickle.UnpicklingError(
            f"this pickle has format {state['format']}, which needs a later release of ifcsdf"
        )


def check_choice(name: str, value: object, choices: Collection[object]) -> None:
    if value not in choices:
        raise ValueError(f"{name} must be one of {', '.join(map(repr, choices))}, not {value!r}")


def check_not_negative(**values: float) -> None:
    for name, value in values.items():
        if not value >= 0:
            raise ValueError(f"{name} must be zero or more, not {value!r}")


def check_keywords(given: Iterable[str], known: type) -> None:
    for name in given:
        if name not in known.__annotations__:
            raise TypeError(f"unexpected keyword argument {name!r}")
