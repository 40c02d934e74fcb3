"""The field as a grid, a map, a mesh or a section."""

import math
import os
from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike, NDArray

from . import _core
from ._arrays import Floats, Progress, numbers
from ._display import briefly_shown
from ._parse import PointAndNormal


@briefly_shown
class Grid(NamedTuple):
    """`distance[i, j, k]` is the signed distance at `origin + spacing * (i, j, k)`."""

    distance: NDArray[np.float32]
    origin: Floats
    spacing: float

    def write(self, path: str | os.PathLike[str]) -> None:
        """Writes .npy, or .nrrd with the origin and the spacing, whole or not at all."""
        distance = np.ascontiguousarray(self.distance, np.float32)
        _core.write_grid(distance, numbers(self.origin, 3, "origin"), self.spacing, path)


@briefly_shown
class OccupancyMap(NamedTuple):
    """`occupied[i, j]` is for the square whose least corner is `origin + spacing * (i, j)`."""

    occupied: NDArray[np.bool_]
    origin: Floats
    spacing: float

    def write(self, path: str | os.PathLike[str]) -> None:
        """Writes a .yaml file for the map_server of ROS, and a .pgm file beside it."""
        occupied = np.ascontiguousarray(self.occupied, np.uint8)
        _core.write_map(occupied, numbers(self.origin, 2, "origin"), self.spacing, path)


@briefly_shown
class TriangleMesh(NamedTuple):
    """A closed mesh, whose triangles turn counter-clockwise as seen from outside.

    `losses` has each element of which some is too thin for the `cell`, with that share of its area.
    """

    vertices: Floats
    triangles: NDArray[np.uint32]
    cell: float
    losses: dict[int, float]

    def write(self, path: str | os.PathLike[str]) -> Floats:
        """Writes .glb, .obj, .stl or .ply, whole or not at all.

        Returns the point that the file measures from, which is zero except in an STL file that is
        too far out for its floats.
        """
        vertices = np.ascontiguousarray(self.vertices, np.float64).reshape(-1, 3)
        triangles = np.ascontiguousarray(self.triangles, np.uint32).reshape(-1, 3)
        return np.array(_core.write_mesh(vertices, triangles, self.cell, path))


@briefly_shown
class Cut(NamedTuple):
    """Where a plane cuts one element, or all those of a fused scene.

    `outlines` are closed, with the material on their left, and `lines` are those of open surfaces.
    Each has rows of x, y and the bulge of the segment that starts there, and a last row for its
    end. A bulge is 0 for a line. For an arc it is the tangent of a quarter of its angle, and is
    positive if that turns counter-clockwise.
    """

    elements: tuple[int, ...]
    outlines: list[Floats]
    lines: list[Floats]


@briefly_shown
class Section(NamedTuple):
    """The cuts in a plane, and the 4 x 4 matrix from their x and y to the project frame."""

    frame: Floats
    cuts: list[Cut]


def _corners(bounds: ArrayLike, spacing: float) -> Floats:
    corners = np.asarray(bounds, np.float64)
    if corners.shape != (2, 3) or not np.isfinite(corners).all() or (corners[0] > corners[1]).any():
        raise ValueError("bounds must be the least and the greatest corner of a box")
    if not 0 < spacing < math.inf:
        raise ValueError(f"spacing must be positive, not {spacing!r}")
    return corners


def distance_grid(
    model: _core.Model, spacing: float, bounds: ArrayLike, progress: Progress
) -> Grid:
    corners = _corners(bounds, spacing)
    distance, shape = _core.distance_grid(model, float(spacing), corners.tolist(), progress)
    return Grid(distance.view(np.float32).reshape(shape), corners[0], spacing)


def occupancy_map(
    model: _core.Model, spacing: float, heights: ArrayLike, bounds: ArrayLike
) -> OccupancyMap:
    corners = _corners(bounds, spacing)
    between = numbers(heights, 2, "heights")
    occupied, shape = _core.occupancy_map(model, float(spacing), between, corners.tolist())
    return OccupancyMap(occupied.view(np.bool_).reshape(shape), corners[0, :2], spacing)


def level_set(
    model: _core.Model, cell: float | None, offset: float, progress: Progress
) -> TriangleMesh:
    vertices, triangles, used, losses = _core.level_set(model, cell, offset, progress)
    return TriangleMesh(
        vertices.view(np.float64).reshape(-1, 3),
        triangles.view(np.uint32).reshape(-1, 3),
        used,
        losses,
    )


def section(model: _core.Model, plane: PointAndNormal) -> Section:
    columns, rows = _core.section(model, plane)
    cuts = [
        Cut(tuple(elements), [np.array(each) for each in closed], [np.array(each) for each in rest])
        for elements, closed, rest in rows
    ]
    return Section(np.reshape(columns, (4, 4)).T, cuts)


def write_section(model: _core.Model, given: Section, path: str | os.PathLike[str]) -> None:
    rows = [
        (list(elements), [each.tolist() for each in closed], [each.tolist() for each in rest])
        for elements, closed, rest in given.cuts
    ]
    _core.write_section(model, rows, path)
