"""Called by the core for each point file, to convert the formats that need an extra."""

from __future__ import annotations

import importlib
from collections.abc import Iterator
from dataclasses import dataclass, field
from pathlib import Path
from types import ModuleType
from typing import NamedTuple


class ScanRows(NamedTuple):
    """As in C++."""

    size: int
    station: list[float] | None
    intensity_limits: tuple[float, float] | None


@dataclass
class Decoded:
    """A file as the bytes of a format that the core reads."""

    pieces: Iterator[bytes]
    size: int
    notes: list[str] = field(default_factory=list)
    scans: list[ScanRows] = field(default_factory=list)
    unit: float | None = None
    """Metres in one unit of the coordinates, if the format lays that down."""
    trailer: bytes = b""
    """The last of the pieces, if the core needs it before the others."""
    _left: memoryview = field(default_factory=lambda: memoryview(b""))

    def read(self, count: int) -> bytes:
        while not self._left:
            piece = next(self.pieces, None)
            if piece is None:
                return b""
            self._left = memoryview(piece)
        taken, self._left = self._left[:count], self._left[count:]
        return bytes(taken)

    def read_at(self, offset: int, count: int) -> bytes:
        start = offset - (self.size - len(self.trailer))
        return self.trailer[start : start + count] if start >= 0 else b""


def _extra(name: str) -> ModuleType:
    try:
        return importlib.import_module(f"._{name}", __package__)
    except ImportError as error:
        raise ImportError(f"{name.upper()} needs ifcsdf's extra [{name}]: {error}") from error


def decode(path: Path) -> object:
    """A `Decoded`, or None for a file that the core should open itself."""
    if str(path) == "-" or not path.is_file():
        return None
    with path.open("rb") as file:
        start = file.read(105)
    if start.startswith(b"ASTM-E57"):
        return _extra("e57").decode(path)
    is_compressed = start.startswith(b"LASF") and start[104:] >= b"\x40"
    return _extra("laz").decode(path) if is_compressed else None


def encode(path: Path) -> object:
    """What turns the core's LAS into that file, or None if the core should write it itself."""
    return _extra("laz").Encoder(path) if path.suffix.lower() == ".laz" else None
