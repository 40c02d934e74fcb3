"""What queries return. Arrays have the shape of the input, less its last axis."""

from enum import IntEnum
from typing import Any, Final, NamedTuple

import numpy as np
from numpy.typing import NDArray

from ._arrays import Floats
from ._display import as_png, briefly_shown

NO_ELEMENT: Final = -1
"""In place of an index into `Scene.elements`."""


Columns = dict[str, NDArray[Any]]

_COMPONENTS = {"point": "x y z", "points": "x y z", "normal": "nx ny nz", "uv": "s t"}


def _columns(result: Any) -> Columns:
    columns: Columns = {}
    for name, array in result._asdict().items():
        names = _COMPONENTS.get(name, name).split()
        columns.update(zip(names, np.reshape(array, (-1, len(names))).T, strict=True))
    return columns


class State(IntEnum):
    """Where a point is. Arrays hold these as uint8."""

    OUTSIDE = 0
    ON = 1
    INSIDE = 2
    FAR = 3
    """Outside by more than `max_distance`. The distance is inf."""
    INVALID = 4
    """The point is not finite. The distance is NaN."""


@briefly_shown
class Labels(NamedTuple):
    """Each point's signed distance (negative inside), nearest element and `State`."""

    distance: Floats
    element: NDArray[np.int32]
    state: NDArray[np.uint8]

    def to_dict(self) -> Columns:
        """A flat array for each column, as `pandas.DataFrame` takes them."""
        return _columns(self)


@briefly_shown
class Locations(NamedTuple):
    """Each point's index into `Scene.rooms.elements` and into `Scene.storeys`, or -1."""

    space: NDArray[np.int32]
    storey: NDArray[np.int32]

    def to_dict(self) -> Columns:
        """A flat array for each column, as `pandas.DataFrame` takes them."""
        return _columns(self)


@briefly_shown
class Nearest(NamedTuple):
    """The nearest surface point, with its outward normal and the signed distance to it."""

    point: Floats
    normal: Floats
    distance: Floats
    element: NDArray[np.int32]

    def to_dict(self) -> Columns:
        """A flat array for each column, as `pandas.DataFrame` takes them."""
        return _columns(self)


@briefly_shown
class Hits(NamedTuple):
    """Each ray's first crossing of a surface.

    `distance` runs along the normalised direction. It is inf for a miss, and NaN for a ray that is
    not finite or has no direction. `normal` points outward, and `uv` are texture coordinates.
    """

    distance: Floats
    element: NDArray[np.int32]
    normal: Floats
    uv: Floats
    entering: NDArray[np.bool_]

    def to_dict(self) -> Columns:
        """A flat array for each column, as `pandas.DataFrame` takes them."""
        return _columns(self)


@briefly_shown
class Crossings(NamedTuple):
    """One row for each crossing of a surface, ray by ray and then nearest first.

    `ray` is the index of its ray, with the input's leading axes flattened. A ray that crosses
    nothing, is not finite or has no direction has no rows. The other fields are those of `Hits`.
    """

    ray: NDArray[np.int64]
    distance: Floats
    element: NDArray[np.int32]
    normal: Floats
    uv: Floats
    entering: NDArray[np.bool_]

    def to_dict(self) -> Columns:
        """A flat array for each column, as `pandas.DataFrame` takes them."""
        return _columns(self)


@briefly_shown
class Scan(NamedTuple):
    """Simulated points, how far noise moved each out of its surface, and whose that is."""

    points: Floats
    distance: Floats
    element: NDArray[np.int32]

    def to_dict(self) -> Columns:
        """A flat array for each column, as `pandas.DataFrame` takes them."""
        return _columns(self)


@briefly_shown
class Picture(NamedTuple):
    """sRGB with alpha, and what the ray through each pixel's centre meets. Row 0 is the top.

    `depth` runs along the view axis, and is inf for the background.
    """

    colour: NDArray[np.uint8]
    depth: NDArray[np.float32]
    normal: NDArray[np.float32]
    element: NDArray[np.int32]

    def _repr_png_(self) -> bytes | None:
        return as_png(self.colour)
