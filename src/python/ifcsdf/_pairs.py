"""What the queries between two solids return."""

import warnings
from collections.abc import Sequence
from dataclasses import dataclass
from typing import Literal, get_args

import numpy as np

from ._arrays import Floats
from ._checks import check_choice
from ._warnings import ModelWarning

Row = tuple[int, int, float, list[float], list[float], float]
"""The fields of a `Proximity`, as the core takes and gives them."""

Kind = Literal["touch", "gap", "overlap", "duplicate"]
_KINDS: tuple[Kind, ...] = get_args(Kind)


@dataclass(frozen=True, eq=False)
class Proximity:
    """How near two solids are. `a` and `b` are indices into `Scene.elements`."""

    a: int
    b: int
    distance: float
    """Their gap, or minus the depth of the deepest point of either within the other."""
    point_a: Floats
    point_b: Floats
    """The nearest two points, or else the deepest and the nearest to it on the other's surface."""
    lower_bound: float
    """Less than `distance` if a work limit was reached. The true distance lies between the two."""


@dataclass(frozen=True, eq=False)
class Clash(Proximity):
    """Two elements that are too near."""

    kind: Kind


def proximity(row: Row) -> Proximity:
    return Proximity(*row[:3], np.array(row[3]), np.array(row[4]), row[5])


def clash(row: Row, kind: int) -> Clash:
    return Clash(*row[:3], np.array(row[3]), np.array(row[4]), row[5], _KINDS[kind])


def clash_row(given: Clash) -> tuple[Row, int]:
    check_choice("kind", given.kind, _KINDS)
    points = list(given.point_a), list(given.point_b)
    return (given.a, given.b, given.distance, *points, given.lower_bound), _KINDS.index(given.kind)


def warn_of_unsettled(pairs: Sequence[Proximity]) -> None:
    if unsettled := [pair for pair in pairs if pair.lower_bound < pair.distance]:
        first = unsettled[0]
        warnings.warn(
            f"the search reached its work limit for {len(unsettled)} of {len(pairs)} pairs, such "
            f"as {first.a} and {first.b}, whose distance lies between {first.lower_bound:.5f} and "
            f"{first.distance:.5f} m",
            ModelWarning,
            stacklevel=4,
        )
