"""What the queries between two solids return."""

import warnings
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field
from typing import Literal, get_args

import numpy as np

from ._arrays import Floats
from ._checks import check_choice
from ._display import Listing
from ._warnings import ModelWarning

Row = tuple[int, int, float, list[float], list[float], float]
"""The fields of a `Proximity`, as the core takes and gives them."""

Kind = Literal["touch", "gap", "overlap", "duplicate"]
_KINDS: tuple[Kind, ...] = get_args(Kind)

Relation = Literal["whole", "connected", "file"]
_RELATIONS: tuple[Relation | Literal[""], ...] = ("", *get_args(Relation))

ClashRow = tuple[Row, int, list[float], int]
"""With its kind, its move and its relation."""

Search = tuple[float, float, bool, list[int] | None, list[int] | None, list[int]]
"""The clearance, the tolerance, `touching`, `between`, `against` and the relations to ignore."""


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
    move: Floats = field(default_factory=lambda: np.zeros(3))
    """A translation of `a` that frees it from `b`. It is zero for a touch and for a gap."""
    relation: Relation | Literal[""] = ""
    """Whether the two are parts of one whole, connected, or from one file among several."""

    def __setstate__(self, state: dict[str, object]) -> None:
        # An earlier release pickled no move.
        vars(self).update({"move": np.zeros(3), **state})


class Clashes(Listing[Clash]):
    """It keeps how they were searched for, which their reports state."""

    def __init__(self, rows: Iterable[ClashRow], search: Search | None) -> None:
        super().__init__(clash(*row) for row in rows)
        self._search = search


def search_of(clashes: Iterable[Clash]) -> Search | None:
    return clashes._search if isinstance(clashes, Clashes) else None


def relation_codes(ignore: Sequence[str]) -> list[int]:
    for relation in ignore:
        check_choice("ignore", relation, get_args(Relation))
    return [code for code, relation in enumerate(_RELATIONS) if relation in ignore]


def proximity(row: Row) -> Proximity:
    return Proximity(*row[:3], np.array(row[3]), np.array(row[4]), row[5])


def clash(row: Row, kind: int, move: list[float], relation: int) -> Clash:
    points = np.array(row[3]), np.array(row[4])
    return Clash(*row[:3], *points, row[5], _KINDS[kind], np.array(move), _RELATIONS[relation])


def clash_row(given: Clash) -> ClashRow:
    check_choice("kind", given.kind, _KINDS)
    check_choice("relation", given.relation, _RELATIONS)
    points = list(given.point_a), list(given.point_b)
    row = given.a, given.b, given.distance, *points, given.lower_bound
    return row, _KINDS.index(given.kind), list(given.move), _RELATIONS.index(given.relation)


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
