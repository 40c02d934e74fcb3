"""Where a scene comes from: files, solids, a pickle, or another scene."""

from __future__ import annotations

import warnings
from collections.abc import Iterable, Sequence
from functools import cache, cached_property, partial
from itertools import cycle
from typing import TYPE_CHECKING, Any

import numpy as np
from numpy.typing import ArrayLike

from . import _core, _motions
from ._arrays import Floats, Progress, columns, numbers
from ._checks import PICKLE_FORMAT, check_pickle
from ._choice import Choice, chosen_elements
from ._elements import Element, Elements, Storey
from ._solids import Solid, from_steps, to_steps
from ._warnings import ModelWarning

if TYPE_CHECKING:
    from typing_extensions import Self

_Loan = tuple["SceneBase", int, tuple[float, ...] | None]
"""An element of a scene that was loaded or built, and the columns of the matrix that moved it."""


class SceneBase:
    """All of `Scene` but its queries. `_source` holds what it takes to make the scene again."""

    _solids: Sequence[Solid] = ()
    _unfinished: frozenset[int] = frozenset()

    def __init__(
        self, elements: Solid | Iterable[Solid | Element], *, precision: float = 1e-6
    ) -> None:
        """Faces nearer than `precision` coincide. For an IFC file, see `load`."""
        given = [elements] if isinstance(elements, Solid) else elements
        solids, descriptions = [], []
        for element in (Element(item) if isinstance(item, Solid) else item for item in given):
            if not isinstance(element, Element) or element.solid is None:
                raise TypeError(
                    "a scene is made of solids, or elements with solids; `load` reads a file"
                )
            colour = None if element.colour is None else numbers(element.colour, 3, "colour")
            solids.append(element.solid)
            descriptions.append((element.id, element.name, element.ifc_class, colour))
        steps, places = to_steps(solids)
        self._source: dict[str, Any] = {
            "steps": steps,
            "elements": list(zip(places, descriptions, strict=True)),
            "precision": float(precision),
        }
        self._build(solids)

    def _blank(self) -> Self:
        return type(self).__new__(type(self))

    def _build(self, solids: list[Solid]) -> None:
        pairs = [
            (solid, text) for solid, (_, text) in zip(solids, self._source["elements"], strict=True)
        ]
        self._model = _core.Model.build(
            [(solid._built, *text) for solid, text in pairs], self._source["precision"]
        )
        self._solids = solids

    def __getstate__(self) -> dict[str, Any]:
        return {**self._source, "format": PICKLE_FORMAT}

    def __setstate__(self, state: dict[str, Any]) -> None:
        check_pickle(state)
        if "ifc" in state:  # Format 1 held one file.
            state = dict(state)
            state["files"] = [(state.pop("ifc"), state.pop("path"))]
        self._open(state)

    def _open(self, state: dict[str, Any], progress: Progress = None) -> None:
        self._source = state
        if "files" in state:
            self._model = _load_model(state, progress)
        elif "loans" in state:
            self._model = _borrowed_model(state["first"], state["loans"])
        else:
            made = from_steps(state["steps"])
            self._build([made[place] for place, _ in state["elements"]])
        if self.is_fused:
            self._model = self._model.fused()

    def fused(self) -> Self:
        """The same elements as one solid, their union. Gaps narrower than 0.5 mm are filled.

        Distances, rays and areas are then those of its surface, which is called exposed, and name
        the element that owns it. Bounds, volumes and pairs of elements stay as they are.
        """
        if self.is_fused:
            return self
        scene = self._blank()
        scene._source = {**self._source, "fused": True}
        scene._model = self._model.fused()
        scene._solids = self._solids
        scene._unfinished = self._unfinished
        return scene

    @property
    def is_fused(self) -> bool:
        """Whether the scene comes from `fused`."""
        return bool(self._source.get("fused"))

    def subset(self, include: Choice | None = None, *, exclude: Choice = ()) -> Self:
        """A scene of the elements in `include`, or of all, less those in `exclude`.

        Each takes indices, GlobalIds or filters. The elements keep their order. Like `extended` and
        `moved`, it shares the built solids with this scene, and so takes only milliseconds.
        """
        loans = self._loans()
        kept: Iterable[int] = range(len(loans))
        if include is not None:
            kept = chosen_elements("include", include, self._model, 3, True)
        dropped = chosen_elements("exclude", exclude, self._model, 3, True)
        rows = sorted(set(kept).difference(dropped))
        return self._derived(self._model.subset(rows), [loans[i] for i in rows])

    def extended(self, more: SceneBase | Solid | Element | Iterable[Solid | Element]) -> Self:
        """A scene with more elements after its own: those of another scene, or as `Scene` takes."""
        if not isinstance(more, SceneBase):
            given = [more] if isinstance(more, Solid | Element) else more
            more = self._blank()
            SceneBase.__init__(more, given, precision=self._model.precision())
        return self._derived(self._model.extended(more._model), self._loans() + more._loans())

    def moved(
        self,
        elements: Choice,
        by: ArrayLike = (0, 0, 0),
        *,
        angle: float = 0,
        about: ArrayLike = (0, 0, 0),
        axis: ArrayLike = (0, 0, 1),
    ) -> Self:
        """A scene in which some elements have moved. All keep their indices.

        Args:
            elements: Indices, GlobalIds or filters.
            by: A shift or a rigid 4 x 4 matrix, or one for each of those elements.
            angle: Before that they turn by this, counter-clockwise as seen from the axis' tip.
            about: A point on the axis.
        """
        rows = chosen_elements("elements", elements, self._model, 3)
        steps = [
            _motions.made_rigid(matrix, partial(self._pivot, row))
            for row, matrix in zip(cycle(rows), _motions.matrices(by, angle, about, axis))
        ]
        motions = [columns(step, "by") for step in steps]
        model = self._model.moved(rows, motions)
        loans, compose = self._loans(), cache(_motions.composed)
        for row, motion in dict(zip(rows, cycle(motions))).items():
            owner, index, before = loans[row]
            loans[row] = owner, index, motion if before is None else compose(before, motion)
        return self._derived(model, loans)

    def _pivot(self, element: int) -> Sequence[float]:
        return self._model.centroid(element) or (0, 0, 0)

    def _loans(self) -> list[_Loan]:
        if "loans" in self._source:
            return list(self._source["loans"])
        return [(self, i, None) for i in range(self._model.size())]

    def _derived(self, model: _core.Model, loans: list[_Loan]) -> Self:
        scene = self._blank()
        first = self._source.get("first", self)
        scene._source = {"first": first, "loans": loans, "fused": self.is_fused}
        scene._model = model
        if self._unfinished:
            scene._unfinished = frozenset(model.unfinished_elements())
        return scene

    def __repr__(self) -> str:
        return (
            f"<ifcsdf.Scene of {self._model.size()} elements{', fused' if self.is_fused else ''}>"
        )

    @cached_property
    def elements(self) -> Elements:
        """What the `element` of an answer is an index into. It takes a GlobalId too."""
        elements = []
        for i, (id, name, ifc_class, entity, status, problems, *place) in enumerate(
            self._model.elements()
        ):
            solid, colour = self._given(i)
            elements.append(
                Element(solid, id, name, ifc_class, colour, entity, status, tuple(problems), *place)
            )
        return Elements(elements)

    def _given(self, element: int) -> tuple[Solid | None, tuple[float, ...] | None]:
        """The solid and the colour of an element that was built in code."""
        if "loans" in self._source:
            owner, index, motion = self._source["loans"][element]
            solid, colour = owner._given(index)
            if solid is not None and motion is not None:
                solid = solid.transformed(np.reshape(motion, (4, 4)).T)
            return solid, colour
        if not self._solids:
            return None, None
        return self._solids[element], self._source["elements"][element][1][3]

    def _warn_of_unfinished(self) -> None:
        news = [i for i in self._model.unfinished_elements() if i not in self._unfinished]
        if not news:
            return
        self._unfinished = self._unfinished.union(news)
        vars(self).pop("elements", None)
        first = self.elements[news[0]]
        warnings.warn(
            f"{len(news)} of {len(self.elements)} elements have become {first.status}, such as "
            f"{first.ifc_class or 'element'} {first.id or news[0]!r}: {first.problems[0]}",
            ModelWarning,
            stacklevel=3,
        )

    @property
    def left_out(self) -> dict[str, int]:
        """For each class, how many products have a shape but are no element, as spaces are not."""
        return dict(self._model.facts()["left_out"])

    @property
    def schema(self) -> str:
        """Such as "IFC4"; empty for a scene that is built in code."""
        return str(self._model.facts()["schema"])

    @property
    def length_unit(self) -> float:
        """Metres in one unit of the file. Queries are in metres whatever it is."""
        return float(self._model.facts()["length_unit"])

    @property
    def storeys(self) -> tuple[Storey, ...]:
        """Lowest first."""
        return tuple(Storey(*storey) for storey in self._model.facts()["storeys"])

    @property
    def to_map(self) -> Floats | None:
        """IfcMapConversion as a 4 x 4 matrix from project metres to map metres, if there is one."""
        columns = self._model.facts()["to_map"]
        return None if columns is None else np.reshape(columns, (4, 4)).T

    @cached_property
    def rooms(self) -> Self:
        """A scene of the IfcSpace elements in this scene's files."""
        if "first" in self._source:
            first: Self = self._source["first"]
            return first.rooms
        if "files" not in self._source:
            raise _core.Error("a scene that is built in code has no rooms")
        rooms = self._blank()
        spaces = {"include": ["IfcSpace"], "textures": False, "fused": False}
        rooms.__setstate__({**self._source, **spaces})
        lacking = sum(space.status in ("partial", "skipped") for space in rooms.elements)
        if lacking or not rooms.elements:
            note = f"{lacking} of {len(rooms.elements)} spaces are partial or skipped"
            warnings.warn(
                note if lacking else "the model has no IfcSpace with a body",
                ModelWarning,
                stacklevel=3,
            )
        return rooms


def _load_model(source: dict[str, Any], progress: Progress) -> _core.Model:
    return _core.Model.load(
        source["files"],
        source["include"],
        source["exclude"],
        source["pyramid_origin"] == "corner",
        source["facet_tolerance"],
        source["curve_radius"],
        source["textures"],
        source.get("place", []),
        progress,
    )


def _borrowed_model(first: SceneBase, loans: Sequence[_Loan]) -> _core.Model:
    """`first` gives what is known of the model as a whole."""
    model, starts = first._model, {first: 0}
    for owner, _, _ in loans:
        if owner not in starts:
            starts[owner] = model.size()
            model = model.extended(owner._model)
    model = model.subset([starts[owner] + index for owner, index, _ in loans])
    motions = {row: motion for row, (_, _, motion) in enumerate(loans) if motion is not None}
    return model.moved(list(motions), list(motions.values())) if motions else model
