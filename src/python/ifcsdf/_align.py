"""Finding where a scan lies in a model."""

from __future__ import annotations

import os
from collections.abc import Sequence
from typing import TYPE_CHECKING, Literal, NamedTuple, cast

import numpy as np
from numpy.typing import ArrayLike

from . import _core
from ._arrays import Floats, columns, station_list, vectors
from ._checks import check_choice, check_keywords
from ._files import FileOptions, file_job
from ._scene import Scene
from ._warnings import PointFileWarning, warn_each

if TYPE_CHECKING:
    from typing_extensions import Unpack


class Alignment(NamedTuple):
    """A pose, and how sure it is.

    A fit is the share of the scan's flat surface that lies on the model, within 3 cm.
    """

    matrix: Floats
    """4 x 4. It moves the points onto the model, and includes the start."""
    fit: float
    rms: float
    """Of the distances of the surface that fits, with its noise averaged out."""
    start_fit: float
    """Under the start, or else as the points were given."""
    next_best_fit: float
    """Under the best other pose, or 0 if none was found."""
    next_best_distance: float
    """How far that pose puts the scan from this one, as an RMS."""
    loose: Floats
    """Rows of directions in the model along which the scan does not fix the pose."""

    def apply(self, points: ArrayLike) -> Floats:
        """Points of shape (..., 3) in metres, moved by the matrix."""
        moved: Floats = vectors(points, "points") @ self.matrix[:3, :3].T + self.matrix[:3, 3]
        return moved


def _files_among(points: object) -> list[str | os.PathLike[str]]:
    """Empty unless the points are a path, or a list of paths."""
    paths = points if isinstance(points, list | tuple) else [points]
    files = [path for path in paths if isinstance(path, str | os.PathLike)]
    return files if len(files) == len(paths) else []


def align(
    scene: Scene,
    points: ArrayLike | str | os.PathLike[str] | Sequence[str | os.PathLike[str]],
    *,
    stations: ArrayLike = (),
    dof: Literal[4, 6] = 4,
    **options: Unpack[FileOptions],
) -> Alignment:
    """Finds the matrix that moves a scan onto the model, as `ifcsdf align` does.

    Raises `Error`, naming the likely cause, if no pose fits. If several fit alike, it lists them.

    Args:
        points: An array of shape (..., 3) in metres, a point file of any size, or a list of
            files that are one scan.
        stations: Where the scanner stood, in the points' own coordinates.
        dof: Degrees of freedom: 4 for a scan that is level to 2°, and 6 for any other.
        options: See `FileOptions`; an array takes only `transform`. That is a start, which chooses
            among poses that fit alike. The resulting matrix takes its place.
    """
    check_keywords(options, FileOptions)
    check_choice("dof", dof, (4, 6))
    places = station_list(stations)
    start = columns(options["transform"], "transform") if "transform" in options else None
    if files := _files_among(points):
        job = file_job(files[0], None, options)
        found = _core.align_file(scene._model, job, files, places, dof, start)
    elif options.keys() - {"transform"}:
        raise TypeError(f"{min(options.keys() - {'transform'})} is only for a file of points")
    else:
        rows = vectors(cast("ArrayLike", points), "points").reshape(-1, 3)
        found = _core.align(scene._model, rows, places, dof, start)
    matrix, (fit, rms, start_fit, next_fit, next_distance), loose, notes = found
    scene._warn_of_unfinished()
    warn_each(notes, PointFileWarning, 2)
    return Alignment(
        np.array(matrix).reshape(4, 4).T.copy(),
        fit,
        rms,
        start_fit,
        next_fit,
        next_distance,
        np.array(loose).reshape(-1, 3),
    )
