"""Point files, as streams."""

from __future__ import annotations

import math
import os
from collections.abc import Iterable, Sequence
from typing import TYPE_CHECKING, Any, Literal, TypedDict

import numpy as np
from numpy.typing import ArrayLike

from . import _core, _parse
from ._arrays import Progress, columns, station_list
from ._checks import check_choice, check_keywords, check_not_negative
from ._results import State
from ._scene import Report, Scene
from ._table import texts
from ._warnings import PointFileWarning, warn_each

if TYPE_CHECKING:
    from typing_extensions import Unpack


class FileOptions(TypedDict, total=False):
    """How to read a point file. `units`, `transform` and `frame` apply in that order."""

    units: str | float
    """m, cm, mm, km, in, ft, us-ft, or a length in metres. It wins over what LAS states."""
    transform: ArrayLike
    """A 4 x 4 matrix that moves the points, once they are in metres."""
    frame: Literal["project", "map"]
    """With "map", the model's IfcMapConversion is undone."""
    columns: Sequence[str | int]
    """In text: x, y and z by name, or by number from 1."""
    separator: Literal[",", ";", "\t", " ", "|", "comma", "semicolon", "tab", "space", "bar"]
    decimal: Literal[".", ",", "point", "comma"]
    progress: Progress


def classify_file(
    scene: Scene,
    source: str | os.PathLike[str],
    output: str | os.PathLike[str] | None = None,
    *,
    report: Report | None = None,
    tolerance: float | None = None,
    max_distance: float | None = None,
    stations: ArrayLike = (),
    rooms: bool = False,
    fields: str | Iterable[str] = (),
    **options: Unpack[FileOptions],
) -> dict[State, int]:
    """Labels a point file of any size, as `ifcsdf classify` does, and counts the points by state.

    Args:
        source: Text, PLY, LAS, PTX, PCD or npy; with the extras also LAZ and E57.
            See `FileOptions`.
        output: Gets the points with their labels, whole or not at all.
        report: Gains the points, unless the file turns out to be damaged.
        tolerance: By default the report's, or else 0.01.
        max_distance: By default the report's, or else unlimited.
        stations: For the report, where the scanner stood, in the file's own coordinates.
        rooms: Whether the output gains each point's space and storey, as in `Scene.locate`.
        fields: Keys as for `Scene.values`, whose value for each point's element the output gains.
    """
    return _told(
        scene,
        *_classify_file(
            scene,
            source,
            output,
            report,
            tolerance,
            max_distance,
            options,
            stations,
            rooms,
            texts(fields),
        ),
    )


def explain_file(
    report: Report,
    source: str | os.PathLike[str],
    output: str | os.PathLike[str],
    **options: Unpack[FileOptions],
) -> dict[State, int]:
    """Labels a file whose points the report already holds, as `ifcsdf inspect -o` does."""
    job = file_job(source, output, options)
    report.inspection()
    with report._lock:
        counts, notes = _core.explain_file(report.scene._model, job, report._report)
    return _told(report.scene, counts, notes)


def _told(scene: Scene, counts: list[int], notes: list[str]) -> dict[State, int]:
    scene._warn_of_unfinished()
    warn_each(notes, PointFileWarning, 3)
    return dict(zip(State, counts, strict=True))


def file_job(
    source: str | os.PathLike[str], output: str | os.PathLike[str] | None, options: FileOptions
) -> dict[str, Any]:
    """The files and their options, checked, as the core takes them."""
    check_keywords(options, FileOptions)
    check_choice("frame", options.get("frame", "project"), ("project", "map"))
    units = str(options.get("units", ""))
    return {
        "input": source,
        "output": output or "",
        "unit": _parse.unit(units) if units else None,
        "transform": columns(options.get("transform", np.eye(4)), "transform"),
        "on_map": options.get("frame") == "map",
        "columns": [str(column) for column in options.get("columns", ())],
        "separator": _parse.character("separator", options.get("separator", ""), _parse.SEPARATORS),
        "decimal": _parse.character("decimal", options.get("decimal", ""), _parse.DECIMAL_MARKS),
        "progress": options.get("progress"),
    }


def _classify_file(
    scene: Scene,
    source: str | os.PathLike[str],
    output: str | os.PathLike[str] | None,
    report: Report | None,
    tolerance: float | None,
    max_distance: float | None,
    options: FileOptions,
    stations: ArrayLike = (),
    rooms: bool = False,
    fields: Sequence[str] = (),
) -> tuple[list[int], list[str]]:
    job = file_job(source, output, options)
    # The points go into a report of their own, so that other threads may use `report` meanwhile.
    addition = None if report is None else Report(scene, **report.options)
    defaults = (
        (0.01, math.inf)
        if addition is None
        else (addition.options["tolerance"], addition._report.limits()[0])
    )
    tolerance = defaults[0] if tolerance is None else tolerance
    max_distance = defaults[1] if max_distance is None else max_distance
    check_not_negative(tolerance=tolerance, max_distance=max_distance)
    if report is not None and max_distance < defaults[1]:
        raise ValueError("max_distance must not be less than the report's")
    counts, notes = _core.classify_file(
        scene._model,
        job,
        tolerance,
        max_distance,
        addition._report if addition else None,
        station_list(stations),
        scene.rooms._model if rooms else None,
        list(fields),
    )
    if report is not None and addition is not None:
        report.merge(addition)
    return counts, notes
