"""A scene and its queries, and the report that holds a scan against it."""

from __future__ import annotations

import math
import os
import warnings
from collections.abc import Callable, Iterable, Sequence
from functools import cached_property, partial, wraps
from itertools import cycle
from typing import TYPE_CHECKING, Any, Concatenate, Literal, ParamSpec, TypeVar

import numpy as np
from numpy.typing import ArrayLike, NDArray

from . import _arrays, _core, _extract, _motions, _pairs, _pictures
from ._arrays import Floats, Progress, columns, numbers, run_query, vectors
from ._checks import PICKLE_FORMAT, check_not_negative, check_pickle
from ._choice import Choice, chosen_elements
from ._display import Listing, Pixels
from ._elements import Element, Elements, Storey
from ._extract import Grid, OccupancyMap, Section, TriangleMesh
from ._pairs import Clash, Proximity
from ._rays import Rays
from ._report import ReportBase, ReportOptions
from ._results import Crossings, Hits, Labels, Locations, Nearest, Picture, Scan
from ._solids import Solid, from_steps, to_steps
from ._table import Table, Value, texts
from ._warnings import ModelWarning

if TYPE_CHECKING:
    from typing_extensions import Unpack


_Arguments = ParamSpec("_Arguments")
_Answer = TypeVar("_Answer")

_Loan = tuple["Scene", int, tuple[float, ...] | None]
"""An element of a scene that was loaded or built, and the columns of the matrix that moved it."""


def _builds(
    query: Callable[Concatenate[Scene, _Arguments], _Answer],
) -> Callable[Concatenate[Scene, _Arguments], _Answer]:
    """Marks a query that builds the solids that it needs, so that it tells what that finds."""

    @wraps(query)
    def run(scene: Scene, /, *args: _Arguments.args, **kwargs: _Arguments.kwargs) -> _Answer:
        answer = query(scene, *args, **kwargs)
        scene._warn_of_unfinished()
        return answer

    return run


