"""The categories of warnings, so that a user can filter them."""

import warnings
from collections.abc import Iterable


class ModelWarning(UserWarning):
    """Some of a model could not be read, or was read on an assumption, or was not matched."""


class PointFileWarning(UserWarning):
    """Something in a point file is suspect, or is left out of the output."""


def warn_each(notes: Iterable[str], category: type[Warning], stacklevel: int) -> None:
    """`stacklevel` counts from the caller, as for `warnings.warn`."""
    for note in notes:
        warnings.warn(note, category, stacklevel=stacklevel + 1)
