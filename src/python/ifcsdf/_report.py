"""A scan against a model: the options, the results, and the sums behind them."""

from __future__ import annotations

import os
import threading
from abc import ABC, abstractmethod
from collections.abc import Mapping, Sequence
from typing import Literal, NamedTuple, TypedDict

import numpy as np
from numpy.typing import ArrayLike

from . import _core
from ._arrays import LABEL, run_query, station_list, vectors
from ._checks import check_keywords, check_not_negative
from ._display import Listing
from ._elements import Element
from ._inspection import AsBuilt, BuiltCounts, Defect, Inspection, ScanQuality, Summary, Unmodelled
from ._results import Labels


class ReportOptions(TypedDict, total=False):
    """The keywords of `Report` and `Scene.report`."""

    tolerance: float
    """0.01 by default."""
    max_distance: float | None
    """Points further outside are clutter. By default ten tolerances, and at least 0.1."""
    bands: Sequence[float]
    """Deviations to count points within. By default half, one and two tolerances."""
    cell: float
    """Surface is covered where a cube of this size holds a point; 0.1 by default."""
    min_points: int
    """With fewer points of its own, an element has no data; 5 by default."""
    title: str
    stations: ArrayLike
    """Where the scanner stood, in the model's frame. They show more of what is missing."""
    search: float
    """How far from its place an element is looked for; 0.3 by default."""
    class_tolerances: Mapping[str, float]
    """Tolerances for IFC classes with their subtypes. The last that applies counts."""
    registered: bool
    """Whether the scan is on survey control. Its pose is then never questioned or corrected."""


class Deviations(NamedTuple):
    """The distances of some points from the model, in metres. NaN if there are no points.

    `mean` is signed, negative inside; `p95` and `max` are not. `within` is the share in each band.
    """

    points: int
    mean: float
    rms: float
    p95: float
    max: float
    within: list[float]


class Finding(NamedTuple):
    """How one element was built, and the share of its exposed surface that was scanned.

    `element` is the element itself: its index is the finding's own, in `Report.findings`.
    """

    element: Element
    verdict: Literal["within tolerance", "out of tolerance", "no data"]
    deviations: Deviations
    coverage: float


class ReportBase(ABC):
    """All of `Report` that needs no `Scene`. The rest is beside `Scene`, which makes reports."""

    def __init__(self, model: _core.Model, options: ReportOptions) -> None:
        check_keywords(options, ReportOptions)
        tolerance = float(options.get("tolerance", 0.01))
        bands = [float(band) for band in options.get("bands", ())]
        cell, min_points = float(options.get("cell", 0.1)), int(options.get("min_points", 5))
        title = options.get("title", "Scan against model")
        stations = station_list(options.get("stations", ()))
        search = float(options.get("search", 0.3))
        by_class = {name: float(own) for name, own in options.get("class_tolerances", {}).items()}
        registered = bool(options.get("registered", False))
        check_not_negative(min_points=min_points)
        self._lock = threading.Lock()
        self._report = _core.Report(
            model,
            tolerance,
            options.get("max_distance"),
            bands,
            cell,
            min_points,
            title,
            stations,
            search,
            list(by_class.items()),
            registered,
        )
        max_distance, bands = self._report.limits()
        self._options = ReportOptions(
            tolerance=tolerance,
            max_distance=max_distance,
            bands=tuple(bands),
            cell=cell,
            min_points=min_points,
            title=title,
            stations=tuple(map(tuple, stations)),
            search=search,
            class_tolerances=by_class,
            registered=registered,
        )

    @abstractmethod
    def _elements(self) -> Sequence[Element]: ...

    @property
    def options(self) -> ReportOptions:
        """With the defaults filled in."""
        return self._options.copy()

    def deviations(self) -> Deviations:
        """Of all points but clutter and those that are not finite."""
        with self._lock:
            return Deviations(*self._report.deviations())

    @property
    def clutter(self) -> int:
        """How many points were beyond `max_distance`."""
        return self._report.clutter()

    @property
    def invalid(self) -> int:
        """How many points were not finite."""
        return self._report.invalid()

    def findings(self) -> list[Finding]:
        """One for each element of the scene, in its order."""
        with self._lock:
            found = zip(self._elements(), self._report.findings(), strict=True)
        return Listing(
            Finding(element, verdict, Deviations(*sizes), share)
            for element, (verdict, sizes, share) in found
        )

    def inspection(self) -> Inspection:
        """Whether each element is in place, how far it is moved, and what else the scan holds."""
        with self._lock:
            found, things, notes = self._report.inspection()
        elements = []
        for element, row in zip(self._elements(), found, strict=True):
            condition, tolerance, points, *rest = row
            centre, shift, rotation = np.array(rest[:3])
            elements.append(
                AsBuilt(
                    element,
                    condition,
                    tolerance,
                    points,
                    centre,
                    shift,
                    rotation,
                    np.reshape(rest[3], (-1, 3)),
                    *rest[4:],
                )
            )
        unmodelled = [
            Unmodelled(np.array(low), np.array(high), count) for low, high, count in things
        ]
        return Inspection(Listing(elements), Listing(unmodelled), notes)

    def summary(self) -> Summary:
        """The state of the scan, the share that is built, and the defects."""
        with self._lock:
            scan, progress, by_class, by_storey, defects, resolved = self._report.summary()
        elements = self._elements()
        noise, spacing, stations, shift, *angles_and_sizes = scan
        return Summary(
            ScanQuality(noise, spacing, stations, np.array(shift), *angles_and_sizes),
            BuiltCounts(*progress),
            {name: BuiltCounts(*counts) for name, counts in by_class},
            {name: BuiltCounts(*counts) for name, counts in by_storey},
            Listing(Defect([elements[i] for i in own], *flags) for own, *flags in defects),
            Listing(elements[i] for i in resolved),
        )

    def compare_with(self, earlier: str | os.PathLike[str]) -> None:
        """Reads an earlier report's JSON, so that the summary and the files tell what is new.

        A pickle does not keep it.
        """
        with self._lock:
            self._report.compare_with(earlier)

    def explain(self, points: ArrayLike) -> Labels:
        """Labels points that were added with the element that explains each. Clutter is far."""
        with self._lock:
            return Labels(**run_query(self._report.explain, LABEL, vectors(points, "points")))

    def write(self, path: str | os.PathLike[str]) -> None:
        """Writes .html, .json, .csv or .bcf, whole or not at all."""
        with self._lock:
            self._report.write(path)

    def _state(self) -> bytes:
        with self._lock:
            return self._report.state()

    def _merge_state(self, state: bytes) -> None:
        with self._lock:
            self._report.merge(state)