class Scene:
    """Elements, frozen for queries.

    Points and directions are arrays of shape (..., 3). Queries use all cores, release the GIL, are
    safe from any thread, and stop at Ctrl-C. A scene can be pickled.
    """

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

    def fused(self) -> Scene:
        """The same elements as one solid, their union. Gaps narrower than 0.5 mm are filled.

        Distances, rays and areas are then those of its surface, which is called exposed, and name
        the element that owns it. Bounds, volumes and pairs of elements stay as they are.
        """
        if self.is_fused:
            return self
        scene = Scene.__new__(Scene)
        scene._source = {**self._source, "fused": True}
        scene._model = self._model.fused()
        scene._solids = self._solids
        scene._unfinished = self._unfinished
        return scene

    @property
    def is_fused(self) -> bool:
        """Whether the scene comes from `fused`."""
        return bool(self._source.get("fused"))

    def subset(self, include: Choice | None = None, *, exclude: Choice = ()) -> Scene:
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

    def extended(self, more: Scene | Solid | Element | Iterable[Solid | Element]) -> Scene:
        """A scene with more elements after its own: those of another scene, or as `Scene` takes."""
        if not isinstance(more, Scene):
            given = [more] if isinstance(more, Solid | Element) else more
            more = Scene(given, precision=self._model.precision())
        return self._derived(self._model.extended(more._model), self._loans() + more._loans())

    def moved(
        self,
        elements: Choice,
        by: ArrayLike = (0, 0, 0),
        *,
        angle: float = 0,
        about: ArrayLike = (0, 0, 0),
        axis: ArrayLike = (0, 0, 1),
    ) -> Scene:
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
        model = self._model.moved(rows, [columns(step, "by") for step in steps])
        loans = self._loans()
        for row, step in dict(zip(rows, cycle(steps))).items():
            owner, index, before = loans[row]
            total = step if before is None else step @ np.reshape(before, (4, 4)).T
            loans[row] = owner, index, columns(total, "by")
        return self._derived(model, loans)

    def _pivot(self, element: int) -> Sequence[float]:
        return self._model.centroid(element) or (0, 0, 0)

    def _loans(self) -> list[_Loan]:
        if "loans" in self._source:
            return list(self._source["loans"])
        return [(self, i, None) for i in range(self._model.size())]

    def _derived(self, model: _core.Model, loans: list[_Loan]) -> Scene:
        scene = Scene.__new__(Scene)
        first = self._source.get("first", self)
        scene._source = {"first": first, "loans": loans, "fused": self.is_fused}
        scene._model = model
        if self._unfinished:
            scene._unfinished = frozenset(model.unfinished_elements())
        return scene

    def select(self, filter: str | Iterable[str]) -> list[int]:
        """The indices of the elements that a filter matches, or any of several, with their parts.

        A filter is a query of IfcOpenShell's selector, such as "IfcWall, material=concrete", or
        else "layer:NAME" or "storey:NAME". If it matches nothing, there is a `ModelWarning`.
        """
        return Listing(sorted(set(chosen_elements("select", texts(filter), self._model, 3, True))))

    def values(self, key: str) -> list[Value]:
        """Each element's value for a key, or None. A part that lacks one has its whole's.

        A key is class, name, type, material, classification, storey, building, group, whole or
        file, an attribute such as "LongName", or a property such as "Pset_WallCommon.FireRating".
        """
        categories, codes, notes = _core.key_values(self._model, key)
        _warn(notes, 3)
        categories.append(None)
        return Listing(categories[code] for code in codes)

    @_builds
    def table(
        self,
        fields: str | Iterable[str] = (),
        *,
        measure: bool = False,
        by: str | Iterable[str] = (),
        progress: Progress = None,
    ) -> Table:
        """A row for each element, as `ifcsdf info -o` writes it.

        Args:
            fields: Keys as for `values`, each of which adds a column.
            measure: Whether to add each element's volume, area and centroid.
            by: Keys. Each row is then of the elements that share their values, with their count,
                volume and area.
        """
        table, notes = _core.tabulate(
            self._model, texts(fields), bool(measure), texts(by), progress
        )
        _warn(notes, 4)
        return Table(table)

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

    @_builds
    def build(self) -> None:
        """Works out every solid's booleans now. Otherwise each waits for the first query near it.

        If that reaches a work limit, there is a `ModelWarning`, and the element becomes "partial".
        """
        self._model.build_solids()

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

    @_builds
    def bounds(self, element: int | str | None = None) -> Floats:
        """The least and the greatest corner of the scene or of one element; NaN if it is empty."""
        if element is None:
            corners = self._model.bounds()
        else:
            corners = self._model.element_bounds(self._index(element))
        return np.full((2, 3), np.nan) if corners is None else np.array(corners)

    @_builds
    def area(self, element: int | str) -> float:
        """The area of an element's surface, after its booleans. If fused, the exposed area."""
        return self._model.area(self._index(element))

    @_builds
    def volume(self, element: int | str | None = None) -> float | None:
        """An element's volume, after its booleans. None for a sheet, or an empty element.

        With no element it is that of the union of them all, in which what overlaps counts once.
        """
        if element is None:
            return self._model.union_volume()
        return self._model.volume(self._index(element))

    @_builds
    def centroid(self, element: int | str) -> Floats | None:
        """The centre of an element's volume, or of a sheet's area. None if it is empty."""
        centre = self._model.centroid(self._index(element))
        return None if centre is None else np.array(centre)

    def _index(self, element: int | str) -> int:
        return self.elements._position(element)

    @_builds
    def distance(self, a: int | str, b: int | str) -> Proximity:
        """How near two elements are: their gap to 20 µm, or minus their overlap to 0.1 mm."""
        found = _pairs.proximity(_core.distance(self._model, self._index(a), self._index(b)))
        _pairs.warn_of_unsettled([found])
        return found

    @_builds
    def within(self, solid: Solid, distance: float = 0) -> list[Proximity]:
        """The elements no farther than `distance` from a solid, nearest first. Each is an `a`."""
        if not isinstance(solid, Solid):
            raise TypeError(f"expected a Solid, not {type(solid).__name__}")
        found = Listing(map(_pairs.proximity, _core.within(self._model, solid._built, distance)))
        _pairs.warn_of_unsettled(found)
        return found

    @_builds
    def clashes(
        self,
        *,
        clearance: float = 0,
        tolerance: float = 0.001,
        touching: bool = False,
        between: Choice | None = None,
        against: Choice | None = None,
        progress: Progress = None,
    ) -> list[Clash]:
        """Each pair of elements whose distance is below `clearance`, and duplicates, worst first.

        Args:
            tolerance: A gap or an overlap of no more than this is a touch.
            touching: Whether pairs that touch are listed.
            between: One of each pair is among these: indices, GlobalIds or filters.
            against: And the other is among these.
        """
        sides: list[list[int] | None] = [None, None]
        for i, (keyword, given) in enumerate([("between", between), ("against", against)]):
            if given is not None:
                sides[i] = chosen_elements(keyword, given, self._model, 4)
        rows = _core.clashes(
            self._model, clearance, tolerance, bool(touching), sides[0], sides[1], progress
        )
        found = Listing(_pairs.clash(*row) for row in rows)
        _pairs.warn_of_unsettled(found)
        return found

    def write_clashes(
        self,
        clashes: Iterable[Clash],
        path: str | os.PathLike[str],
        *,
        title: str = "Clashes",
        fields: str | Iterable[str] = (),
        progress: Progress = None,
    ) -> None:
        """Writes clashes of this scene as .html, .bcf, .json or .csv, whole or not at all.

        The last two gain both elements' values for each key in `fields`.
        """
        rows = [_pairs.clash_row(each) for each in clashes]
        for key in texts(fields):
            _warn(_core.key_values(self._model, key)[2], 3)
        _core.write_clashes(self._model, rows, path, title, texts(fields), progress)

    @cached_property
    def rooms(self) -> Scene:
        """A scene of the IfcSpace elements in this scene's files."""
        if "first" in self._source:
            first: Scene = self._source["first"]
            return first.rooms
        if "files" not in self._source:
            raise _core.Error("a scene that is built in code has no rooms")
        rooms = Scene.__new__(Scene)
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

    def locate(self, points: ArrayLike, *, tolerance: float = 0.01) -> Locations:
        """Each point's innermost space, if it is within `tolerance` of one, and its storey."""
        check_not_negative(tolerance=tolerance)
        rooms = self.rooms._model
        return Locations(
            **run_query(
                lambda rows: self._model.locate(rooms, rows, tolerance),
                _arrays.LOCATION,
                vectors(points, "points"),
            )
        )

    @_builds
    def classify(
        self,
        points: ArrayLike,
        *,
        tolerance: float = 0.01,
        max_distance: float = math.inf,
        progress: Progress = None,
    ) -> Labels:
        """Each point's signed distance and nearest element.

        A point is `State.ON` within `tolerance`, and `State.FAR` beyond `max_distance`.
        """
        check_not_negative(tolerance=tolerance, max_distance=max_distance)
        return Labels(
            **run_query(
                lambda rows: self._model.classify(rows, tolerance, max_distance),
                _arrays.LABEL,
                vectors(points, "points"),
                progress=progress,
            )
        )

    @_builds
    def signed_distance(self, points: ArrayLike, *, progress: Progress = None) -> Floats:
        """The least distance to any element's surface, negative inside."""
        return _arrays.query_floats(self._model.signed_distance, _arrays.NUMBER, points, progress)

    @_builds
    def contains(self, points: ArrayLike) -> NDArray[np.bool_]:
        """Whether each point is inside some element."""
        return np.asarray(
            run_query(self._model.contains, _arrays.FLAG, vectors(points, "points"))["value"]
        )

    @_builds
    def nearest(
        self, points: ArrayLike, *, max_distance: float = math.inf, progress: Progress = None
    ) -> Nearest:
        """The nearest point on the surface of the element that `classify` names.

        A point that is outside by more than `max_distance` gets none, which is quicker to find.
        """
        check_not_negative(max_distance=max_distance)
        return Nearest(
            **run_query(
                lambda rows: self._model.nearest(rows, max_distance),
                _arrays.SURFACE_POINT,
                vectors(points, "points"),
                progress=progress,
            )
        )

    @_builds
    def distance_grid(
        self, spacing: float, bounds: ArrayLike | None = None, *, progress: Progress = None
    ) -> Grid:
        """The signed distance on a grid over `bounds`: two corners, by default the scene's."""
        corners = self.bounds() if bounds is None else bounds
        return _extract.distance_grid(self._model, spacing, corners, progress)

    @_builds
    def occupancy_map(
        self, spacing: float, heights: ArrayLike, bounds: ArrayLike | None = None
    ) -> OccupancyMap:
        """The squares over which any material lies between two heights, however thin it is."""
        corners = self.bounds() if bounds is None else bounds
        return _extract.occupancy_map(self._model, spacing, heights, corners)

    @_builds
    def level_set(
        self, *, cell: float | None = None, offset: float = 0, progress: Progress = None
    ) -> TriangleMesh:
        """The surface, or that which lies `offset` outside it, as a closed mesh.

        It is right to half a `cell`, which by default is about a 500th of the scene's size. If
        anything is lost for being thinner than that, there is a `ModelWarning`.
        """
        mesh = _extract.level_set(self._model, cell, offset, progress)
        if mesh.losses:
            warnings.warn(
                f"the mesh lacks what is thinner than a cell of {mesh.cell:g} m in "
                f"{len(mesh.losses)} of {len(self.elements)} elements, which its `losses` list",
                ModelWarning,
                stacklevel=3,
            )
        return mesh

    @_builds
    def section(self, plane: _pictures.Plane | None = None) -> Section:
        """The outlines in which a plane cuts the elements, by default level and at half height."""
        where = _pictures.point_and_normal("plane", plane, self._model)
        if where is None:
            where = self.bounds().mean(axis=0).tolist(), [0, 0, 1]
        return _extract.section(self._model, where)

    def write_section(self, section: Section, path: str | os.PathLike[str]) -> None:
        """Writes a section of this scene as .svg or .dxf, whole or not at all."""
        _extract.write_section(self._model, section, path)

    @_builds
    def raycast(
        self,
        origins: ArrayLike,
        directions: ArrayLike,
        *,
        method: Literal["exact", "march"] | None = None,
        min_distance: float = 0,
        max_distance: ArrayLike = math.inf,
        radius: ArrayLike = 0,
        progress: Progress = None,
    ) -> Hits:
        """Each ray's first crossing of any element's surface.

        Origins, directions, `max_distance` and `radius` broadcast, so each ray may have its own.
        The method is "exact" by default. With a `radius`, each ray is the path of a ball's centre,
        and is marched until the ball touches. The normal then points from the contact to the
        centre.
        """
        rays = Rays(
            origins,
            directions,
            "exact" if method is None else method,
            min_distance,
            max_distance,
            radius,
        )
        if method == "exact" and rays.has_radius:
            raise ValueError('a radius needs marching, so it does not go with method="exact"')
        return Hits(**rays.answers(self._model.raycast, _arrays.HIT, progress))

    @_builds
    def crossings(
        self,
        origins: ArrayLike,
        directions: ArrayLike,
        *,
        method: Literal["exact", "march"] = "exact",
        min_distance: float = 0,
        max_distance: ArrayLike = math.inf,
    ) -> Crossings:
        """Every crossing of any element's surface by each ray. Origins and directions broadcast."""
        rays = Rays(origins, directions, method, min_distance, max_distance)
        return rays.crossings(self._model.crossings)

    @_builds
    def occluded(
        self,
        origins: ArrayLike,
        directions: ArrayLike,
        *,
        min_distance: float = 0,
        max_distance: ArrayLike = math.inf,
        radius: ArrayLike = 0,
        progress: Progress = None,
    ) -> NDArray[np.bool_]:
        """Whether each ray or ball meets anything, which is quicker to find than what."""
        rays = Rays(origins, directions, "exact", min_distance, max_distance, radius)
        return np.asarray(rays.answers(self._model.occluded, _arrays.FLAG, progress)["value"])

    @_builds
    def render(self, **options: Unpack[_pictures.RenderOptions]) -> NDArray[np.uint8]:
        """An sRGB image of shape (height, width, 3). See `RenderOptions`.

        It has a fourth channel if the background is transparent or is given with an alpha.
        """
        colour = _pictures.draw(self._model, self.elements, options)[0].colour
        has_alpha = len((options.get("background") or "").lstrip("#")) > len("rrggbb")
        return colour.view(Pixels) if has_alpha else _pictures.without_alpha(colour)

    @_builds
    def picture(self, **options: Unpack[_pictures.RenderOptions]) -> Picture:
        """Like `render`, with each pixel's depth, normal and element too."""
        return _pictures.draw(self._model, self.elements, options)[0]

    @_builds
    def march_steps(self, **options: Unpack[_pictures.RenderOptions]) -> NDArray[np.uint32]:
        """How many steps the marcher takes for each pixel of the picture that `render` draws."""
        return _pictures.draw(self._model, self.elements, options, True)[1]

    @_builds
    def slice(
        self,
        plane: _pictures.Plane | None = None,
        *,
        size: tuple[int, int] = (1600, 1200),
        range: float | None = None,
        spacing: float | None = None,
    ) -> NDArray[np.uint8]:
        """An image of the signed distance on a plane, by default level and at half height.

        The colours end at `range`, and contours lie `spacing` apart.
        """
        width, height = _pictures.width_and_height(size)
        where = _pictures.point_and_normal("plane", plane, self._model)
        options = {"plane": where, "range": range, "spacing": spacing}
        return _pictures.without_alpha(
            _core.slice(self._model, width, height, options).reshape(height, width, 4)
        )

    @_builds
    def scan(
        self,
        stations: ArrayLike | None = None,
        *,
        points: int = 1_000_000,
        noise: float = 0,
        seed: int = 0,
    ) -> Scan:
        """Simulates a laser scan from the stations, or with none samples all surfaces evenly.

        `noise` is the standard deviation of the range. The same seed gives the same points.
        """
        check_not_negative(points=points, seed=seed)
        places = [] if stations is None else vectors(stations, "stations").reshape(-1, 3).tolist()
        found, raw = _core.scan(self._model, places, int(points), noise, seed)
        labels = raw.view(_arrays.LABEL)
        return Scan(
            found.view(np.float64).reshape(-1, 3),
            labels["distance"].copy(),
            labels["element"].copy(),
        )

    def report(
        self, points: ArrayLike, *, progress: Progress = None, **options: Unpack[ReportOptions]
    ) -> Report:
        """Holds a scan against the scene, element by element. See `ReportOptions`."""
        report = Report(self, **options)
        report.add(points, progress=progress)
        return report


