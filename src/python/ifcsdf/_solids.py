"""Solids built in code. Each keeps the step that made it, so that it can be pickled."""

from __future__ import annotations

import math
import warnings
from collections.abc import Iterable, Sequence
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from . import _core
from ._arrays import columns, numbers, vectors
from ._checks import PICKLE_FORMAT, check_not_negative, check_pickle
from ._curves import Arc, Circle
from ._warnings import ModelWarning

# An operation of the core, its arguments, and the places of its operands among the earlier steps.
Step = tuple[str, tuple[Any, ...], tuple[int, ...]]

# In metres. Ends that are no further apart than this meet already, and get no line between them.
_ZERO_LENGTH = 1e-9

_PRIMITIVES = ("block", "sphere", "cylinder", "cone", "pyramid")


class Solid:
    """An immutable solid. `a | b`, `a & b` and `a - b` are union, intersection and difference.

    Put it in a `Scene` to query it. Placed copies of one solid share their geometry there.
    """

    def __init__(self) -> None:
        raise TypeError(
            "make a Block, Sphere, Cylinder, Cone, Pyramid, Extrusion, Revolution, SweptDisk "
            "or Shell"
        )

    def _make(self, operation: str, arguments: tuple[Any, ...], *operands: Solid) -> Solid:
        self._operation, self._arguments, self._operands = operation, arguments, operands
        self._built: _core.Solid
        if operation == "shell":
            self._built, self._remarks = _core.Solid.shell(*arguments)
            return self
        if operation in ("extrusion", "revolution"):
            outline, voids, *rest = arguments
            arguments = (_segments(outline), [_segments(void) for void in voids], *rest)
        elif operation == "swept_disk":
            arguments = (_segments(arguments[0], closed=False), *arguments[1:])
        make = getattr(_core.Solid, operation)
        self._built = make(*(operand._built for operand in operands), *arguments)
        return self

    def placed(
        self,
        origin: ArrayLike = (0, 0, 0),
        axis: ArrayLike = (0, 0, 1),
        reference: ArrayLike | None = None,
    ) -> Solid:
        """Moved to `origin`, with its z along `axis` and its x towards `reference`."""
        x = None if reference is None else numbers(reference, 3, "reference")
        return _solid("placed", (numbers(origin, 3, "origin"), numbers(axis, 3, "axis"), x), self)

    def transformed(self, matrix: ArrayLike) -> Solid:
        """Under an invertible 4 x 4 matrix. Distances are measured after it, so they stay exact."""
        return _solid("transformed", (columns(matrix, "matrix"),), self)

    def __or__(self, other: Solid) -> Solid:
        return _solid("union", (), self, other) if isinstance(other, Solid) else NotImplemented

    def __and__(self, other: Solid) -> Solid:
        return (
            _solid("intersection", (), self, other) if isinstance(other, Solid) else NotImplemented
        )

    def __sub__(self, other: Solid) -> Solid:
        return _solid("difference", (), self, other) if isinstance(other, Solid) else NotImplemented

    def __repr__(self) -> str:
        if self._operation not in _PRIMITIVES:
            return f"<ifcsdf.Solid: {self._operation}>"
        return f"{self._operation.title()}({', '.join(map(repr, self._arguments))})"

    def __getstate__(self) -> dict[str, Any]:
        return {"format": PICKLE_FORMAT, "steps": to_steps([self])[0]}

    def __setstate__(self, state: dict[str, Any]) -> None:
        check_pickle(state)
        vars(self).update(vars(from_steps(state["steps"])[-1]))


class Block(Solid):
    """IfcBlock: one corner at the origin, and the opposite one at `size`."""

    def __init__(self, size: ArrayLike) -> None:
        self._make("block", (numbers(size, 3, "size"),))


class Sphere(Solid):
    """IfcSphere: centred on the origin."""

    def __init__(self, radius: float) -> None:
        self._make("sphere", (float(radius),))


class Cylinder(Solid):
    """IfcRightCircularCylinder: about the z axis, from z = 0 up to `height`."""

    def __init__(self, radius: float, height: float) -> None:
        self._make("cylinder", (float(radius), float(height)))


class Cone(Solid):
    """IfcRightCircularCone: its base on z = 0, and its apex on the z axis."""

    def __init__(self, radius: float, height: float) -> None:
        self._make("cone", (float(radius), float(height)))


class Pyramid(Solid):
    """IfcRectangularPyramid: a base of full lengths (x, y) centred on the origin."""

    def __init__(self, base: ArrayLike, height: float) -> None:
        self._make("pyramid", (numbers(base, 2, "base"), float(height)))


class Extrusion(Solid):
    """An area in the plane z = 0, moved along `offset`.

    The outline and each void are corners (x, y) and arcs, which lines join into a loop. One that
    crosses itself encloses an area by the even-odd rule.
    """

    def __init__(
        self,
        outline: Iterable[ArrayLike | Arc],
        offset: ArrayLike,
        voids: Iterable[Iterable[ArrayLike | Arc]] = (),
    ) -> None:
        self._make(
            "extrusion", (_curve(outline), tuple(map(_curve, voids)), numbers(offset, 3, "offset"))
        )


