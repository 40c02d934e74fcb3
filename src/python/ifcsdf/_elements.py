"""What a scene is made of."""

from __future__ import annotations

from dataclasses import dataclass, field
from functools import cached_property
from typing import Any, Literal, NamedTuple, SupportsIndex, overload

from ._core import Error
from ._display import briefly_shown, listed
from ._solids import Solid


@briefly_shown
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


class Elements(tuple[Element, ...]):
    """The elements of a scene, by index or by GlobalId."""

    @overload
    def __getitem__(self, key: SupportsIndex | str, /) -> Element: ...
    @overload
    def __getitem__(self, key: slice, /) -> tuple[Element, ...]: ...
    def __getitem__(self, key: Any, /) -> Any:
        return super().__getitem__(self._position(key) if isinstance(key, str) else key)

    def _position(self, element: str) -> int:
        found = self._by_id.get(element, [])
        if len(found) != 1:
            raise Error(
                f"{len(found) or 'no'} elements of the scene have the GlobalId {element!r}; "
                f"`select` gives {'their indices' if found else 'the parts of a whole'}"
            )
        return found[0]

    @cached_property
    def _by_id(self) -> dict[str, list[int]]:
        indices: dict[str, list[int]] = {}
        for index, element in enumerate(self):
            indices.setdefault(element.id, []).append(index)
        return indices

    def __repr__(self) -> str:
        return listed(self, "()")

    def __reduce_ex__(self, protocol: object) -> tuple[Any, ...]:
        return tuple, (tuple(self),)


class Storey(NamedTuple):
    """A storey's name, and its z in the project frame."""

    name: str
    elevation: float