class Report(ReportBase):
    """A scan held against a scene, element by element. See `ReportOptions`.

    It does not matter in what order or batches the points come. A report can be pickled.
    """

    def __init__(self, scene: Scene, **options: Unpack[ReportOptions]) -> None:
        super().__init__(scene._model, options)
        self._scene = scene

    @property
    def scene(self) -> Scene:
        """What the points are held against."""
        return self._scene

    def add(self, points: ArrayLike, *, progress: Progress = None) -> None:
        """Adds points of shape (..., 3): all of them, or if it is interrupted none."""
        rows = vectors(points, "points").reshape(-1, 3)
        addition = Report(self._scene, **self._options)
        for part in _arrays.batches(len(rows), progress=progress):
            addition._report.add(rows[part])
        self.merge(addition)
        self._scene._warn_of_unfinished()

    def merge(self, other: Report) -> None:
        """Adds the points and the stations of a report on the same geometry.

        Its options must be the same, but for `title` and `stations`.
        """
        self._merge_state(other._state())

    def __repr__(self) -> str:
        return f"<ifcsdf.Report on {self._scene._model.size()} elements>"

    def _elements(self) -> Sequence[Element]:
        return self._scene.elements

    def __getstate__(self) -> dict[str, Any]:
        return {
            "format": PICKLE_FORMAT,
            "scene": self._scene,
            "options": self._options,
            "state": self._state(),
        }

    def __setstate__(self, state: dict[str, Any]) -> None:
        check_pickle(state)
        Report.__init__(self, state["scene"], **state["options"])
        self._merge_state(state["state"])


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


def _borrowed_model(first: Scene, loans: Sequence[_Loan]) -> _core.Model:
    """`first` gives what is known of the model as a whole."""
    model, starts = first._model, {first: 0}
    for owner, _, _ in loans:
        if owner not in starts:
            starts[owner] = model.size()
            model = model.extended(owner._model)
    model = model.subset([starts[owner] + index for owner, index, _ in loans])
    motions = {row: motion for row, (_, _, motion) in enumerate(loans) if motion is not None}
    return model.moved(list(motions), list(motions.values())) if motions else model


def _warn(notes: Iterable[str], stacklevel: int) -> None:
    for note in notes:
        warnings.warn(note, ModelWarning, stacklevel=stacklevel)
