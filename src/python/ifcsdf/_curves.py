"""IfcCircle, and arcs of it."""

from __future__ import annotations

import math
from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from . import _core
from ._arrays import NUMBER, VECTOR, Floats, numbers, query_floats


def _as_rows(parameters: ArrayLike) -> Floats:
    array = np.asarray(parameters, np.float64)
    return np.broadcast_to(array[..., None], (*array.shape, 3))


@dataclass(frozen=True)
class Circle:
    """A circle about `axis`. Its parameter is the angle from `reference`, counter-clockwise.

    With no `reference`, that is the world's x, or its y where the axis runs along x.
    """

    radius: float
    centre: ArrayLike = (0, 0, 0)
    axis: ArrayLike = (0, 0, 1)
    reference: ArrayLike | None = None

    def __post_init__(self) -> None:
        if not 0 < self.radius < math.inf:
            raise ValueError(f"radius must be positive, not {self.radius!r}")
        for name in ("centre", "axis", "reference"):
            if getattr(self, name) is not None:
                object.__setattr__(self, name, numbers(getattr(self, name), 3, name))
        self._build()

    def _numbers(self) -> tuple[Any, ...]:
        return (float(self.radius), self.centre, self.axis, self.reference)

    def _build(self) -> _core.Circle:
        return _core.Circle(*self._numbers())

    def point(self, angles: ArrayLike) -> Floats:
        """The point at each angle."""
        return query_floats(self._build().point, VECTOR, _as_rows(angles))

    def tangent(self, angles: ArrayLike) -> Floats:
        """Unit vectors towards rising angles."""
        return query_floats(self._build().tangent, VECTOR, _as_rows(angles))

    def parameter(self, points: ArrayLike) -> Floats:
        """The angle of the nearest point, in [0, 2π); 0 for a point on the axis."""
        return query_floats(self._build().parameter, NUMBER, points)

    def implicit(self, points: ArrayLike) -> Floats:
        """x² + y² − R² in the circle's own frame."""
        return query_floats(self._build().implicit, NUMBER, points)

    def nearest(self, points: ArrayLike) -> Floats:
        """The nearest point of the circle."""
        return query_floats(self._build().nearest, VECTOR, points)

    def distance(self, points: ArrayLike) -> Floats:
        """The distance to the circle, which as a curve has no inside."""
        return query_floats(self._build().distance, NUMBER, points)

    def trimmed(self, start: float, end: float, *, clockwise: bool = False) -> Arc:
        """The arc between two angles, even where that is the long way round.

        Equal angles give the whole circle.
        """
        return Arc(self, float(start), float(end), bool(clockwise))


@dataclass(frozen=True)
class Arc:
    """A part of a circle, from `Circle.trimmed`."""

    circle: Circle
    start: float
    end: float
    clockwise: bool = False

    def _build(self) -> _core.Segment:
        return self.circle._build().trimmed(self.start, self.end, self.clockwise)

    @property
    def length(self) -> float:
        """Along the curve."""
        return self._build().length()

    def point(self, shares: ArrayLike) -> Floats:
        """The point at each share of the way, from 0 to 1."""
        return query_floats(self._build().point, VECTOR, _as_rows(shares))

    def distance(self, points: ArrayLike) -> Floats:
        """The distance to the arc."""
        return query_floats(self._build().distance, NUMBER, points)
