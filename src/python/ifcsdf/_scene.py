"""A scene and its queries, and the report that holds a scan against it."""

from __future__ import annotations

import math
import os
import warnings
from collections.abc import Callable, Iterable, Sequence
from functools import wraps
from typing import TYPE_CHECKING, Any, Concatenate, Literal, ParamSpec, TypeVar

import numpy as np
from numpy.typing import ArrayLike, NDArray

from . import _arrays, _core, _extract, _pairs, _pictures
from ._arrays import Floats, Progress, run_query, vectors
from ._checks import PICKLE_FORMAT, check_not_negative, check_pickle
from ._choice import Choice, chosen_elements
from ._display import Listing, Pixels
from ._elements import Element
from ._extract import Grid, OccupancyMap, Section, TriangleMesh
from ._pairs import Clash, Proximity
from ._rays import Rays
from ._report import ReportBase, ReportOptions
from ._results import Crossings, Hits, Labels, Locations, Nearest, Picture, Scan
from ._scene_base import SceneBase
from ._solids import Solid
from ._table import Table, Value, texts
from ._warnings import ModelWarning, warn_each

if TYPE_CHECKING:
    from typing_extensions import Unpack


_Arguments = ParamSpec("_Arguments")
_Answer = TypeVar("_Answer")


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


class Scene(SceneBase):
    """Elements, frozen for queries.

    Points and directions are arrays of shape (..., 3). Queries use all cores, release the GIL, are
    safe from any thread, and stop at Ctrl-C. A scene can be pickled.
    """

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
        warn_each(notes, ModelWarning, 2)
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
        warn_each(notes, ModelWarning, 3)
        return Table(table)

    @_builds
    def build(self) -> None:
        """Works out every solid's booleans now. Otherwise each waits for the first query near it.

        If that reaches a work limit, there is a `ModelWarning`, and the element becomes "partial".
        """
        self._model.build_solids()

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
        if isinstance(element, str):
            return self.elements._position(element)
        return range(self._model.size())[element]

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
        ignore: _pairs.Relation | Iterable[_pairs.Relation] = (),
        progress: Progress = None,
    ) -> list[Clash]:
        """Each pair of elements whose distance is below `clearance`, and duplicates, worst first.

        Args:
            tolerance: A gap or an overlap of no more than this is a touch.
            touching: Whether pairs that touch are listed.
            between: One of each pair is among these: indices, GlobalIds or filters.
            against: And the other is among these.
            ignore: Leaves out pairs that are parts of one "whole", "connected", or in one "file".
        """
        relations = _pairs.relation_codes(texts(ignore))
        sides: list[list[int] | None] = [None, None]
        for i, (keyword, given) in enumerate([("between", between), ("against", against)]):
            if given is not None:
                sides[i] = chosen_elements(keyword, given, self._model, 4)
        search = clearance, tolerance, bool(touching), sides[0], sides[1], relations
        found = _pairs.Clashes(_core.clashes(self._model, search, progress), search)
        _pairs.warn_of_unsettled(found)
        return found

    def new_clashes(self, clashes: Iterable[Clash], since: str | os.PathLike[str]) -> list[Clash]:
        """Those of the clashes whose pair an earlier report, as JSON, does not have."""
        rows = _core.new_clashes(self._model, [_pairs.clash_row(each) for each in clashes], since)
        return _pairs.Clashes(rows, _pairs.search_of(clashes))

    def write_clashes(
        self,
        clashes: Iterable[Clash],
        path: str | os.PathLike[str],
        *,
        title: str = "Clashes",
        fields: str | Iterable[str] = (),
        since: str | os.PathLike[str] | None = None,
        progress: Progress = None,
    ) -> None:
        """Writes clashes of this scene as .html, .bcf, .json or .csv, whole or not at all.

        The last two gain both elements' values for each key in `fields`. With `since`, an earlier
        report as JSON, each pair is new or open, and all but CSV also give what is resolved.
        """
        rows = [_pairs.clash_row(each) for each in clashes]
        for key in texts(fields):
            warn_each(_core.key_values(self._model, key)[2], ModelWarning, 2)
        search = _pairs.search_of(clashes)
        _core.write_clashes(self._model, rows, path, title, texts(fields), since, search, progress)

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

        Its options must be the same, but for `title`, `stations` and `registered`.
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