class Revolution(Solid):
    """An area in the plane z = 0, turned counter-clockwise about an axis in that plane.

    The outline and the voids are as for `Extrusion`. The axis is given by a point (x, y) and a
    direction (x, y). If it crosses the area, the solid is all that the two sides sweep. The angle
    is at most a full turn.
    """

    def __init__(
        self,
        outline: Iterable[ArrayLike | Arc],
        axis_point: ArrayLike,
        axis_direction: ArrayLike,
        angle: float = math.tau,
        voids: Iterable[Iterable[ArrayLike | Arc]] = (),
    ) -> None:
        axis = numbers(axis_point, 2, "axis_point"), numbers(axis_direction, 2, "axis_direction")
        self._make("revolution", (_curve(outline), tuple(map(_curve, voids)), *axis, float(angle)))


class SweptDisk(Solid):
    """A rod, or with an inner radius a pipe, with mitred corners and flat ends.

    The directrix is its centre line: corners (x, y, z) and arcs, which lines join in their order.
    """

    def __init__(
        self, directrix: Iterable[ArrayLike | Arc], radius: float, inner_radius: float = 0
    ) -> None:
        self._make("swept_disk", (_curve(directrix, 3), float(radius), float(inner_radius)))


class Shell(Solid):
    """What a mesh encloses, whichever way its faces turn and in spite of cracks or repeated faces.

    `vertices` has shape (n, 3). A face is flat, and is a list of indices into them; one with holes
    is a list of such lists. Vertices nearer than `precision` are one. A mesh that encloses nothing
    is a surface, with an unsigned distance. That, and each repair, gives a `ModelWarning`.
    """

    def __init__(
        self,
        vertices: ArrayLike,
        faces: Iterable[ArrayLike | Sequence[ArrayLike]],
        *,
        precision: float = 1e-6,
    ) -> None:
        points = vectors(vertices, "vertices")
        if points.ndim != 2:
            raise ValueError(f"vertices must have shape (n, 3), not {points.shape}")
        check_not_negative(precision=precision)
        # As bytes, so that a pickle does not depend on the version of NumPy.
        packed = (points.astype("<f8").tobytes(), *_packed_faces(faces, len(points)))
        self._make("shell", (*packed, float(precision)))
        for remark in self._remarks:
            warnings.warn(remark, ModelWarning, stacklevel=2)


def _packed_faces(faces: Iterable[Any], vertex_count: int) -> tuple[bytes, bytes]:
    """The `corners` and the `loops` of the core's Mesh."""
    if isinstance(faces, np.ndarray) and faces.ndim == 2:
        corners = faces.ravel()
        sizes, owners = np.full(len(faces), faces.shape[1]), np.arange(len(faces))
    else:
        loops = [
            (index, loop)
            for index, face in enumerate(faces)
            for loop in (face if len(face) and np.iterable(face[0]) else [face])
        ]
        corners = np.array([corner for _, loop in loops for corner in loop])
        sizes = np.array([len(loop) for _, loop in loops])
        owners = np.array([index for index, _ in loops])
    if len(sizes) == 0 or sizes.min() < 3:
        raise ValueError("a shell needs faces, each with at least three corners")
    if corners.dtype.kind not in "iu" or corners.ndim != 1:
        raise TypeError("a face must be a list of whole numbers, or a list of such lists")
    if corners.min() < 0 or corners.max() >= vertex_count:
        raise ValueError(f"a face's indices must be from 0 to {vertex_count - 1}")
    table = np.column_stack([np.cumsum(sizes) - sizes, sizes, owners])
    return corners.astype("<u4").tobytes(), table.astype("<u4").tobytes()


def _solid(operation: str, arguments: tuple[Any, ...], *operands: Solid) -> Solid:
    return object.__new__(Solid)._make(operation, arguments, *operands)


def _curve(parts: Iterable[ArrayLike | Arc], dimensions: int = 2) -> tuple[tuple[Any, ...], ...]:
    """As plain data: two or three values for a corner, and four for an arc."""
    return tuple(
        (part.circle._numbers(), part.start, part.end, part.clockwise)
        if isinstance(part, Arc)
        else numbers(part, dimensions, "a corner")
        for part in parts
    )


def _segments(curve: Sequence[tuple[Any, ...]], closed: bool = True) -> list[_core.Segment]:
    arcs = [Arc(Circle(*part[0]), *part[1:]) if len(part) == 4 else None for part in curve]
    ends = [
        arc.point([0, 1]).tolist() if arc else [[*part, 0.0][:3]] * 2
        for part, arc in zip(curve, arcs, strict=True)
    ]
    segments = []
    for i, arc in enumerate(arcs):
        if (closed or i > 0) and math.dist(ends[i - 1][1], ends[i][0]) > _ZERO_LENGTH:
            segments.append(_core.Segment.line(ends[i - 1][1], ends[i][0]))
        if arc:
            segments.append(arc._build())
    return segments


def to_steps(solids: Sequence[Solid]) -> tuple[list[Step], list[int]]:
    """The steps that make the solids, and which step makes each.

    The steps are in topological order, and shared operands come once. The walk keeps its own stack,
    since a solid may be deeper than Python's limit on recursion.
    """
    steps: list[Step] = []
    places: dict[Solid, int] = {}
    pending = list(solids)
    while pending:
        if waiting := [operand for operand in pending[-1]._operands if operand not in places]:
            pending += waiting
        elif (solid := pending.pop()) not in places:
            places[solid] = len(steps)
            steps.append(
                (
                    solid._operation,
                    solid._arguments,
                    tuple(places[operand] for operand in solid._operands),
                )
            )
    return steps, [places[solid] for solid in solids]


def from_steps(steps: Iterable[Step]) -> list[Solid]:
    solids: list[Solid] = []
    for operation, arguments, operands in steps:
        solids.append(_solid(operation, arguments, *(solids[i] for i in operands)))
    return solids
