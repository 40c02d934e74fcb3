"""Solids built in code. Each keeps the step that made it, so that it can be pickled."""

from __future__ import annotations

import math
from collections.abc import Iterable, Sequence
from typing import Any

from numpy.typing import ArrayLike

from . import _core
from ._arrays import columns, numbers
from ._checks import PICKLE_FORMAT, check_pickle
from ._curves import Arc, Circle

# An operation of the core, its arguments, and the places of its operands among the earlier steps.
Step = tuple[str, tuple[Any, ...], tuple[int, ...]]


class Solid:
    """An immutable solid. `a | b`, `a & b` and `a - b` are union, intersection and difference.

    Put it in a `Scene` to query it. Placed copies of one solid share their geometry there.
    """

    def __init__(self) -> None:
        raise TypeError("make a Block, Sphere, Cylinder, Cone, Pyramid or Extrusion")

    def _make(self, operation: str, arguments: tuple[Any, ...], *operands: Solid) -> Solid:
        self._operation, self._arguments, self._operands = operation, arguments, operands
        if operation == "extrusion":
            outline, voids, offset = arguments
            arguments = (_segments(outline), [_segments(void) for void in voids], offset)
        make = getattr(_core.Solid, operation)
        self._built: _core.Solid = make(*(operand._built for operand in operands), *arguments)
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
        if self._operands or self._operation == "extrusion":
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

    The outline and each void are corners (x, y) and arcs, which lines join into a loop.
    """

    def __init__(
        self,
        outline: Iterable[ArrayLike | Arc],
        offset: ArrayLike,
        voids: Iterable[Iterable[ArrayLike | Arc]] = (),
    ) -> None:
        self._make(
            "extrusion", (_loop(outline), tuple(map(_loop, voids)), numbers(offset, 3, "offset"))
        )


def _solid(operation: str, arguments: tuple[Any, ...], *operands: Solid) -> Solid:
    return object.__new__(Solid)._make(operation, arguments, *operands)


def _loop(parts: Iterable[ArrayLike | Arc]) -> tuple[tuple[Any, ...], ...]:
    """As plain data: two values for a corner, and four for an arc."""
    return tuple(
        (part.circle._numbers(), part.start, part.end, part.clockwise)
        if isinstance(part, Arc)
        else numbers(part, 2, "a corner")
        for part in parts
    )


def _segments(loop: Sequence[tuple[Any, ...]]) -> list[_core.Segment]:
    arcs = [Arc(Circle(*part[0]), *part[1:]) if len(part) == 4 else None for part in loop]
    ends = [
        arc.point([0, 1]).tolist() if arc else [[*part, 0.0]] * 2
        for part, arc in zip(loop, arcs, strict=True)
    ]
    segments = []
    for i, arc in enumerate(arcs):
        if math.dist(ends[i - 1][1], ends[i][0]) > 1e-9:
            segments.append(_core.Segment.line(ends[i - 1][1], ends[i][0]))
        if arc:
            segments.append(arc._build())
    return segments


def to_steps(solids: Sequence[Solid]) -> tuple[list[Step], list[int]]:
    """Flat steps that make the solids, however deep they are, and which step makes each."""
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
