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
    reason: str = ""
    """Why it has its condition, in a few words."""
    uncertainty: float = 0.0
    """Half the width of the 95 % interval of the shift, along the shift."""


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


@dataclass(frozen=True, eq=False)
class ScanQuality:
    """The scan itself, in metres and radians.

    What all elements share is taken for its error, and is left out of their figures unless the
    scan is `registered`.
    """

    noise: float
    """The standard deviation of its points about flat surfaces."""
    spacing: float
    """The mean distance between neighbouring points."""
    stations: int
    """Those that were used."""
    shift: Floats
    """The scan less the model, at the scan's middle."""
    tilt: float
    """From level."""
    turn: float
    """Anticlockwise in plan."""
    drift: float
    """The RMS of a smooth distortion beside those."""
    offset: float
    """The RMS of all four together."""


@dataclass(frozen=True)
class BuiltCounts:
    """Counts of elements. One that is displaced or deformed is built."""

    built: int
    missing: int
    not_seen: int


@dataclass(frozen=True, eq=False)
class Defect:
    """Elements that need attention for one cause."""

    elements: list[Element]
    """The gravest first."""
    moves_with_scan: bool
    """Whether they are off only as a `registered` scan is as a whole."""
    is_new: bool
    """Whether it is not so in the report of `Report.compare_with`."""


@briefly_shown
@dataclass(frozen=True, eq=False)
class Summary:
    """What a report opens with."""

    scan: ScanQuality
    progress: BuiltCounts
    by_class: dict[str, BuiltCounts]
    by_storey: dict[str, BuiltCounts]
    defects: list[Defect]
    """Those that are surest and largest first."""
    resolved: list[Element]
    """Those that needed attention in the earlier report, and are in place now."""
