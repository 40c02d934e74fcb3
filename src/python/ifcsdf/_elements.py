"""What a scene is made of."""

from __future__ import annotations

from dataclasses import dataclass, field
from typing import Literal, NamedTuple

from ._solids import Solid


@dataclass(frozen=True)
class Element:
    """A named solid. To put one in a scene, give any of the first five fields."""

    solid: Solid | None = field(default=None, repr=False)
    """None for an element of an IFC file."""
    id: str = ""
    """The GlobalId."""
    name: str = ""
    ifc_class: str = ""
    colour: tuple[float, ...] | None = field(default=None, repr=False)
    """sRGB from 0 to 1, for an element that is built in code."""
    entity: int = 0
    """The number of its record in the file."""
    status: Literal["exact", "approximate", "partial", "skipped"] = "exact"
    problems: tuple[str, ...] = ()
    storey: str = ""
    """The name of the storey that holds it, if one does."""
    file: str = field(default="", repr=False)
    """The path of the IFC file that it is from."""


class Storey(NamedTuple):
    """A storey's name, and its z in the project frame."""

    name: str
    elevation: float
