"""Many machines, through Dask. Needs the extra [dask].

The scene is one key in the graph. It reaches each worker once and is loaded there once, and if a
worker dies, Dask repeats its tasks elsewhere.
"""

from __future__ import annotations

import hashlib
import math
import os
import pickle
import threading
import zlib
from collections.abc import Iterable
from typing import TYPE_CHECKING, Any, Literal, NamedTuple

import dask
import dask.array
import numpy as np
from numpy.typing import ArrayLike

from . import _align
from ._arrays import LABEL
from ._checks import check_keywords, check_not_negative
from ._files import FileOptions, _classify_file
from ._report import ReportOptions
from ._scene import Report, Scene
from ._warnings import PointFileWarning, warn_each

if TYPE_CHECKING:
    from typing_extensions import Unpack

__all__ = ["LazyLabels", "align", "classify", "classify_files", "report"]

_Path = str | os.PathLike[str]
_MERGED_AT_ONCE = 8
_ALIGNED_POINTS = 5_000_000  # As many as `align` itself keeps.


class LazyLabels(NamedTuple):
    """`Labels` as Dask arrays. Compute them in one call, so that they share the work."""

    distance: Any
    element: Any
    state: Any


def classify(
    scene: Scene, points: Any, *, tolerance: float = 0.01, max_distance: float = math.inf
) -> LazyLabels:
    """`Scene.classify` for a Dask array of shape (..., 3). Chunks of a million points do well."""
    check_not_negative(tolerance=tolerance, max_distance=max_distance)
    points = _whole_rows(points)
    labels = dask.array.map_blocks(
        _classify_block,
        points,
        _delayed_scene(scene),
        tolerance,
        max_distance,
        drop_axis=points.ndim - 1,
        dtype=LABEL,
        meta=np.empty((0,) * (points.ndim - 1), LABEL),
    )
    return LazyLabels(labels["distance"], labels["element"], labels["state"])


def report(scene: Scene, points: Any, **options: Unpack[ReportOptions]) -> Report:
    """`Scene.report` for a Dask array of shape (..., 3), computed now."""
    whole, pickled = Report(scene, **options), _delayed_scene(scene)
    blocks = _whole_rows(points).to_delayed().ravel()
    _reduce_into(
        whole,
        pickled,
        [dask.delayed(_report_block)(pickled, block, whole.options) for block in blocks],
    )
    return whole


def align(
    scene: Scene,
    points: Any,
    *,
    stations: ArrayLike = (),
    dof: Literal[4, 6] = 4,
    transform: ArrayLike | None = None,
) -> _align.Alignment:
    """`ifcsdf.align` for a Dask array of shape (..., 3), computed now.

    The workers draw a fair sample of five million points, and this process finds its pose.
    """
    blocks = _whole_rows(points).to_delayed().ravel()
    total = math.prod(points.shape[:-1])
    if math.isnan(total):
        raise ValueError("the number of points is unknown: call compute_chunk_sizes() on them")
    share = _ALIGNED_POINTS / max(total, 1)
    parts = [dask.delayed(_sample_block)(block, share, i) for i, block in enumerate(blocks)]
    sample = np.concatenate(dask.compute(*parts))
    options = FileOptions() if transform is None else FileOptions(transform=transform)
    return _align.align(scene, sample, stations=stations, dof=dof, **options)


def classify_files(
    scene: Scene,
    sources: Iterable[_Path],
    outputs: Iterable[_Path] | None = None,
    *,
    report: Report | None = None,
    **options: Unpack[FileOptions],
) -> Report:
    """`classify_file` for each source, one task a file, computed now.

    The workers must see the files under the same paths. Returns `report`, or one with the default
    options, with the points added. Its tolerance and `max_distance` are those of the labels too.
    """
    check_keywords(options, FileOptions)
    if isinstance(sources, str) or isinstance(outputs, str):
        raise TypeError("sources and outputs must be lists of paths")
    inputs = [os.path.abspath(path) for path in sources]
    targets = [""] * len(inputs) if outputs is None else [os.path.abspath(path) for path in outputs]
    if len(targets) != len(inputs) or (
        outputs is not None and len({*targets} - {*inputs}) != len(inputs)
    ):
        # A task may run twice, so it must not change any task's input.
        raise ValueError("each source needs an output of its own, which is not a source")
    whole, pickled = report or Report(scene), _delayed_scene(scene)
    task = dask.delayed(_report_file)
    _reduce_into(
        whole,
        pickled,
        [
            task(pickled, *pair, whole.options, options)
            for pair in zip(inputs, targets, strict=True)
        ],
    )
    return whole


class _PickledScene:
    """A pickled scene. The scheduler passes it on without loading the model."""

    def __init__(self, scene: Scene) -> None:
        self.data = zlib.compress(pickle.dumps(scene), 1)
        self.digest = hashlib.sha256(self.data).hexdigest()

    def __sizeof__(self) -> int:
        return len(self.data)

    def open(self) -> Scene:
        with _loading:
            if self.digest not in _loaded:
                if len(_loaded) == _SCENES_KEPT:
                    del _loaded[next(iter(_loaded))]
                _loaded[self.digest] = pickle.loads(zlib.decompress(self.data))
            return _loaded[self.digest]


_SCENES_KEPT = 2
_loaded: dict[str, Scene] = {}
_loading = threading.Lock()

# A report's state, and the warnings that came with its points.
_Part = tuple[bytes, list[str]]


def _delayed_scene(scene: Scene) -> Any:
    pickled = _PickledScene(scene)
    return dask.delayed(pickled, name=f"ifcsdf-scene-{pickled.digest}", traverse=False)


def _whole_rows(points: Any) -> Any:
    points = dask.array.asarray(points)
    if points.ndim < 2 or points.shape[-1] != 3:
        raise ValueError(f"points must have shape (..., 3), not {points.shape}")
    return points.rechunk({points.ndim - 1: 3})


def _classify_block(
    block: Any, pickled: _PickledScene, tolerance: float, max_distance: float
) -> Any:
    labels = np.zeros(block.shape[:-1], LABEL)
    found = pickled.open().classify(block, tolerance=tolerance, max_distance=max_distance)
    labels["distance"], labels["element"], labels["state"] = found
    return labels


def _sample_block(block: Any, share: float, seed: int) -> Any:
    rows = block.reshape(-1, 3)
    return rows[np.random.default_rng(seed).random(len(rows)) < share]


def _report_block(pickled: _PickledScene, block: Any, options: ReportOptions) -> _Part:
    return pickled.open().report(block, **options)._state(), []


def _report_file(
    pickled: _PickledScene, source: str, output: str, options: ReportOptions, reading: FileOptions
) -> _Part:
    part = Report(pickled.open(), **options)
    _, notes = _classify_file(part.scene, source, output, part, None, None, reading)
    return part._state(), notes


def _merge(pickled: _PickledScene, options: ReportOptions, *parts: _Part) -> _Part:
    merged = Report(pickled.open(), **options)
    for state, _ in parts:
        merged._merge_state(state)
    return merged._state(), [note for _, notes in parts for note in notes]


def _reduce_into(whole: Report, pickled: Any, parts: list[Any]) -> None:
    """A tree reduction, so that no one machine merges every part."""
    while len(parts) > _MERGED_AT_ONCE:
        groups = (parts[i : i + _MERGED_AT_ONCE] for i in range(0, len(parts), _MERGED_AT_ONCE))
        parts = [dask.delayed(_merge)(pickled, whole.options, *group) for group in groups]
    for state, notes in dask.compute(*parts):
        whole._merge_state(state)
        warn_each(notes, PointFileWarning, 3)
