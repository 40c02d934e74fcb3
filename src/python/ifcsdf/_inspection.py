"""What a scan shows of how a building was built."""

from __future__ import annotations

from dataclasses import dataclass
from typing import Literal

from ._arrays import Floats
from ._display import briefly_shown
from ._elements import Element


@dataclass(frozen=True, eq=False)
class AsBuilt:
    """One element as it was built. If it is missing or not seen, its figures are zero."""

    element: Element
    condition: Literal["in place", "displaced", "deformed", "missing", "not seen"]
    tolerance: float
    """The one that it was held to."""
    points: int
    """Those of its own surface, with no clutter."""
    centre: Floats
    """Of what was seen of it."""
    shift: Floats
    """As built less designed, at that centre."""
    rotation: Floats
    """Along the axis that it is turned about, and as long as the angle."""
    loose: Floats
    """Rows of directions that the scan could not fix. The shift is zero along them."""
    deviation: float
    """How far its surface lies from the design at most, with noise removed."""
    residual: float
    """The RMS distance of its points from it, once it is moved and turned so."""


@dataclass(frozen=True, eq=False)
class Unmodelled:
    """Something in the scan that the model lacks, and the corners of its box."""

    min: Floats
    max: Floats
    points: int


@briefly_shown
@dataclass(frozen=True, eq=False)
class Inspection:
    """The findings of a `Report`."""

    elements: list[AsBuilt]
    """One for each element of the scene."""
    unmodelled: list[Unmodelled]
    """Those with the most points first."""
    warnings: list[str]
    """What limits these findings, such as a scan that is off the model as a whole."""
