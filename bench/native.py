"""ifcsdf and Embree, through the C interface in native/."""

import ctypes
import os
from functools import cache, partial
from pathlib import Path
from typing import Any

import numpy as np
from numpy.typing import NDArray

Array = NDArray[Any]

BUILD = Path(os.environ.get("IFCSDF_BUILD", Path(__file__).parent.parent / "build" / "benchmark"))
LABEL = np.dtype([("distance", "f8"), ("element", "i4"), ("state", "u1")], align=True)
HIT = np.dtype(
    [("distance", "f8"), ("normal", "f8", 3), ("uv", "f8", 2), ("element", "i4"), ("in", "u1")],
    align=True,
)
FOOT = np.dtype(
    [("point", "f8", 3), ("normal", "f8", 3), ("distance", "f8"), ("element", "i4")], align=True
)
NEAREST = np.dtype([("distance", "f4"), ("triangle", "u4")])
FIRST_HIT = np.dtype([("distance", "f4"), ("normal", "f4", 3), ("triangle", "u4")])


@cache
def library(module: str) -> ctypes.CDLL:
    return ctypes.CDLL(str(BUILD / f"lib{module}_bench.so"))


def embree_modules() -> list[str]:
    """One for each version that is installed."""
    return [name for name in ("embree3", "embree4") if (BUILD / f"lib{name}_bench.so").exists()]


def call(name: str, *arguments: int | bytes | Array, module: str = "ifcsdf") -> int:
    """Every argument and result is a size or an address."""
    function = getattr(library(module), name)
    function.restype = ctypes.c_size_t
    words = [a.ctypes.data if isinstance(a, np.ndarray) else a for a in arguments]
    return int(function(*(w if isinstance(w, bytes) else ctypes.c_size_t(w) for w in words)))


def files_of(model: Path) -> list[Path]:
    """A model is a file, or a folder of them."""
    return sorted(model.iterdir()) if model.is_dir() else [model]


class Ours:
    def __init__(self, model: Path) -> None:
        files = files_of(model)
        self.handle = call("ours_load", b"\0".join(map(os.fsencode, files)), len(files))
        if not self.handle:
            raise SystemExit(1)

    def __del__(self) -> None:
        call("ours_free", self.handle)

    def bounds(self) -> Array:
        box = np.empty((2, 3))
        call("ours_bounds", self.handle, box)
        return box

    def entities(self) -> dict[Path, set[int]]:
        """The numbers of the elements in each file."""
        found: dict[Path, set[int]] = {}
        for i in range(call("ours_element_count", self.handle)):
            file = Path(os.fsdecode(ctypes.string_at(call("ours_file", self.handle, i))))
            found.setdefault(file, set()).add(call("ours_entity", self.handle, i))
        return found

    def classify(self, points: Array, labels: Array | None = None, batch: int = 0) -> Array:
        labels = np.empty(len(points), LABEL) if labels is None else labels
        call("ours_classify", self.handle, points, len(points), batch or len(points), labels)
        return labels["distance"][: len(points)]

    def contains(self, points: Array) -> Array:
        inside = np.empty(len(points), bool)
        call("ours_contains", self.handle, points, len(points), inside)
        return inside

    def nearest(self, points: Array, kept: int = 0) -> Array:
        feet = np.empty(kept, FOOT)
        call("ours_nearest", self.handle, points, len(points), kept, feet)
        return feet["point"]

    def occluded(self, rays: Array) -> Array:
        blocked = np.empty(len(rays), bool)
        call("ours_occluded", self.handle, rays, len(rays), blocked)
        return blocked

    def render(self, flat: bool) -> None:
        call("ours_render", self.handle, flat)

    def volumes(self) -> Array:
        volumes = np.empty(call("ours_element_count", self.handle))
        call("ours_volumes", self.handle, volumes)
        return volumes

    def raycast(self, rays: Array, hits: Array, march: bool) -> Array:
        call("ours_raycast", self.handle, rays, len(rays), march, hits)
        return hits["distance"]


class Embree:
    def __init__(self, module: str, vertices: Array, triangles: Array, high_quality: bool) -> None:
        self.name, self.call = f"Embree {module[-1]}", partial(call, module=module)
        sizes = (vertices, len(vertices), triangles, len(triangles))
        self.handle = self.call("embree_build", *sizes, high_quality)

    def __del__(self) -> None:
        self.call("embree_free", self.handle)

    def nearest(self, points: Array, answers: Array, batch: int, from_last: bool) -> Array:
        self.call("embree_nearest", self.handle, points, len(points), batch, from_last, answers)
        return answers["distance"][: len(points)]

    def nearest_sorted(self, points: Array, answers: Array) -> Array:
        self.call("embree_nearest_sorted", self.handle, points, len(points), answers)
        return answers["distance"][: len(points)]

    def occluded(self, rays: Array) -> Array:
        blocked = np.empty(len(rays), bool)
        self.call("embree_occluded", self.handle, rays, len(rays), blocked)
        return blocked

    def raycast(self, rays: Array, hits: Array, width: int, coherent: bool) -> Array:
        self.call("embree_raycast", self.handle, rays, len(rays), width, coherent, hits)
        return hits["distance"][: len(rays)]
