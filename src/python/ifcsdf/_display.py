"""How results show at a prompt and in a notebook. Each class here is pickled as its plain base."""

from __future__ import annotations

import dataclasses
from collections.abc import Sized
from typing import Any, TypeVar

import numpy as np
from numpy.typing import ArrayLike, NDArray

from . import _core

_Item = TypeVar("_Item")
_Class = TypeVar("_Class", bound=type)

_LONGEST = 200
"""Characters. A field whose repr is longer is summed up."""
_MOST_ITEMS = 12


def brief(value: object) -> str:
    """The repr of a small value, and the type and size of a large one."""
    if isinstance(value, np.ndarray) and value.size > _MOST_ITEMS:
        return f"<{value.dtype} array of shape {value.shape}>"
    if not isinstance(value, list | tuple | dict):
        return repr(value)
    text = repr(value) if len(value) <= _MOST_ITEMS else ""
    return text if 0 < len(text) <= _LONGEST else f"<{_counted(value)}>"


def _counted(items: Sized) -> str:
    return f"{len(items):,} item{'' if len(items) == 1 else 's'}"


def briefly_shown(record: _Class) -> _Class:
    """Gives a named tuple or a data class a repr in which each field is brief."""

    def show(self: Any) -> str:
        names = getattr(self, "_fields", None) or [
            field.name for field in dataclasses.fields(self) if field.repr
        ]
        fields = ", ".join(f"{name}={brief(getattr(self, name))}" for name in names)
        return f"{type(self).__name__}({fields})"

    record.__repr__ = show  # type: ignore[assignment, method-assign]
    return record


def listed(items: list[Any] | tuple[Any, ...], brackets: str) -> str:
    """The first few items, and a count of the rest."""
    texts: list[str] = []
    while len(texts) < len(items) and sum(map(len, texts)) < 3 * _LONGEST:
        texts.append(repr(items[len(texts)]))
    if len(texts) < len(items):
        texts.append(f"... and {len(items) - len(texts):,} more")
    return brackets[0] + ", ".join(texts) + brackets[1]


class Listing(list[_Item]):
    """A list whose repr is short."""

    def __repr__(self) -> str:
        return listed(self, "[]")

    def __reduce_ex__(self, protocol: object) -> tuple[Any, ...]:
        return list, (list(self),)


def with_alpha(image: ArrayLike) -> NDArray[np.uint8]:
    pixels = np.asarray(image)
    if not _is_image(pixels):
        raise ValueError(
            f"expected uint8 of (height, width, 3 or 4), not {pixels.dtype} of {pixels.shape}"
        )
    rgba = np.full((*pixels.shape[:2], 4), 255, np.uint8)
    rgba[..., : pixels.shape[2]] = pixels
    return rgba


def _is_image(pixels: NDArray[Any]) -> bool:
    return pixels.dtype == np.uint8 and pixels.ndim == 3 and pixels.shape[2] in (3, 4)


def as_png(pixels: NDArray[Any]) -> bytes | None:
    return _core.png(with_alpha(pixels)) if _is_image(pixels) and pixels.size else None


class Pixels(np.ndarray[Any, np.dtype[np.uint8]]):
    """An array that a notebook shows as a picture. What is computed from it is a plain array."""

    def _repr_png_(self) -> bytes | None:
        return as_png(self)

    def __repr__(self) -> str:
        return brief(np.asarray(self)) if _is_image(self) else repr(np.asarray(self))

    def __array_wrap__(self, array: Any, context: Any = None, scalar: bool = False, /) -> Any:
        return array[()] if array.ndim == 0 else np.asarray(array)

    def __reduce_ex__(self, protocol: Any) -> Any:
        return np.asarray(self).__reduce_ex__(protocol)
